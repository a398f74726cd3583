//! Values as documents, in each kind of column that can hold one.

use serde_json::{Value, json};
use vo_core::value_object;
use vo_diesel::prelude::*;

use super::model::{Plan, ShopRecord, Username, hours, name, shop, shops};
use super::{faults, fixture, run};
use crate::schema::{document, shop};
use crate::{Conn, DIALECT};

#[value_object]
struct Profile {
    name: Username,
    motto: String,
    score: f64,
    visits: Vec<i64>,
    public: bool,
}

fn profile(motto: &str) -> Profile {
    Profile::try_new(name("ada"), motto, 1.577_777_777_777_000_1, vec![3, i64::MAX], true).unwrap()
}

macro_rules! in_column {
    ($column:ident) => {
        mod $column {
            use super::*;

            /// Stores a value of any type alone in the table, and checks that it comes back.
            macro_rules! stores {
                ($conn:ident, $ty:ty = $value:expr) => {{
                    #[derive(Record, Debug, PartialEq)]
                    #[record(table = document)]
                    struct Stored {
                        #[record(json, column = $column)]
                        value: Option<$ty>,
                    }
                    let stored = Stored { value: $value };
                    diesel::delete(document::table).execute($conn).unwrap();
                    stored.insert($conn).map(|_| {
                        assert_eq!(Stored::query().filter(Stored::value().eq(&stored.value)).load($conn).unwrap(), [stored]);
                    })
                }};
            }

            #[derive(Record, Debug, PartialEq)]
            #[record(table = document)]
            struct Person {
                id: i32,
                #[record(json, column = $column)]
                profile: Option<Profile>,
            }

            fn write(conn: &mut Conn, text: &str) {
                let literal = format!("'{text}'");
                let value = if DIALECT == Dialect::Sqlite && stringify!($column) == "as_jsonb" { format!("jsonb({literal})") } else { literal };
                run(conn, &format!("DELETE FROM document; INSERT INTO document (id, {}) VALUES (1, {value})", stringify!($column)));
            }

            #[test]
            fn any_value_object_or_a_vec_of_them_comes_back() {
                let conn = &mut fixture().conn;
                #[value_object]
                enum Reach {
                    Nobody,
                    Only(Username),
                }
                #[value_object]
                struct Ratio(f64);
                #[value_object]
                struct Count(i64);

                stores!(conn, Profile = Some(profile("Żółć 🦀 \"'\\u0000"))).unwrap();
                stores!(conn, Vec<Reach> = Some(vec![Reach::Nobody, Reach::Only(name("bob"))])).unwrap();
                stores!(conn, Vec<Plan> = Some(vec![])).unwrap();
                stores!(conn, Plan = Some(Plan::Pro)).unwrap();
                stores!(conn, Count = Some(Count::new(i64::MIN))).unwrap();
                for ratio in [1.577_777_777_777_000_1, 2.0, 1e21] {
                    stores!(conn, Ratio = Some(Ratio::try_new(ratio).unwrap())).unwrap();
                }
                stores!(conn, Profile = None).unwrap();
                assert_eq!(document::table.filter(document::$column.is_null()).count().get_result(conn), Ok(1));
            }

            #[test]
            fn equality_is_by_content_whatever_the_key_order() {
                let conn = &mut fixture().conn;
                write(conn, r#"{ "public": true, "visits": [1, 2], "score": 2, "motto": "Malmö", "name": "ada" }"#);
                let mut finds = |motto: &str, visits: &[i64]| {
                    let wanted = Profile::try_new(name("ada"), motto, 2.0, visits.to_vec(), true).unwrap();
                    let equal = Person::query().filter(Person::profile().eq(&wanted)).load(conn).unwrap().len();
                    assert_eq!(Person::query().filter(Person::profile().ne(&wanted)).load(conn).unwrap().len(), 1 - equal);
                    equal == 1
                };
                assert!(finds("Malmö", &[1, 2]));
                assert!(!finds("Malmö", &[2, 1]) && !finds("Malmö", &[1]) && !finds("Malmö", &[1, 2, 2]));
                assert!(!finds("Malmo", &[1, 2]) && !finds("malmö", &[1, 2]) && !finds("Malmö ", &[1, 2]));
            }

            #[test]
            fn a_path_reaches_into_the_document() {
                let conn = &mut fixture().conn;
                let people = [Person { id: 1, profile: Some(profile("Żółć 🦀")) }, Person { id: 2, profile: Some(profile("żółć 🦀")) }, Person { id: 3, profile: None }];
                Person::insert_all(conn, &people).unwrap();
                let column = document::$column;
                assert_eq!(Person::query().filter(column.text_at("motto").eq("żółć 🦀")).load(conn).unwrap(), people[1..2]);

                assert_eq!(Person::query().filter(column.text_at("motto").eq("żółć 🦀 ")).load(conn).unwrap(), []);

                let first = document::table.find(1);
                let found = (column.text_at("name"), column.integer_at("visits[1]"), column.float_at("visits[0]"), column.bool_at("public"));
                assert_eq!(first.select(found).first(conn), Ok((Some(name("ada")), Some(i64::MAX), Some(3.0), Some(true))));
                let other_kinds = (column.text_at("score"), column.integer_at("score"), column.float_at("name"), column.bool_at("visits[9]"));
                assert_eq!(first.select(other_kinds).first(conn), Ok((None::<String>, None::<i64>, None::<f64>, None::<bool>)));

                assert_eq!(first.select(column.text_at("x') OR ('1' = '1")).first(conn), Ok(None::<String>));
                for path in ["a..b", "a[", "a[-1]", "a\"b"] {
                    let error = first.select(column.text_at(path)).first::<Option<String>>(conn).unwrap_err();
                    assert!(error.to_string().starts_with("a JSON path must look like"), "{error}");
                }
                assert_eq!(first.select(column.text_at(&"é".repeat(512))).first(conn), Ok(None::<String>));
                let error = first.select(column.text_at(&"é".repeat(513))).first::<Option<String>>(conn).unwrap_err();
                assert_eq!(error.to_string(), "a JSON path must be at most 1024 bytes long");
            }

            #[test]
            fn a_bad_document_names_the_column_and_every_path() {
                let conn = &mut fixture().conn;
                write(conn, r#"{"name": "x", "motto": "", "score": 1, "visits": [1, "two"]}"#);
                let expected = ["name: must have 3 to 20 characters", "visits[1]: must be a whole number", "public: is required"];
                let expected = expected.map(|cause| format!("document.{}: {cause}", stringify!($column)));
                assert_eq!(Person::query().first(conn).unwrap_err().to_string(), expected.join("; "));
                write(conn, "null");
                assert_eq!(faults(Person::query().first(conn)), [concat!(stringify!($column), ":type")]);
            }

            #[test]
            fn the_depth_limit_holds_on_write_and_on_load() {
                let conn = &mut fixture().conn;
                let nested = |depth| (0..depth).fold(json!("[[{{"), |inner, _| json!([inner]));
                stores!(conn, Value = Some(nested(31))).unwrap();
                assert_eq!(faults(stores!(conn, Value = Some(nested(32)))), [concat!(stringify!($column), ":depth")]);
                if stringify!($column) == "as_text" || matches!(DIALECT, Dialect::Sqlite | Dialect::Postgres) {
                    write(conn, &nested(32).to_string());
                    assert_eq!(faults(Person::query().first(conn)), [concat!(stringify!($column), ":depth")]);
                }
            }

            #[test]
            fn nul_is_kept_or_refused_by_name() {
                let conn = &mut fixture().conn;
                match stores!(conn, Profile = Some(profile("a\0b"))) {
                    outcome if DIALECT == Dialect::Postgres => assert_eq!(faults(outcome), [concat!(stringify!($column), ":nul")]),
                    outcome => outcome.unwrap(),
                }
            }
        }
    };
}

in_column!(as_json);
in_column!(as_jsonb);
in_column!(as_text);

#[derive(Record, Debug, PartialEq)]
#[record(table = document)]
struct Lines {
    #[record(json)]
    as_text: Vec<String>,
}

#[test]
fn the_size_limit_holds_on_write_and_on_load() {
    let conn = &mut fixture().conn;
    let of_size = |bytes: usize| Lines { as_text: vec!["x".repeat(bytes - 4)] };
    let largest = of_size(8 << 20);
    assert_eq!(faults(of_size((8 << 20) + 1).insert(conn)), ["as_text:size"]);
    // Together these are more than MariaDB takes in one packet.
    assert_eq!(Lines::insert_all(conn, [&largest; 3]), Ok(3));
    assert!(Lines::query().first(conn).unwrap() == largest);

    diesel::update(document::table)
        .set(document::as_text.eq(json!(of_size((8 << 20) + 1).as_text).to_string()))
        .execute(conn)
        .unwrap();
    assert_eq!(faults(Lines::query().first(conn).map(drop)), ["as_text:size"]);
}

#[test]
fn an_old_document_is_upgraded_and_a_newer_one_refused() {
    let conn = &mut fixture().conn;
    shop(1, "").insert(conn).unwrap();
    let mut with = |document: &str| {
        run(conn, &format!("UPDATE shop SET open_hours_config = '{document}'"));
        shops(conn).map(|mut shops| shops.remove(0).open_hours).map_err(|error| error.to_string())
    };
    assert_eq!(with(r#"{"days": [1, 2], "hours": [8, 9]}"#), Ok(hours("Mo-Tu 08:00-10:00")));
    assert!(
        with(r#"{"days": [1], "hours": [25]}"#)
            .unwrap_err()
            .starts_with("shop.open_hours_config: hours[0]: must be")
    );
    assert_eq!(
        with(r#"{"$v": 3}"#).unwrap_err(),
        "shop.open_hours_config: is a version 3 document, and this program reads OpenHours up to version 2"
    );
}

#[test]
fn a_versioned_document_is_filtered_by_its_own_keys() {
    let conn = &mut fixture().conn;
    ShopRecord::insert_all(
        conn,
        &[shop(1, ""), ShopRecord { open_hours: hours("Mo 10:00-11:00"), ..shop(2, "") }],
    )
    .unwrap();
    let early = ShopRecord::query().filter(shop::open_hours_config.integer_at("spans[0][0]").lt(9 * 60));
    assert_eq!(
        early.filter(shop::open_hours_config.integer_at("$v").eq(2)).load(conn).unwrap(),
        [shop(1, "")]
    );
}
