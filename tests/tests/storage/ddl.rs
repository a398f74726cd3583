//! Generated DDL, run on the real server.

use diesel::connection::SimpleConnection;
use vo_core::types::{Currency, Email, Location, Money, OpenHours};
use vo_core::value_object;
use vo_diesel::prelude::*;

use super::model::{
    Address, Locations, Note, Notes, Plan, Point, Quantity, Username, hours, name, place, usd,
};
use super::{fixture_with, run};
use crate::schema::{location, note};
use crate::{Conn, DIALECT};

diesel::table! {
    #[sql_name = "odd \"order`s\" with a name so long that it must be cut"]
    order (id) {
        id -> Integer,
        buyer -> Text,
        #[sql_name = "select"]
        plan -> Text,
        quantity -> Integer,
        size -> Nullable<Text>,
        email -> Nullable<Text>,
        price_value -> Nullable<BigInt>,
        price_currency -> Nullable<Text>,
        address_street -> Nullable<Text>,
        address_flat -> Nullable<Integer>,
        address_point_lat -> Nullable<Double>,
        address_point_lon -> Nullable<Double>,
        address_tags -> Nullable<Text>,
        location_id -> Integer,
        note_id -> Nullable<BigInt>,
        hours -> Json,
    }
}
diesel::table! { stake (id) { id -> Integer, share -> Float, token -> Binary, urgent -> Bool } }
diesel::allow_tables_to_appear_in_same_query!(order, location);
diesel::allow_tables_to_appear_in_same_query!(order, note);

const SIZES: &[&str] = &["S", "it's", "back\\slash", "🦀"];

#[value_object(validate(one_of = SIZES))]
struct Size(String);

#[value_object(validate(range(0.1..=0.3)))]
struct Share(f32);

#[value_object(validate(len(2..=3)))]
struct Token(Vec<u8>);

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = order)]
struct Order {
    id: Option<i32>,
    buyer: Username,
    plan: Plan,
    quantity: Quantity,
    size: Size,
    email: Option<Email>,
    #[record(composite(value, currency))]
    price: Option<Money>,
    #[record(composite(street, flat, point(lat, lon), tags as json))]
    address: Option<Address>,
    #[record(separate = Locations)]
    location: Location,
    #[record(separate = Notes)]
    note: Option<Note>,
    #[record(json)]
    hours: OpenHours,
}

fn order() -> Order {
    Order {
        id: None,
        buyer: name("ada"),
        plan: Plan::Pro,
        quantity: Quantity::try_new(0).unwrap(),
        size: Size::try_new("S").unwrap(),
        email: Some("ada@example.com".parse().unwrap()),
        price: Some(usd(i64::MIN)),
        address: Some(
            Address::try_new("a", Some(u16::MAX), Some(Point::try_new(1.0, 2.0).unwrap()), vec![]).unwrap(),
        ),
        location: place("Malmö"),
        note: Some(Note::new(None, None)),
        hours: hours("24/7"),
    }
}

fn quoted(name: &str) -> String {
    if matches!(DIALECT, Dialect::Sqlite | Dialect::Postgres) {
        format!("\"{}\"", name.replace('"', "\"\""))
    } else {
        format!("`{}`", name.replace('`', "``"))
    }
}

fn value_tables() -> String {
    Locations::create_table_sql(DIALECT).unwrap() + &Notes::create_table_sql(DIALECT).unwrap()
}

fn update(conn: &mut Conn, change: &str) -> QueryResult<()> {
    let table = quoted("odd \"order`s\" with a name so long that it must be cut");
    conn.batch_execute(&format!("UPDATE {table} SET {}", change.replace("plan", &quoted("select"))))
}

fn assert_takes_valid_values(conn: &mut Conn) {
    let longest = "🦀".repeat(200);
    let mut orders = vec![
        order(),
        Order { buyer: name(&"🦀".repeat(20)), quantity: Quantity::try_new(1_000_000).unwrap(), ..order() },
        Order { email: None, price: None, address: None, note: None, location: place("Malmo"), ..order() },
        Order { address: Some(Address::try_new("a", None, None, vec![]).unwrap()), ..order() },
        Order { location: place(&longest).with_region(&longest).unwrap(), ..order() },
    ];
    orders.extend(SIZES.iter().map(|&size| Order { size: Size::try_new(size).unwrap(), ..order() }));
    orders.extend(
        Currency::VARIANTS
            .iter()
            .map(|&currency| Order { price: Some(Money::new(i64::MAX, currency)), ..order() }),
    );
    if DIALECT != Dialect::Postgres {
        orders.push(Order { buyer: name("a\0b"), ..order() });
    }
    Order::insert_all(conn, &orders).unwrap();
    let loaded = Order::query().order(order::id).load(conn).unwrap();
    assert!(loaded.into_iter().map(|order| Order { id: None, ..order }).eq(orders));
    diesel::delete(order::table).execute(conn).unwrap();
}

