//! Tables that someone else designed: with triggers, defaults and keys that are not what they seem.

use std::collections::HashSet;

use vo_diesel::prelude::*;

use super::model::{Locations, ShopRecord, Username, cities, place, shop};
use super::{assert_fails_with, by_backend, fixture, fixture_with, number, run};
use crate::DIALECT;

diesel::table! { legacy (code) { code -> Text, login -> Text } }

#[derive(Record, Debug, PartialEq)]
#[record(table = legacy)]
struct Legacy {
    #[record(key)]
    code: String,
    login: Username,
}

fn logins(conn: &mut crate::Conn) -> Vec<String> {
    legacy::table.select(legacy::login).order((legacy::code, legacy::login)).load(conn).unwrap()
}

#[test]
fn an_audit_sees_each_row_once_whatever_the_key_is() {
    type Key = fn(usize) -> String;
    let mixed_case: Key = |n| format!("'{}{n:04}'", if n < 1000 { 'a' } else { 'B' });
    let (numbers, repeated, sometimes_null): (Key, Key, Key) = (
        |n| n.to_string(),
        |n| format!("'{}'", n / 700),
        |n| if n % 5 == 0 { format!("'{n}'") } else { "NULL".to_owned() },
    );
    let mut keys = vec![
        ("VARCHAR(9)", repeated),
        ("VARCHAR(9)", sometimes_null),
        ("INTEGER", numbers),
        ("CHAR(9)", mixed_case),
    ];
    keys.extend(by_backend(
        vec![
            ("TEXT COLLATE NOCASE", mixed_case),
            ("", |n| if n < 1200 { n.to_string() } else { format!("'{n}'") }),
        ],
        vec![("public.citext", mixed_case), ("NUMERIC", numbers), ("UUID", |n| format!("md5('{n}')::uuid"))],
        vec![
            ("VARCHAR(9) CHARACTER SET latin1 COLLATE latin1_bin", |n| format!("'é{n}'")),
            ("VARCHAR(9) COLLATE utf8mb4_general_ci", mixed_case),
            ("DECIMAL(9, 2)", numbers),
            ("BIT(16)", numbers),
            ("DATETIME", |n| format!("'{}-01-01'", 1000 + n)),
        ],
    ));
    for (key_type, key) in keys {
        let rows: Vec<_> = (0..1500).map(|n| format!("({}, '{n}{}')", key(n), "x".repeat(20))).collect();
        let citext = by_backend("", "CREATE EXTENSION IF NOT EXISTS citext SCHEMA public;", "");
        let table = format!("{citext} CREATE TABLE legacy (code {key_type}, login TEXT)");
        let conn = &mut fixture_with(&format!("{table}; INSERT INTO legacy VALUES {}", rows.join(", "))).conn;
        let mut seen = Vec::new();
        let note = |finding: &vo_diesel::audit::Finding| {
            seen.extend((finding.field() == "login").then(|| finding.key().to_owned()))
        };
        let report = Legacy::audit_with(conn, note, |_| {}).unwrap();
        assert_eq!((report.rows(), seen.len()), (1500, 1500), "{key_type}");
        let distinct: HashSet<_> = (0..1500).map(key).collect();
        assert!(
            key_type.starts_with("BIT") || seen.iter().collect::<HashSet<_>>().len() == distinct.len(),
            "{key_type}"
        );
    }
}

#[test]
fn a_repair_never_writes_one_rows_value_to_another_with_its_key() {
    let conn = &mut fixture_with(
        "CREATE TABLE legacy (code VARCHAR(9), login TEXT);
         INSERT INTO legacy VALUES ('1', 'ADA'), ('1', 'bob'), ('2', 'EVE')",
    )
    .conn;
    let report = Legacy::repair(conn).unwrap();
    assert_eq!((report.repaired(), logins(conn)), (1, ["ADA", "bob", "eve"].map(String::from).to_vec()));
    assert!(report.findings()[0].to_string().ends_with("several rows have its key"));
}

