//! `check_schema` on what only PostgreSQL has.

use vo_diesel::prelude::*;

use crate::storage::model::{Locations, place};
use crate::storage::{assert_matches, fixture_with, mismatches, run};
use crate::{Conn, DIALECT};

diesel::table! { batch (id) { id -> Integer, size -> Nullable<Integer>, tags -> Nullable<Array<Text>> } }

#[derive(Record)]
#[record(table = batch)]
struct Batch {
    id: Option<i32>,
    size: Option<i32>,
    tags: Option<Vec<String>>,
}

const NEW: Batch = Batch { id: None, size: None, tags: None };

fn fixes(conn: &mut Conn) -> Vec<String> {
    let report = Batch::check_schema(conn).unwrap();
    report.mismatches().iter().filter_map(|found| found.fix_sql()).map(str::to_owned).collect()
}

#[test]
fn a_serial_is_widened_with_its_sequence() {
    let sql = "CREATE TABLE batch (id smallserial PRIMARY KEY, size int, tags text[]); SELECT setval('batch_id_seq', 32767)";
    let conn = &mut fixture_with(sql).conn;
    assert_eq!(mismatches(Batch::check_schema(conn)), ["!range batch.id"]);
    fixes(conn).iter().for_each(|fix| run(conn, fix));
    assert_matches(Batch::check_schema(conn));
    assert_eq!(NEW.insert(conn), Ok(32768));
}

#[test]
fn a_column_that_something_depends_on_has_a_reason_in_place_of_a_fix() {
    let table =
        "CREATE TABLE batch (id serial PRIMARY KEY, size smallint DEFAULT 1 CHECK (size > id), tags text[]);";
    for dependent in [
        "CREATE VIEW sizes AS SELECT size FROM batch",
        "CREATE POLICY small ON batch USING (size < 9)",
        "ALTER TABLE batch ADD twice int GENERATED ALWAYS AS (size * 2) STORED",
    ] {
        let conn = &mut fixture_with(&format!("{table} {dependent}")).conn;
        let report = Batch::check_schema(conn).unwrap().to_string();
        assert!(
            fixes(conn).is_empty() && report.contains("no fix is given, as it is used by"),
            "{dependent}: {report}"
        );
    }
    let conn = &mut fixture_with(&format!("{table} CREATE VIEW ids AS SELECT id FROM batch")).conn;
    fixes(conn).iter().for_each(|fix| run(conn, fix));
    assert_matches(Batch::check_schema(conn));
}

#[test]
fn partitions_and_items_with_limits_of_their_own_are_not_called_fine() {
    let conn = &mut fixture_with(
        "CREATE TABLE batch (id serial PRIMARY KEY, size int CHECK (size <> id), tags text[]) PARTITION BY HASH (id);
        CREATE TABLE even PARTITION OF batch FOR VALUES WITH (MODULUS 2, REMAINDER 0);
        CREATE TABLE odd PARTITION OF batch FOR VALUES WITH (MODULUS 2, REMAINDER 1)",
    )
    .conn;
    assert_matches(Batch::check_schema(conn));
    run(conn, "ALTER TABLE even ALTER size SET NOT NULL; ALTER TABLE odd ADD CHECK (size < 10)");
    run(conn, "ALTER TABLE batch ALTER tags TYPE varchar(5)[]");
    assert_eq!(mismatches(Batch::check_schema(conn)), ["!unchecked batch"; 3]);

    let conn = &mut fixture_with(
        "CREATE TABLE batch (id serial, size smallint, tags text[]) PARTITION BY LIST (size)",
    )
    .conn;
    assert_eq!(mismatches(Batch::check_schema(conn)), ["!range batch.size", "!missing_unique batch"]);
    assert_eq!(fixes(conn), [""; 0]);
}

#[test]
fn a_deferrable_key_is_unique_but_no_use_to_an_upsert() {
    let conn =
        &mut fixture_with("CREATE TABLE batch (id serial PRIMARY KEY DEFERRABLE, size int, tags text[])")
            .conn;
    assert_eq!(mismatches(Batch::check_schema(conn)), ["deferrable batch"]);
    assert!(NEW.insert(conn).is_ok() && Batch::upsert_all(conn, [&Batch { id: Some(1), ..NEW }]).is_err());

    let unique = "ALTER TABLE location ADD UNIQUE (city, region, latitude, longitude) DEFERRABLE";
    let conn = &mut fixture_with(&(Locations::create_table_sql(DIALECT).unwrap() + unique)).conn;
    assert_eq!(mismatches(Locations::check_schema(conn)), ["!deferrable location"]);
    assert!(Locations::intern(conn, &place("Oslo")).is_err());
}
