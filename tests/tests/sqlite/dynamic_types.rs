//! SQLite lets any column hold anything, and Diesel converts it without a word.

use vo_core::value_object;
use vo_diesel::prelude::*;

use crate::schema::{document, sample, shop};
use crate::storage::model::{Member, Plan, Quantity, ShopRecord, name, shop};
use crate::storage::{faults, fixture, fixture_with, mismatches, run};

#[derive(Record, Debug, Default, PartialEq)]
#[record(table = sample)]
struct Sample {
    medium: Option<i32>,
    wide: Option<f64>,
    flag: Option<bool>,
    words: Option<String>,
    bytes: Option<Vec<u8>>,
}

#[test]
fn a_value_of_another_type_is_an_error_that_names_the_column() {
    let conn = &mut fixture().conn;
    let cases = [
        ("medium", "'12,50'", "type"),
        ("medium", "12.5", "type"),
        ("medium", "5000000000", "range"),
        ("medium", "x'01'", "type"),
        ("wide", "'north'", "type"),
        ("flag", "2", "range"),
        ("flag", "'true'", "type"),
        ("words", "x'41'", "type"),
        ("words", "CAST(x'ff' AS TEXT)", "type"),
        ("bytes", "'text'", "type"),
    ];
    for (column, value, code) in cases {
        run(conn, &format!("DELETE FROM sample; INSERT INTO sample ({column}) VALUES ({value})"));
        assert_eq!(faults(Sample::query().first(conn)), [format!("{column}:{code}")], "{value}");
    }
}

#[test]
fn plain_diesel_loads_of_a_value_object_are_as_strict() {
    let conn = &mut fixture().conn;
    type Aliased = i32;
    #[value_object]
    struct Indirect(Aliased);
    for value in ["'12,50'", "12.5", "5000000000"] {
        run(conn, &format!("DELETE FROM sample; INSERT INTO sample (medium) VALUES ({value})"));
        let column = sample::table.select(sample::medium);
        assert!(faults(column.first::<Option<Quantity>>(conn))[0].starts_with("medium:"));
        assert!(faults(column.first::<Option<Indirect>>(conn))[0].starts_with("medium:"));
    }
}

#[test]
fn nan_is_refused_rather_than_stored_as_null() {
    let conn = &mut fixture().conn;
    assert_eq!(faults(Sample { wide: Some(f64::NAN), ..Sample::default() }.insert(conn)), ["wide:finite"]);
}

#[test]
fn a_document_that_is_not_json_or_not_utf8_is_an_error_and_does_not_stop_filters() {
    let conn = &mut fixture().conn;
    shop(1, "").insert(conn).unwrap();
    for (value, code) in [("'{'", "syntax"), ("CAST(x'22ff22' AS TEXT)", "type"), ("x'ff'", "type")] {
        run(conn, &format!("UPDATE shop SET open_hours_config = {value}"));
        assert_eq!(faults(ShopRecord::query().first(conn)), [format!("open_hours_config:{code}")]);
        if code == "syntax" {
            assert_eq!(
                shop::table.select(shop::open_hours_config.text_at("a")).first(conn),
                Ok(None::<String>)
            );
        }
        assert_eq!(
            shop::table.filter(ShopRecord::open_hours().eq(shop(1, "").open_hours)).count().get_result(conn),
            Ok(0)
        );
    }
}

#[test]
fn a_lone_number_that_a_json_column_would_round_is_refused() {
    let conn = &mut fixture().conn;
    #[derive(Record, Debug)]
    #[record(table = document)]
    struct Huge {
        #[record(json)]
        as_json: u64,
    }
    assert_eq!(faults(Huge { as_json: u64::MAX }.insert(conn)), ["as_json:precision"]);
}

#[test]
fn a_record_comes_back_from_returning() {
    let conn = &mut fixture().conn;
    let ada =
        Member { name: name("ada"), plan: Plan::Pro, credits: Quantity::try_new(1).unwrap(), email: None };
    let insert = diesel::insert_into(crate::schema::member::table).values(ada.to_row(conn).unwrap());
    assert_eq!(insert.returning(Member::as_returning()).get_result(conn).as_ref(), Ok(&ada));
}