fn assert_refuses_broken_rules(conn: &mut Conn) {
    order().insert(conn).unwrap();
    let broken = [
        "buyer = 'ab'",
        "buyer = 'abcdefghijklmnopqrstu'",
        "size = NULL",
        "plan = 'Gold'",
        "plan = 'pro'",
        "quantity = -1",
        "quantity = 1000001",
        "size = 's'",
        "size = 'S '",
        "price_value = NULL",
        "address_street = ''",
        "address_street = NULL",
        "address_flat = 65536",
        "address_point_lat = NULL",
        "location_id = 9999",
        "hours = '{'",
    ];
    for change in broken {
        assert!(update(conn, change).is_err(), "{change} was accepted");
    }
    update(conn, "price_currency = 'NEW', plan = 'Free', address_flat = NULL")
        .expect("the list of currencies is not frozen");
}

#[test]
fn a_created_table_takes_valid_values_and_refuses_broken_rules() {
    let conn = &mut fixture_with(&(value_tables() + &Order::create_table_sql(DIALECT).unwrap())).conn;
    super::assert_matches(Order::check_schema(conn));
    assert_takes_valid_values(conn);
    assert_refuses_broken_rules(conn);
    assert!(conn.batch_execute("UPDATE location SET latitude = 90.0001").is_err());
    let copy = "INSERT INTO location (city, region, longitude, latitude) SELECT city, region, longitude, latitude FROM location";
    assert!(conn.batch_execute(copy).is_err());
}

#[test]
fn floats_and_bytes_are_held_to_their_limits() {
    #[derive(Record, Debug, PartialEq)]
    #[record(table = stake)]
    struct Stake {
        id: i32,
        share: Share,
        token: Token,
        urgent: bool,
    }
    let conn = &mut fixture_with(&Stake::create_table_sql(DIALECT).unwrap()).conn;
    super::assert_matches(Stake::check_schema(conn));
    let stakes = [(1, 0.1, vec![0; 2]), (2, 0.3, vec![0; 3])].map(|(id, share, token)| Stake {
        id,
        share: Share::try_new(share).unwrap(),
        token: Token::try_new(token).unwrap(),
        urgent: id == 1,
    });
    Stake::insert_all(conn, &stakes).unwrap();
    assert_eq!(Stake::query().order(stake::id).load(conn).unwrap(), stakes);
    for change in ["share = 0.31", "token = 'x'"] {
        assert!(conn.batch_execute(&format!("UPDATE stake SET {change}")).is_err(), "{change} was accepted");
    }
}

#[test]
fn the_constraints_alone_can_be_added_to_a_table_that_exists() {
    let without_constraints = |sql: String| {
        let kept = sql.lines().filter(|line| {
            !["--", "    CONSTRAINT", "CREATE INDEX"].iter().any(|start| line.starts_with(start))
        });
        let lax = kept
            .map(|line| if line.contains("size") { line.replace(" NOT NULL", "") } else { line.to_owned() });
        lax.collect::<Vec<_>>().join("\n").replace(",\n)", "\n)")
    };
    let conn =
        &mut fixture_with(&without_constraints(value_tables() + &Order::create_table_sql(DIALECT).unwrap()))
            .conn;
    let sql = Order::add_constraints_sql(DIALECT).unwrap();
    run(
        conn,
        &(Locations::add_constraints_sql(DIALECT).unwrap()
            + &Notes::add_constraints_sql(DIALECT).unwrap()
            + &sql),
    );
    assert_takes_valid_values(conn);
    assert!(conn.batch_execute("INSERT INTO note (digest) SELECT digest FROM note").is_err());
    if DIALECT == Dialect::Sqlite {
        assert!(sql.contains("-- SQLite takes these only when") && sql.contains("\nCREATE INDEX"), "{sql}");
    } else {
        assert_refuses_broken_rules(conn);
    }
}

#[test]
fn rules_that_sql_cannot_express_are_listed() {
    let sql = Order::create_table_sql(DIALECT).unwrap();
    for rule in [
        "buyer: normalize(lowercase)",
        "price_currency: one of a list of names that may grow",
        "address.point: validate(a closure)",
        "hours: the rules inside the document",
    ] {
        assert!(sql.contains(&format!("\n--   {rule}\n")), "{rule} is not in {sql}");
    }
    assert_eq!(sql.matches("CREATE INDEX").count(), 2);
}

