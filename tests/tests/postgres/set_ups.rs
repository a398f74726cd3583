//! Row security, partitions, sequences and column types of PostgreSQL's own.

use chrono::{NaiveDate, NaiveDateTime, NaiveTime};
use vo_diesel::prelude::*;
use vo_tests::database::Setup;

use crate::schema::sample;
use crate::storage::model::{Locations, Plan, ShopRecord, Username, cities, name, place, shop};
use crate::storage::{assert_fails_with, faults, fixture, fixture_with, number, run};

const PRUNER: [(&str, &str); 3] =
    [("SELECT, DELETE, UPDATE (id)", "location"), ("SELECT", "shop"), ("SELECT", "trip")];

#[test]
fn the_server_is_set_up_as_asked() {
    let error = diesel::sql_query("SELECT 1 / 0").execute(&mut fixture_with("").conn).unwrap_err();
    assert_eq!(error.to_string() == "Division durch Null", Setup::current() == Setup::German, "{error}");
}

#[test]
fn prune_refuses_where_row_security_hides_referrers() {
    let mut fixture = fixture();
    let owner = &mut fixture.conn;
    Locations::intern_all(owner, &["A", "B", "C"].map(place)).unwrap();
    run(
        owner,
        "CREATE TABLE product (location_id INTEGER REFERENCES location ON DELETE CASCADE);
        INSERT INTO product VALUES (1), (2); ALTER TABLE product ENABLE ROW LEVEL SECURITY;
        CREATE POLICY mine ON product USING (location_id = 1)",
    );
    let conn = &mut fixture.database.connect_with(&[&PRUNER[..], &[("SELECT", "product")]].concat());
    assert_fails_with(Locations::prune(conn), "row security applies");
    assert_eq!((Locations::prune(owner), number(owner, "SELECT count(*) FROM product")), (Ok(1), 2));
}