/// The table, with a trigger that does `before` a row's update, and one that counts the updates.
fn with_trigger(login_type: &str, before: [&str; 3]) -> String {
    let [sqlite, postgres, mariadb] = before;
    let triggers = by_backend(
        format!("CREATE TRIGGER odd AFTER UPDATE ON legacy BEGIN INSERT INTO log VALUES (1); {sqlite} END"),
        format!(
            "CREATE FUNCTION odd() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN INSERT INTO log VALUES (1); {postgres} RETURN new; END $$;
             CREATE TRIGGER odd BEFORE UPDATE ON legacy FOR EACH ROW EXECUTE FUNCTION odd()"
        ),
        format!("CREATE TRIGGER odd BEFORE UPDATE ON legacy FOR EACH ROW BEGIN INSERT INTO log VALUES (1); {mariadb} END"),
    );
    format!(
        "CREATE TABLE legacy (code VARCHAR(9) PRIMARY KEY, login {login_type}); CREATE TABLE log (one INTEGER); {triggers}"
    )
}

#[test]
fn padding_is_no_finding_and_nothing_is_written_for_it() {
    let conn = &mut fixture_with(&with_trigger("CHAR(20)", [""; 3])).conn;
    run(conn, "INSERT INTO legacy VALUES ('1', 'ada'), ('2', ' bob'), ('3', 'EVE')");
    assert_eq!(Legacy::audit(conn).unwrap().non_canonical(), 2);
    for repaired in [2, 0] {
        let report = Legacy::repair(conn).unwrap();
        assert_eq!((report.repaired(), report.findings()), (repaired, &[][..]));
        assert_eq!(number(conn, "SELECT count(*) FROM log"), 2);
    }
}

#[test]
fn a_rewrite_that_does_not_last_is_undone() {
    let upper = [
        "UPDATE legacy SET login = upper(login);",
        "new.login := upper(new.login);",
        "SET new.login = upper(new.login);",
    ];
    let conn = &mut fixture_with(&with_trigger("TEXT", upper)).conn;
    run(conn, "INSERT INTO legacy VALUES ('1', 'Ada')");
    let report = Legacy::repair(conn).unwrap();
    assert!(report.findings()[0].to_string().ends_with("the database does not keep its canonical form"));
    assert_eq!(
        (report.repaired(), number(conn, "SELECT count(*) FROM log"), logins(conn)),
        (0, 0, vec!["Ada".to_owned()])
    );
}

#[test]
fn a_trigger_that_refuses_one_row_in_any_words_stops_no_other() {
    for action in by_backend(&["ROLLBACK", "ABORT", "FAIL"][..], &["P0001", "U0001"], &["45000", "U0001"]) {
        let refusal = [
            format!("SELECT RAISE({action}, 'the database is readonly') WHERE old.code = '2';"),
            format!(
                "IF old.code = '2' THEN RAISE 'the database is readonly' USING ERRCODE = '{action}'; END IF;"
            ),
            format!(
                "IF old.code = '2' THEN SIGNAL SQLSTATE '{action}' SET MESSAGE_TEXT = 'the database is readonly'; END IF;"
            ),
        ];
        for rows in ["('1', 'ADA'), ('2', 'BOB'), ('3', 'EVE')", "('0', 'ADA'), ('1', 'EVE'), ('2', 'BOB')"] {
            let conn = &mut fixture_with(&with_trigger("TEXT", refusal.each_ref().map(String::as_str))).conn;
            run(conn, &format!("INSERT INTO legacy VALUES {rows}"));
            let report = Legacy::repair(conn).unwrap();
            assert_eq!((report.repaired(), report.non_canonical(), report.findings()[0].key()), (2, 1, "2"));
            assert!(report.findings()[0].to_string().ends_with("stays so: the database is readonly"));
            assert_eq!(
                logins(conn).into_iter().collect::<HashSet<_>>(),
                ["ada", "BOB", "eve"].map(String::from).into()
            );
        }
    }
}

#[test]
fn an_update_that_a_trigger_passes_over_is_ok_only_if_it_changes_nothing() {
    let conn = &mut fixture().conn;
    ShopRecord::insert_all(conn, &[shop(1, "A"), ShopRecord { email: None, ..shop(2, "") }]).unwrap();
    run(
        conn,
        by_backend(
            "CREATE TRIGGER skip BEFORE UPDATE ON shop BEGIN SELECT RAISE(IGNORE); END",
            "CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RETURN NULL; END $$;
         CREATE TRIGGER skip BEFORE UPDATE ON shop FOR EACH ROW EXECUTE FUNCTION skip()",
            "DO 0",
        ),
    );
    assert_eq!(
        (shop(1, "A").update(conn), ShopRecord { email: None, ..shop(2, "") }.update(conn)),
        (Ok(()), Ok(()))
    );
    assert_eq!(shop(3, "A").update(conn), Err(diesel::NotFound));
    if by_backend(true, true, false) {
        assert_fails_with(shop(1, "B").update(conn), "from changing");
        assert_fails_with(shop(2, "").update(conn), "from changing");
        assert_eq!(cities(conn), ["A"]);
    }
}