#[test]
fn a_time_in_another_spelling_is_repaired_and_one_that_would_be_misread_is_invalid() {
    #[derive(Record, Debug)]
    #[record(table = sample)]
    struct Moment {
        moment: chrono::NaiveDateTime,
    }

    let conn = &mut fixture().conn;
    let valid = "('2024-05-01 10:00:00'), ('2024-05-01 10:00:00.000000'), ('2024-05-01T10:00:00Z')";
    run(
        conn,
        &format!(
            "INSERT INTO sample (moment) VALUES {valid}, ('2024-05-01 10:00:00+02:00'), ('NaN'), (2024)"
        ),
    );
    let report = Moment::repair(conn).unwrap();
    assert_eq!((report.repaired(), report.non_canonical(), report.invalid()), (2, 0, 3));
    let moment = Moment::query().first(conn).unwrap().moment;
    assert_eq!(sample::table.filter(Moment::moment().eq(moment)).count().get_result(conn), Ok(3));
}

#[test]
fn repair_loses_nothing_to_a_conflict_clause_a_trigger_or_a_deferred_key() {
    #[derive(Record)]
    #[record(table = crate::schema::word)]
    struct Word {
        spelling: crate::storage::model::Username,
    }

    let conn = &mut fixture_with(
        "CREATE TABLE word (id INTEGER PRIMARY KEY, spelling TEXT UNIQUE ON CONFLICT REPLACE);
         CREATE TABLE child (word TEXT REFERENCES word (spelling) DEFERRABLE INITIALLY DEFERRED);
         CREATE TRIGGER frozen BEFORE UPDATE ON word WHEN old.id = 3 BEGIN SELECT RAISE(ABORT, 'frozen'); END;
         INSERT INTO word VALUES (1, 'ada'), (2, 'ADA'), (3, 'BOB'), (4, 'EVE'), (5, 'ZOE');
         INSERT INTO child VALUES ('EVE')",
    )
    .conn;
    let report = Word::repair(conn).unwrap();
    assert_eq!((report.repaired(), report.non_canonical()), (1, 3));
    let stored =
        crate::schema::word::table.select(crate::schema::word::spelling).order(crate::schema::word::id);
    assert_eq!(stored.load::<String>(conn).unwrap(), ["ada", "ADA", "BOB", "EVE", "zoe"]);
}

#[test]
fn a_plain_field_and_a_document_of_one_column_share_no_statement() {
    use serde_json::{Value, json};

    #[derive(Record)]
    #[record(table = document)]
    struct Plain {
        as_jsonb: Value,
    }
    #[derive(Record)]
    #[record(table = document)]
    struct Typed {
        #[record(json)]
        as_jsonb: Value,
    }
    for plain_first in [true, false] {
        let (conn, value) = (&mut fixture().conn, json!({"a": [1, "b"]}));
        let (plain, typed) = (Plain { as_jsonb: value.clone() }, Typed { as_jsonb: value.clone() });
        for is_plain in [plain_first, !plain_first] {
            let insert = diesel::insert_into(document::table);
            let inserted = match is_plain {
                true => insert.values(plain.to_row(conn).unwrap()).execute(conn),
                false => insert.values(typed.to_row(conn).unwrap()).execute(conn),
            };
            assert_eq!(inserted, Ok(1));
        }
        let loaded: Vec<_> = Typed::query().load(conn).unwrap().into_iter().map(|row| row.as_jsonb).collect();
        assert_eq!(loaded, [value.clone(), value]);
    }
}

#[test]
fn a_key_that_takes_null_is_refused_by_insert_and_reported_by_the_schema_check() {
    #[derive(Record)]
    #[record(table = sample)]
    struct Numbered {
        id: Option<i32>,
        words: Option<String>,
    }
    let conn = &mut fixture_with("CREATE TABLE sample (id INT PRIMARY KEY, words TEXT)").conn;
    let mut record = Numbered { id: None, words: None };
    assert_eq!(faults(record.insert(conn)), ["id:required"]);
    assert_eq!(faults(record.save(conn)), ["id:required"]);
    assert_eq!(sample::table.count().get_result(conn), Ok(0));
    assert_eq!(mismatches(Numbered::check_schema(conn)), ["!no_default sample.id", "nullable sample.id"]);
}