#[test]
fn a_key_that_could_outgrow_its_index_is_refused() {
    #[value_object]
    struct Essay(String);

    #[derive(ValueTable)]
    #[value_table(table = crate::schema::word, value = Essay, column = spelling)]
    struct Essays;

    match Essays::create_table_sql(DIALECT) {
        outcome if DIALECT == Dialect::Sqlite => assert!(outcome.unwrap().contains("UNIQUE")),
        outcome => assert!(outcome.unwrap_err().to_string().ends_with("`digest = its_name`")),
    }
}

#[test]
fn choices_of_another_value_object_are_not_taken_for_their_text() {
    #[value_object(validate(one_of(name("ada"), name("bob"))))]
    struct Admin(Username);

    #[derive(Record)]
    #[record(table = order)]
    struct Short {
        buyer: Admin,
    }
    let sql = Short::create_table_sql(DIALECT).unwrap();
    assert!(sql.contains("--   buyer: validate(one_of)"), "{sql}");
    assert_eq!(
        Short { buyer: Admin::try_new(name("ada")).unwrap() }.insert(&mut fixture_with(&sql).conn),
        Ok(1)
    );
}

diesel::table! {
    label (id) {
        id -> Integer,
        plain -> Nullable<Text>,
        word -> Nullable<Text>,
        line -> Nullable<Text>,
        path -> Nullable<Text>,
        tags -> Nullable<Text>,
    }
}

#[test]
fn the_rules_on_text_refuse_no_valid_value_and_fold_no_case() {
    use std::borrow::Cow;
    use std::collections::HashSet;
    use std::sync::Arc;

    #[value_object(validate(ascii))]
    struct Plain(Arc<str>);
    #[value_object(validate(alphanumeric))]
    struct Word(Box<str>);
    #[value_object(validate(no_control))]
    struct Line(Cow<'static, str>);
    #[value_object(validate(starts_with("a%'"), contains("_\\é"), ends_with("🦀z ")))]
    struct Path(String);
    #[value_object(without(Hash), validate(each(range(1..))))]
    struct Tags(HashSet<u8>);

    #[derive(Record, Debug, Clone, PartialEq, Default)]
    #[record(table = label)]
    struct Label {
        plain: Option<Plain>,
        word: Option<Word>,
        line: Option<Line>,
        path: Option<Path>,
        #[record(json)]
        tags: Option<Tags>,
    }

    let sql = Label::create_table_sql(DIALECT).unwrap();
    assert!(sql.contains("--   word: validate(alphanumeric), beyond ASCII\n"), "{sql}");
    let conn = &mut fixture_with(&sql).conn;
    super::assert_matches(Label::check_schema(conn));
    let texts = [
        "",
        "aZ09",
        " ~",
        "a-b",
        "a]^",
        "\t",
        "a\n",
        "\u{7f}",
        "\u{85}",
        "\u{a0}€",
        "é٣한𝒜",
        "ſK",
        "\u{ffff}\u{10ffff}",
        "a\0b",
        "a%'_\\é🦀z ",
        "a%'\0_\\é\0🦀z ",
        "A%'_\\é🦀z ",
        "ab'_\\é🦀z ",
        "a%'x\\é🦀z ",
        "a%'_\\e🦀z ",
        "a%'_\\É🦀z ",
        "a%'_\\é🦀Z ",
        "a%'_\\é🦀z",
        "a%'_\\é🐙z ",
        " a%'_\\é🦀z ",
    ];
    for text in texts.into_iter().filter(|text| DIALECT != Dialect::Postgres || !text.contains('\0')) {
        let valid = Label {
            plain: Plain::try_new(text.into()).ok(),
            word: Word::try_new(text.into()).ok(),
            line: Line::try_new(text.into()).ok(),
            path: Path::try_new(text).ok(),
            tags: None,
        };
        valid.insert(conn).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!(Label::query().load(conn).unwrap(), std::slice::from_ref(&valid));
        macro_rules! is_taken {
            ($column:ident) => {
                diesel::update(label::table).set(label::$column.eq(text)).execute(conn).is_ok()
            };
        }
        assert_eq!(is_taken!(line), valid.line.is_some(), "{text:?}");
        assert_eq!(is_taken!(path), valid.path.is_some(), "{text:?}");
        assert_eq!(is_taken!(word), text.chars().all(|c| c.is_alphanumeric() || !c.is_ascii()), "{text:?}");
        // SQLite looks no further than a NUL.
        assert!(is_taken!(plain) == valid.plain.is_some() || text.contains('\0'), "{text:?}");
        diesel::delete(label::table).execute(conn).unwrap();
    }

    let tags = || Tags::try_new((1..30).collect()).unwrap();
    Label { tags: Some(tags()), ..Label::default() }.insert(conn).unwrap();
    assert_eq!(Label::query().filter(Label::tags().eq(&tags())).load(conn).unwrap().len(), 1);
}