#[test]
fn interning_makes_up_nothing_for_a_column_that_it_does_not_know() {
    let conn = &mut fixture_with(&format!(
        "CREATE TABLE location (id {}, city VARCHAR(50), region VARCHAR(50), longitude {1}, latitude {1},
         founded DATE NOT NULL, UNIQUE (city, region, longitude, latitude))",
        by_backend("INTEGER PRIMARY KEY", "SERIAL PRIMARY KEY", "INTEGER AUTO_INCREMENT PRIMARY KEY"),
        "DOUBLE PRECISION",
    ))
    .conn;
    assert_fails_with(Locations::intern_all(conn, &[place("A"), place("B")]), "founded");
    assert_eq!(number(conn, "SELECT count(*) FROM location"), 0);
}

#[test]
fn a_repair_that_waits_for_a_writer_sees_the_row_that_it_then_points_at() {
    let mut fixture = fixture();
    let (repairer, writer) = (&mut fixture.database.connect(), &mut fixture.conn);
    shop(1, "A").insert(writer).unwrap();
    run(writer, "UPDATE shop SET balance_currency = 'usd'");
    let (begun, has_begun) = std::sync::mpsc::channel();
    repairer.set_instrumentation(move |event: diesel::connection::InstrumentationEvent<'_>| {
        if matches!(event, diesel::connection::InstrumentationEvent::BeginTransaction { .. }) {
            let _ = begun.send(());
        }
    });
    let report = std::thread::scope(|scope| {
        let repair = writer.transaction(|writer| {
            let moved = ShopRecord::location().set_interned(writer, place("B"))?;
            diesel::update(crate::schema::shop::table).set(moved).execute(writer)?;
            let repair = scope.spawn(|| ShopRecord::repair(repairer));
            has_begun.recv().unwrap();
            let waiting =
                "SELECT count(*) FROM pg_locks WHERE pg_backend_pid() = ANY (pg_blocking_pids(pid))";
            while DIALECT == Dialect::Postgres && number(writer, waiting) == 0 && !repair.is_finished() {
                std::thread::yield_now();
            }
            QueryResult::Ok(repair)
        });
        repair.unwrap().join().unwrap().unwrap()
    });
    assert_eq!((report.repaired(), report.findings()), (1, &[][..]));
}

#[test]
fn long_names_make_different_aliases() {
    diesel::table! {
        #[sql_name = "trip"]
        journeys_of_the_customers_of_the_northern_region_in_the_last_ten_years (id) {
            id -> Integer, origin_id -> Integer, destination_id -> Nullable<Integer>,
        }
    }
    use journeys_of_the_customers_of_the_northern_region_in_the_last_ten_years as journeys;

    use crate::schema::location;
    diesel::allow_tables_to_appear_in_same_query!(journeys, location);

    #[derive(Record, Debug, PartialEq)]
    #[record(table = journeys_of_the_customers_of_the_northern_region_in_the_last_ten_years)]
    struct Journey {
        #[record(separate = Locations)]
        origin: vo_core::types::Location,
        #[record(separate = Locations)]
        destination: vo_core::types::Location,
    }
    let (conn, journey) = (&mut fixture().conn, Journey { origin: place("A"), destination: place("B") });
    journey.insert(conn).unwrap();
    assert_eq!(Journey::query().load(conn), Ok(vec![journey]));
}

#[test]
fn the_prelude_works_beside_all_of_diesels_sql_types() {
    mod user {
        use diesel::sql_types::*;
        use vo_diesel::prelude::*;

        #[derive(Record)]
        #[record(table = crate::storage::foreign_tables::legacy)]
        pub struct Plain {
            #[record(key)]
            code: String,
        }

        pub fn ddl() -> (String, Text) {
            (Plain::create_table_sql(Dialect::Sqlite).unwrap(), Text)
        }
    }
    assert!(user::ddl().0.starts_with("CREATE TABLE"));
}