#[test]
fn a_partitioned_referrer_is_read_through_its_parent() {
    let mut fixture = fixture();
    Locations::intern_all(&mut fixture.conn, &["A", "B"].map(place)).unwrap();
    run(&mut fixture.conn, "CREATE TABLE visit (location_id INTEGER REFERENCES location ON DELETE CASCADE) PARTITION BY LIST (location_id);
        CREATE TABLE visit_rest PARTITION OF visit DEFAULT; INSERT INTO visit VALUES (2)");
    let conn = &mut fixture.database.connect_with(&[&PRUNER[..], &[("SELECT", "visit")]].concat());
    assert_eq!((Locations::prune(conn), cities(conn)), (Ok(1), vec!["B".to_owned()]));
}

#[test]
fn a_key_to_a_child_of_the_value_table_counts() {
    let conn = &mut fixture().conn;
    run(conn, "CREATE TABLE capital (PRIMARY KEY (id)) INHERITS (location); INSERT INTO capital VALUES (7, 'A', '', 1, 1);
        CREATE TABLE embassy (capital_id INTEGER REFERENCES capital ON DELETE CASCADE); INSERT INTO embassy VALUES (7)");
    assert_eq!((Locations::prune(conn), number(conn, "SELECT count(*) FROM embassy")), (Ok(0), 1));
}

#[test]
fn an_older_snapshot_prunes_nothing_that_was_referred_to_since() {
    let mut fixture = fixture();
    let (pruner, writer) = (&mut fixture.database.connect(), &mut fixture.conn);
    Locations::intern(writer, &place("A")).unwrap();
    run(writer, "CREATE TABLE visit (location_id INTEGER REFERENCES location ON DELETE CASCADE)");
    let outcome = pruner.build_transaction().repeatable_read().run(|pruner| {
        assert_eq!(cities(pruner), ["A"]);
        run(writer, "INSERT INTO visit VALUES (1)");
        Locations::prune(pruner)
    });
    assert!(outcome.is_err());
    assert_eq!(number(writer, "SELECT count(*) FROM visit"), 1);
}

#[test]
fn interning_works_where_row_security_allows_no_update() {
    let mut fixture = fixture();
    let known = Locations::intern(&mut fixture.conn, &place("A")).unwrap();
    run(&mut fixture.conn, "ALTER TABLE location ENABLE ROW LEVEL SECURITY;
        CREATE POLICY reads ON location FOR SELECT USING (true); CREATE POLICY adds ON location FOR INSERT WITH CHECK (true)");

    #[derive(ValueTable)]
    #[value_table(table = crate::schema::location, value = vo_core::types::Location, columns(city, region, longitude, latitude))]
    struct NeverDenied;
    let conn = &mut fixture.database.connect_with(&[("ALL", "location")]);
    assert_eq!(NeverDenied::intern(conn, &place("A")), Ok(known));
}

#[test]
fn a_sequence_that_is_behind_is_named() {
    let conn = &mut fixture().conn;
    run(conn, "INSERT INTO location SELECT n, n, '', 1, 1 FROM generate_series(1, 11) n");
    assert_fails_with(Locations::intern(conn, &place("A")), "the sequence of \"location\" is behind");
    assert!(Locations::intern(conn, &place("A")).is_err());
    assert_eq!(Locations::intern(conn, &place("A")), Ok(12));
}

#[test]
fn an_update_that_changes_nothing_is_ok_where_such_updates_are_suppressed() {
    let conn = &mut fixture().conn;
    shop(1, "A").insert(conn).unwrap();
    run(
        conn,
        "CREATE TRIGGER quiet BEFORE UPDATE ON shop FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger()",
    );
    assert_eq!((shop(1, "A").update(conn), shop(1, "B").update(conn)), (Ok(()), Ok(())));
    assert_eq!(ShopRecord::query().first(conn), Ok(shop(1, "B")));
}

#[test]
fn fixed_width_columns_are_made_and_read() {
    diesel::table! {
        badge (id) { id -> Integer, #[max_length = 20] login -> Bpchar, #[max_length = 9] plan -> Bpchar }
    }
    #[derive(Record, Debug, PartialEq)]
    #[record(table = badge)]
    struct Badge {
        login: Username,
        plan: Plan,
    }
    let sql = Badge::create_table_sql(Dialect::Postgres).unwrap();
    assert!(sql.contains("\"login\" CHAR(20) NOT NULL"), "{sql}");
    let (conn, badge) = (&mut fixture_with(&sql).conn, Badge { login: name("ada"), plan: Plan::Pro });
    badge.insert(conn).unwrap();
    assert_eq!(Badge::query().filter(Badge::login().eq(name("ada"))).load(conn), Ok(vec![badge]));
    assert_eq!(Badge::audit(conn).unwrap().findings(), []);
}

#[test]
fn a_column_of_another_type_than_the_table_says_is_not_misread() {
    #[derive(Record, Debug)]
    #[record(table = sample)]
    struct Drifted {
        medium: Option<i32>,
        flag: Option<bool>,
        words: Option<String>,
        day: Option<NaiveDate>,
        moment: Option<NaiveDateTime>,
    }
    let cases = [
        ("medium", "jsonb", "123"),
        ("flag", "\"char\"", "f"),
        ("words", "int", "65"),
        ("words", "jsonb", "1"),
        ("day", "int", "5"),
        ("moment", "bigint", "5"),
    ];
    for (column, actual, value) in cases {
        let conn = &mut fixture().conn;
        run(
            conn,
            &format!(
                "ALTER TABLE sample ALTER {column} TYPE {actual} USING NULL; INSERT INTO sample ({column}) VALUES ('{value}')"
            ),
        );
        assert_eq!(faults(Drifted::query().first(conn)), [format!("{column}:type")]);
    }
}

#[test]
fn the_end_of_a_day_is_not_taken_for_its_start() {
    #[vo_core::value_object]
    struct Closing(NaiveTime);
    let closing = diesel::select(diesel::dsl::sql::<diesel::sql_types::Time>("time '24:00' AS closing"));
    assert_eq!(faults(closing.get_result::<Closing>(&mut fixture_with("").conn)), ["closing:range"]);
}

#[test]
fn a_name_is_not_written_to_a_numeric_column() {
    #[derive(Record)]
    #[record(table = sample)]
    struct Confused {
        #[record(native_enum)]
        medium: Plan,
    }
    assert_eq!(faults(Confused { medium: Plan::Free }.insert(&mut fixture().conn)), ["medium:type"]);
}
