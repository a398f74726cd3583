//! Settings, privileges and column types of MariaDB's own.

use chrono::{NaiveDate, NaiveDateTime};
use vo_core::types::Location;
use vo_core::value_object;
use vo_diesel::prelude::*;
use vo_tests::database::Setup;

use crate::DIALECT;
use crate::schema::{document, location, word};
use crate::storage::model::{Locations, cities, place, shop};
use crate::storage::{assert_fails_with, faults, fixture, fixture_with, number, run};

const CASCADING: &str = "(location_id INTEGER REFERENCES location (id) ON DELETE CASCADE)";

#[test]
fn the_server_is_set_up_as_asked() {
    let conn = &mut fixture_with("").conn;
    let error = diesel::sql_query("SELECT * FROM nothing").execute(conn).unwrap_err();
    assert_eq!(error.to_string().ends_with("existiert nicht"), Setup::current() == Setup::German, "{error}");
    assert!(
        Setup::current() != Setup::SnapshotIsolation
            || number(conn, "SELECT @@innodb_snapshot_isolation") == 1
    );
}

#[test]
fn prune_refuses_a_user_from_whom_a_referrer_is_hidden() {
    let (mut fixture, mut other) = (fixture(), fixture_with(""));
    Locations::intern(&mut fixture.conn, &place("A")).unwrap();
    let elsewhere = CASCADING.replace(" location ", &format!(" {}.location ", fixture.database.name()));
    run(&mut other.conn, &format!("CREATE TABLE `hidden-é` {elsewhere}; INSERT INTO `hidden-é` VALUES (1)"));
    for grants in [&[("ALL", "*")][..], &[("ALL", "*"), ("PROCESS", "*.*")]] {
        assert_fails_with(
            Locations::prune(&mut fixture.database.connect_with(grants)),
            "prune needs PROCESS",
        );
    }
    assert_eq!(Locations::prune(&mut fixture.conn), Ok(0));
    assert_eq!(number(&mut other.conn, "SELECT count(*) FROM `hidden-é`"), 1);
    run(&mut other.conn, "DROP TABLE `hidden-é`");
}

#[test]
fn prune_sees_past_no_temporary_table_and_keeps_what_history_refers_to() {
    let conn = &mut fixture().conn;
    Locations::intern_all(conn, &["A", "B"].map(place)).unwrap();
    run(
        conn,
        &format!("CREATE TABLE visit {CASCADING} WITH SYSTEM VERSIONING; INSERT INTO visit VALUES (1)"),
    );
    run(conn, "CREATE TEMPORARY TABLE visit (location_id INTEGER)");
    assert_fails_with(Locations::prune(conn), "a temporary table");
    run(conn, "DROP TEMPORARY TABLE visit; DELETE FROM visit");
    assert_eq!((Locations::prune(conn), cities(conn)), (Ok(1), vec!["A".to_owned()]));
}

#[test]
fn prune_passes_over_a_row_whose_index_entry_is_held() {
    let mut fixture = fixture();
    let (holder, pruner) = (&mut fixture.database.connect(), &mut fixture.conn);
    Locations::intern_all(pruner, &["A", "B"].map(place)).unwrap();
    run(
        holder,
        "BEGIN; SELECT id FROM location WHERE (city, region, longitude, latitude) = ('B', '', 19.93658, -50.06143) LOCK IN SHARE MODE",
    );
    assert_eq!((Locations::prune(pruner), cities(pruner)), (Ok(1), vec!["B".to_owned()]));
    run(holder, "ROLLBACK");
}

#[test]
fn snapshot_isolation_stays_on_and_still_guards_the_callers_update() {
    let mut fixture = fixture();
    let (late, early) = (&mut fixture.database.connect(), &mut fixture.conn);
    run(late, "SET innodb_snapshot_isolation = ON");
    shop(1, "A").insert(late).unwrap();
    assert!(shop(1, "B").insert(late).is_err());
    assert_eq!(number(late, "SELECT @@innodb_snapshot_isolation"), 1);
    let outcome = late.transaction(|late| {
        assert_eq!(cities(late), ["A"]);
        shop(1, "early").update(early)?;
        shop(1, "late").update(late)
    });
    assert!(outcome.is_err());
    assert_eq!(cities(early), ["A", "early"]);
}

diesel::table! {
    event (id) { id -> Integer, stamp -> Timestamp, moment -> Nullable<Datetime>, day -> Nullable<Date> }
}

#[value_object]
struct Stamp(NaiveDateTime);

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = event)]
struct Event {
    id: i32,
    stamp: Stamp,
    moment: Option<NaiveDateTime>,
    day: Option<NaiveDate>,
}

fn at(text: &str) -> NaiveDateTime {
    text.parse().unwrap()
}

