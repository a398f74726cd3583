//! The source of the crates that are checked.

const NEWTYPES: usize = 200;
const RECORDS: usize = 30;
/// Besides the key.
const COLUMNS: usize = 19;

/// Every trait that `#[value_object]` gives a string newtype, as nutype spells it.
const TRAITS: &str = "Debug, Clone, PartialEq, Eq, Hash, Display, FromStr, TryFrom, Into, AsRef, Borrow, Serialize, Deserialize";

const COLUMN_TYPES: [(&str, &str); 5] = [
    ("Text", "String"),
    ("BigInt", "i64"),
    ("Nullable<Text>", "Option<String>"),
    ("Bool", "bool"),
    ("Double", "f64"),
];

fn newtypes(attribute: impl Fn(usize) -> String) -> String {
    (0..NEWTYPES)
        .map(|index| format!("#[{}]\npub struct Name{index}(String);\n", attribute(20 + index)))
        .collect()
}

pub fn our_newtypes() -> String {
    newtypes(|max| format!("vo_core::value_object(normalize(trim, lowercase), validate(len(3..={max})))"))
}

/// `more` is another option of the macro, or nothing.
pub fn nutype_newtypes(more: &str) -> String {
    newtypes(|max| {
        let rules = format!("sanitize(trim, lowercase), validate(len_char_min = 3, len_char_max = {max})");
        format!("nutype::nutype({rules}, derive({TRAITS}), {more})")
    })
}

/// Each record is also inserted, updated and loaded, since generic code costs where it is used.
fn records(prelude: &str, attributes: &str, statements: &str) -> String {
    let types = || COLUMN_TYPES.iter().cycle().take(COLUMNS).enumerate();
    let columns: String = types().map(|(index, (sql, _))| format!("c{index} -> {sql}, ")).collect();
    let fields: String = types().map(|(index, (_, rust))| format!("pub c{index}: {rust}, ")).collect();
    let record = |index| {
        format!(
            "pub mod record{index} {{
                use {prelude}::*;
                diesel::table! {{ item (id) {{ id -> Integer, {columns} }} }}
                {attributes}
                pub struct Item {{ pub id: i32, {fields} }}
                pub fn exercise(conn: &mut SqliteConnection, one: &Item) -> QueryResult<Vec<Item>> {{
                    {statements}
                    Item::query().load(conn)
                }}
            }}\n"
        )
    };
    (0..RECORDS).map(record).collect()
}

pub fn our_records() -> String {
    records(
        "vo_diesel::prelude",
        "#[derive(Record)] #[record(table = item)]",
        "one.insert(conn)?; one.update(conn)?;",
    )
}

pub fn diesel_records() -> String {
    records(
        "diesel::prelude",
        "#[derive(HasQuery, Identifiable, Insertable, AsChangeset)] #[diesel(table_name = item)]",
        "diesel::insert_into(item::table).values(one).execute(conn)?; diesel::update(one).set(one).execute(conn)?;",
    )
}
