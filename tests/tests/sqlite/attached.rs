//! Several databases on one connection, and other things that only SQLite has.

use vo_core::types::Location;
use vo_diesel::prelude::*;

use crate::storage::model::{Locations, ShopRecord, Username, cities, name, place, shop};
use crate::storage::{assert_fails_with, fixture, fixture_with, number, run};

diesel::table! {
    aux.location (id) { id -> Integer, city -> Text, region -> Text, longitude -> Double, latitude -> Double }
}
diesel::table! { aux.visit (id) { id -> Integer, guest -> Text, location_id -> Integer } }
diesel::table! { stay (id) { id -> Integer, location_id -> Integer } }
diesel::allow_tables_to_appear_in_same_query!(location, stay, visit);

#[derive(ValueTable)]
#[value_table(table = location, value = Location, columns(city, region, longitude, latitude))]
struct Places;

#[derive(Record, Debug, PartialEq)]
#[record(table = visit)]
struct Visit {
    id: Option<i32>,
    guest: Username,
    #[record(separate = Places)]
    location: Location,
}

fn attach(conn: &mut SqliteConnection) {
    run(conn, "ATTACH ':memory:' AS aux");
    run(
        conn,
        &(Places::create_table_sql(Dialect::Sqlite).unwrap()
            + &Visit::create_table_sql(Dialect::Sqlite).unwrap()),
    );
}

#[test]
fn everything_works_in_an_attached_database_beside_tables_of_the_same_names() {
    let conn = &mut fixture().conn;
    attach(conn);
    run(conn, "CREATE TABLE main.visit (location_id INTEGER REFERENCES location (id) ON DELETE CASCADE)");
    let mut visit = Visit { id: None, guest: name("ada"), location: place("A") };
    visit.id = Some(visit.insert(conn).unwrap());
    visit.location = place("B");
    visit.update(conn).unwrap();
    run(conn, "UPDATE aux.visit SET guest = 'ADA'");
    assert_eq!(Visit::repair(conn).unwrap().repaired(), 1);
    assert_eq!(Places::prune(conn), Ok(1));
    assert_eq!(Visit::query().filter(Visit::location().eq(place("B"))).load(conn), Ok(vec![visit]));

    #[derive(Record, Debug, PartialEq)]
    #[record(table = visit)]
    struct Guest {
        guest: Username,
    }
    let update = diesel::update(visit::table).set(Guest::guest().set(name("bob")));
    assert_eq!(update.returning(Guest::as_returning()).get_result(conn), Ok(Guest { guest: name("bob") }));
}

#[test]
fn prune_reads_the_keys_of_the_schema_that_a_bare_name_means() {
    let conn = &mut fixture_with("").conn;
    attach(conn);
    Visit { id: None, guest: name("ada"), location: place("A") }.insert(conn).unwrap();
    run(conn, "CREATE TEMP TABLE visit (location_id INTEGER)");
    Locations::intern(conn, &place("B")).unwrap();
    assert_eq!((Locations::prune(conn), cities(conn)), (Ok(1), vec!["A".to_owned()]));
}

#[test]
fn nothing_is_pruned_that_another_database_refers_to() {
    #[derive(Record)]
    #[record(table = stay)]
    struct Stay {
        #[record(separate = Places)]
        location: Location,
    }
    let conn = &mut fixture_with("").conn;
    attach(conn);
    run(conn, &Stay::create_table_sql(Dialect::Sqlite).unwrap());
    Stay { location: place("A") }.insert(conn).unwrap();
    assert_fails_with(Places::prune(conn), "from another database");
    assert_eq!(Stay::query().first(conn).unwrap().location, place("A"));
}

#[test]
fn a_key_to_another_column_is_compared_in_that_columns_collation() {
    let conn = &mut fixture_with(
        "CREATE TABLE location (id INTEGER PRIMARY KEY, city TEXT COLLATE NOCASE UNIQUE, region, longitude, latitude);
         CREATE TABLE sign (city TEXT REFERENCES location (city) ON DELETE CASCADE)",
    )
    .conn;
    Locations::intern(conn, &place("Oslo")).unwrap();
    run(conn, "INSERT INTO sign VALUES ('OSLO')");
    assert_eq!((Locations::prune(conn), number(conn, "SELECT count(*) FROM sign")), (Ok(0), 1));
}

#[test]
fn a_database_in_utf_16_is_audited_whole() {
    let conn = &mut SqliteConnection::establish(":memory:").unwrap();
    run(conn, &format!("PRAGMA encoding = 'UTF-16'; {}", crate::TABLES));
    run(
        conn,
        "WITH n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1500)
        INSERT INTO member SELECT 'user' || i, 'Premium', 0, NULL FROM n",
    );
    let report = crate::storage::model::Member::repair(conn).unwrap();
    assert_eq!((report.rows(), report.repaired()), (1500, 1500));
}

#[test]
fn a_repair_fails_if_a_trigger_ends_the_callers_transaction() {
    let conn = &mut fixture().conn;
    ShopRecord::insert_all(conn, &[shop(1, ""), shop(2, "")]).unwrap();
    run(conn, "UPDATE shop SET balance_currency = 'usd';
        CREATE TRIGGER frozen BEFORE UPDATE ON shop WHEN old.id = 1 BEGIN SELECT RAISE(ROLLBACK, 'frozen'); END");
    assert!(conn.transaction(ShopRecord::repair).is_err());
    assert_eq!(ShopRecord::audit(conn).unwrap().non_canonical(), 2);
}