fn event() -> Event {
    let last = at("9999-12-31T23:59:59.999999");
    Event {
        id: 1,
        stamp: Stamp::new(at("2038-01-19T03:14:07.999999")),
        moment: Some(last),
        day: Some(last.date()),
    }
}

#[test]
fn a_date_that_the_server_would_change_is_refused() {
    let conn = &mut fixture_with(&Event::create_table_sql(DIALECT).unwrap()).conn;
    event().insert(conn).unwrap();
    for stamp in
        ["2040-01-01T00:00:00", "2038-01-19T03:14:08", "1969-12-31T23:59:59"].map(|text| Stamp::new(at(text)))
    {
        assert_eq!(faults(Event { stamp: stamp.clone(), ..event() }.update(conn)), ["stamp:range"]);
        assert_eq!(
            faults(diesel::update(event::table).set(event::stamp.eq(stamp)).execute(conn)),
            [":range"]
        );
    }
    for moment in ["+10000-01-01T00:00:00", "+67576-01-01T00:00:00", "2016-12-31T23:59:60"].map(at) {
        assert_eq!(faults(Event { moment: Some(moment), ..event() }.update(conn)), ["moment:range"]);
    }
    assert_eq!(
        faults(Event { day: NaiveDate::from_ymd_opt(10_000, 1, 1), ..event() }.update(conn)),
        ["day:range"]
    );
    assert_eq!(Event::query().first(conn), Ok(event()));
}

#[test]
fn a_generated_timestamp_column_does_not_update_itself() {
    let old_default = "SET explicit_defaults_for_timestamp = OFF;".to_owned();
    let conn = &mut fixture_with(&(old_default + &Event::create_table_sql(DIALECT).unwrap())).conn;
    crate::storage::assert_matches(Event::check_schema(conn));
    event().insert(conn).unwrap();
    run(conn, "UPDATE event SET day = NULL");
    assert_eq!(Event::query().first(conn), Ok(Event { day: None, ..event() }));
}

#[test]
fn a_lax_sql_mode_cuts_nothing() {
    #[derive(Record)]
    #[record(table = word)]
    struct Word {
        id: i32,
        spelling: String,
    }
    let conn = &mut fixture().conn;
    run(conn, "SET sql_mode = ''; INSERT INTO word VALUES (1, 'short')");
    let long = |id| Word { id, spelling: "much too long".into() };
    assert!(long(1).update(conn).is_err() && long(2).insert(conn).is_err());
    assert!(Word::insert_all(conn, &[long(2), long(3)]).is_err());
    assert_eq!(word::table.select(word::spelling).load::<String>(conn).unwrap(), ["short"]);
}

#[test]
fn a_key_from_another_database_refers_to_the_table_that_queries_use() {
    diesel::table! { #[sql_name = "parcel"] vo_other_schema.far (id) { id -> Integer, location_id -> Integer } }
    diesel::allow_tables_to_appear_in_same_query!(far, location);

    #[derive(Record)]
    #[record(table = far)]
    struct Far {
        #[record(separate = Locations)]
        location: Location,
    }
    let (mut fixture, other) = (fixture(), fixture());
    let (conn, schema) = (&mut fixture.conn, other.database.name());
    run(conn, &format!("DROP TABLE {schema}.parcel"));
    run(conn, &Far::create_table_sql(DIALECT).unwrap().replace("vo_other_schema", schema));
    Locations::intern(conn, &place("A")).unwrap();
    run(conn, &format!("INSERT INTO {schema}.parcel VALUES (1, 1)"));
    assert_eq!(Locations::prune(conn), Ok(0));
    run(conn, &format!("DROP TABLE {schema}.parcel"));
}

#[test]
fn a_document_in_latin_1_is_filtered_like_any_other() {
    #[derive(Record)]
    #[record(table = document)]
    struct Stored {
        #[record(json)]
        as_text: serde_json::Value,
    }
    let (conn, value) = (&mut fixture().conn, serde_json::json!({"größe": "é"}));
    run(conn, "ALTER TABLE document MODIFY as_text TEXT CHARACTER SET latin1");
    Stored { as_text: value.clone() }.insert(conn).unwrap();
    let found =
        document::table.filter(Stored::as_text().eq(value)).select(document::as_text.text_at("größe"));
    assert_eq!(found.first(conn), Ok(Some("é".to_owned())));
}

#[test]
fn a_key_is_found_as_python_escapes_it_and_one_that_cannot_be_is_refused() {
    let conn = &mut fixture().conn;
    let escaped = r#"{"gr\u00f6\u00dfe \ud83e\udd80": 7, "-a": 1}"#;
    diesel::insert_into(document::table).values(document::as_text.eq(escaped)).execute(conn).unwrap();
    let mut at = |path| document::table.select(document::as_text.integer_at(path)).first::<Option<i64>>(conn);
    assert_eq!(at("größe 🦀"), Ok(Some(7)));
    assert_fails_with(at("-a"), "starts with `-`");
}
