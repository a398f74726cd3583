//! `numbered`, `via` and `present`.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use uuid::Uuid;
use vo_core::types::Currency;
use vo_core::{Error, Violation, value_object};
use vo_diesel::prelude::*;
use vo_diesel::{AsText, Convert};

use super::{Fixture, assert_fails_with, by_backend, faults, findings, fixture_with, run, stored};
use crate::DIALECT;

#[value_object]
#[derive(Copy)]
pub enum Status {
    Draft,
    Sent,
    Paid,
    Void,
}

#[value_object]
#[derive(Copy)]
pub enum Urgency {
    Normal,
    Urgent,
}

#[value_object]
#[derive(Copy)]
pub struct TicketId(Uuid);

pub struct YesNo;

impl Convert<Urgency> for YesNo {
    type Stored = String;

    fn store(value: &Urgency) -> Result<String, Error> {
        Ok(if *value == Urgency::Urgent { "Y" } else { "N" }.to_owned())
    }

    fn load(stored: String) -> Result<Urgency, Error> {
        match stored.to_uppercase().as_str() {
            "Y" => Ok(Urgency::Urgent),
            "N" => Ok(Urgency::Normal),
            _ => Err(Violation::new("yes_no", "must be Y or N").into()),
        }
    }
}

/// NULL, or any number but 1, is normal.
struct OneOrNull;

impl Convert<Urgency> for OneOrNull {
    type Stored = Option<u8>;

    fn store(value: &Urgency) -> Result<Option<u8>, Error> {
        Ok((*value == Urgency::Urgent).then_some(1))
    }

    fn load(stored: Option<u8>) -> Result<Urgency, Error> {
        Ok(if stored == Some(1) { Urgency::Urgent } else { Urgency::Normal })
    }
}

#[value_object]
pub struct Clock {
    #[value(validate(range(..24)))]
    hour: u8,
    minute: u8,
}

/// Minutes since midnight.
struct AsClock;

impl Convert<u16> for AsClock {
    type Stored = Clock;

    fn store(minutes: &u16) -> Result<Clock, Error> {
        Clock::try_new(u8::try_from(minutes / 60).unwrap_or(u8::MAX), (minutes % 60) as u8)
    }

    fn load(clock: Clock) -> Result<u16, Error> {
        Ok(u16::from(clock.hour()) * 60 + u16::from(clock.minute()))
    }
}

/// It has neither `Clone` nor `PartialEq`, and its keys have no order.
#[derive(Serialize, Deserialize)]
struct Flags(HashMap<String, bool>);

struct AsFlags;

impl Convert<Vec<String>> for AsFlags {
    type Stored = Flags;

    fn store(tags: &Vec<String>) -> Result<Flags, Error> {
        Ok(Flags(tags.iter().map(|tag| (tag.clone(), true)).collect()))
    }

    fn load(flags: Flags) -> Result<Vec<String>, Error> {
        let mut tags: Vec<_> =
            flags.0.into_iter().filter_map(|(tag, is_set)| is_set.then_some(tag)).collect();
        tags.sort();
        Ok(tags)
    }
}

diesel::table! {
    ticket (id) {
        #[max_length = 36]
        id -> Text,
        status -> SmallInt,
        earlier -> Nullable<Integer>,
        urgent -> Nullable<Text>,
        paged -> Nullable<Integer>,
        due_hour -> Nullable<Integer>,
        due_minute -> Nullable<Integer>,
        tags -> Text,
        currency -> Nullable<Integer>,
    }
}

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = ticket)]
struct Ticket {
    #[record(via = AsText)]
    id: TicketId,
    #[record(numbered(Draft = 0, Sent = 1, Paid = 5, Void = -1))]
    status: Status,
    #[record(numbered(Void = -1, Draft = 0, Sent = 1, Paid = 5))]
    earlier: Option<Status>,
    #[record(via = YesNo)]
    urgent: Option<Urgency>,
    #[record(via = OneOrNull)]
    paged: Urgency,
    #[record(via = AsClock, composite(hour, minute))]
    due: Option<u16>,
    #[record(via = AsFlags, json)]
    tags: Vec<String>,
    #[record(numbered(USD = 840, EUR = 978, ..))]
    currency: Option<Currency>,
}

fn tickets() -> Fixture {
    fixture_with(
        "CREATE TABLE ticket (id CHAR(36) PRIMARY KEY, status SMALLINT NOT NULL, earlier INTEGER, urgent CHAR(1), paged INTEGER,
            due_hour INTEGER, due_minute INTEGER, tags TEXT NOT NULL, currency INTEGER)",
    )
}

fn plain(id: u128) -> Ticket {
    let id = TicketId::new(Uuid::from_u128(id));
    Ticket {
        id,
        status: Status::Void,
        earlier: None,
        urgent: None,
        paged: Urgency::Normal,
        due: None,
        tags: vec![],
        currency: None,
    }
}

fn busy(id: u128) -> Ticket {
    let (status, urgent, tags) =
        (Status::Paid, Urgency::Urgent, ["a", "b", "c", "d"].map(String::from).to_vec());
    Ticket {
        status,
        earlier: Some(status),
        urgent: Some(urgent),
        paged: urgent,
        due: Some(615),
        tags,
        currency: Some(Currency::EUR),
        ..plain(id)
    }
}

#[test]
fn converted_values_are_written_loaded_filtered_and_set() {
    let conn = &mut tickets().conn;
    let all = [plain(1), busy(0xAB)];
    Ticket::insert_all(conn, &all).unwrap();
    assert_eq!(
        stored(
            conn,
            &["id", "status", "urgent", "paged", "due_hour", "due_minute", "currency"],
            "ticket ORDER BY id"
        ),
        "00000000-0000-0000-0000-000000000001 -1 - - - - -|00000000-0000-0000-0000-0000000000ab 5 Y 1 10 15 978"
    );
    assert_eq!(Ticket::find(conn, all[1].id).unwrap(), all[1]);
    assert_eq!(findings(&Ticket::audit(conn).unwrap()), [""; 0]);

    let by_each = Ticket::status()
        .eq(Status::Paid)
        .and(Ticket::urgent().eq(Urgency::Urgent))
        .and(Ticket::due().eq(615));
    assert_eq!(
        Ticket::query().filter(by_each.and(Ticket::tags().eq(&all[1].tags))).load(conn).unwrap(),
        all[1..]
    );
    for record in &all {
        assert_eq!(Ticket::query().filter(Ticket::paged().eq(record.paged)).first(conn).as_ref(), Ok(record));
    }
    assert_eq!(Ticket::query().filter(Ticket::status().eq(Ticket::earlier())).load(conn).unwrap(), all[1..]);
    assert_fails_with(
        Ticket::query().filter(Ticket::urgent().eq(Ticket::paged())).load(conn),
        "stored in different forms",
    );

    diesel::update(ticket::table)
        .set((Ticket::status().set(Status::Sent), Ticket::due().set_null()))
        .execute(conn)
        .unwrap();
    let alone = ticket::table.order(ticket::id).select((
        Ticket::id(),
        Ticket::status(),
        Ticket::due(),
        Ticket::paged(),
    ));
    assert_eq!(
        alone.load(conn),
        Ok(all.map(|record| (record.id, Status::Sent, None::<u16>, record.paged)).to_vec())
    );
}

#[test]
fn a_value_with_no_stored_form_is_refused() {
    let conn = &mut tickets().conn;
    assert_fails_with(
        Ticket { currency: Some(Currency::JPY), ..plain(1) }.insert(conn),
        "ticket.currency: must be one of USD, EUR",
    );
    assert_eq!(faults(Ticket { due: Some(24 * 60), ..plain(1) }.insert(conn)), ["due_hour:range"]);
    assert_eq!(faults(Ticket::query().filter(Ticket::due().eq(24 * 60)).load(conn)), ["due_hour:range"]);
    assert_eq!(ticket::table.count().get_result(conn), Ok(0));

    assert_eq!(AsText::store(&f64::NAN).unwrap_err().violations()[0].code(), "round_trip");
}

#[test]
fn what_does_not_convert_names_its_column_and_other_forms_are_repaired() {
    let conn = &mut tickets().conn;
    Ticket::insert_all(conn, &[plain(1), plain(2), plain(0xA)]).unwrap();
    run(conn, "UPDATE ticket SET status = 3, urgent = '?', due_hour = 24, due_minute = 0 WHERE id LIKE '%1'");
    run(
        conn,
        r#"UPDATE ticket SET urgent = 'y', paged = 0, due_hour = 1, due_minute = 75, tags = '{"a": false}' WHERE id LIKE '%2'"#,
    );
    run(conn, "UPDATE ticket SET id = upper(id)");
    assert_eq!(faults(Ticket::find(conn, plain(1).id)), ["status:one_of", "urgent:yes_no", "due_hour:range"]);
    assert_fails_with(
        ticket::table.select(Ticket::status()).load::<Status>(conn),
        "ticket.status: must be one of 0, 1, 5, -1",
    );

    let report = Ticket::repair(conn).unwrap();
    assert_eq!((report.repaired(), report.invalid(), report.non_canonical()), (4, 3, 1));
    assert!(findings(&report)[3].ends_with("other rows may point at this key"), "{report:?}");
    assert_eq!(
        stored(conn, &["urgent", "paged", "due_hour", "due_minute", "tags"], "ticket WHERE id LIKE '%2'"),
        "Y - 2 15 {}"
    );
}

#[test]
fn the_ddl_checks_the_stored_form() {
    let conn = &mut fixture_with(&Ticket::create_table_sql(DIALECT).unwrap()).conn;
    super::assert_matches(Ticket::check_schema(conn));
    Ticket::insert_all(conn, &[plain(1), busy(2)]).unwrap();
    for (change, check) in [
        ("status = 2", "status_one_of"),
        ("due_hour = 24, due_minute = 0", "due_hour_range"),
        ("paged = 256", "paged_type"),
    ] {
        assert_fails_with(diesel::sql_query(format!("UPDATE ticket SET {change}")).execute(conn), check);
    }
}

#[value_object]
pub struct Rule {
    status: Status,
    urgency: Urgency,
}

#[value_object]
pub struct Notes {
    text: Option<String>,
    urgency: Option<Urgency>,
}

#[value_object]
pub struct Stop {
    number: i32,
    notes: Option<Notes>,
}

diesel::table! { routing (id) { id -> Integer, status -> Integer, level -> Integer } }
diesel::table! {
    parcel (id) {
        id -> Integer,
        rule_id -> Integer,
        has_notes -> Bool,
        notes_text -> Nullable<Text>,
        notes_urgency -> Nullable<Text>,
        stop_number -> Nullable<Integer>,
        stop_has_notes -> Nullable<Bool>,
        stop_notes_text -> Nullable<Text>,
        stop_notes_urgency -> Nullable<Text>,
    }
}
diesel::allow_tables_to_appear_in_same_query!(routing, parcel);

#[derive(ValueTable)]
#[value_table(
    table = routing,
    value = Rule,
    columns(status as numbered(Draft = 0, Sent = 1, Paid = 5, Void = -1), urgency = level as numbered(Normal = 1, Urgent = 9))
)]
struct Rules;

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = parcel)]
struct Parcel {
    id: i32,
    #[record(separate = Rules)]
    rule: Rule,
    #[record(composite(text, urgency as via(YesNo)), present = has_notes)]
    notes: Option<Notes>,
    #[record(composite(number, notes(text, urgency as via(YesNo)) as present(stop_has_notes)))]
    stop: Option<Stop>,
}

fn parcels() -> [Parcel; 3] {
    let notes =
        [None, Some(Notes::new(None, None)), Some(Notes::new(Some("ring".into()), Some(Urgency::Urgent)))];
    let stops = [None, Some(Stop::new(1, None)), Some(Stop::new(2, notes[1].clone()))];
    [0, 1, 2].map(|at| Parcel {
        id: at.try_into().unwrap(),
        rule: Rule::new(Status::Paid, Urgency::Urgent),
        notes: notes[at].clone(),
        stop: stops[at].clone(),
    })
}

#[test]
fn a_flag_tells_an_absent_value_from_an_empty_one() {
    let conn = &mut fixture_with(
        &(Rules::create_table_sql(DIALECT).unwrap() + &Parcel::create_table_sql(DIALECT).unwrap()),
    )
    .conn;
    super::assert_matches(Parcel::check_schema(conn));
    let all = parcels();
    Parcel::insert_all(conn, &all).unwrap();
    assert_eq!(stored(conn, &["status", "level"], "routing"), "5 9");
    let flags = by_backend("0 -|1 -|1 Y", "false -|true -|true Y", "0 -|1 -|1 Y");
    assert_eq!(stored(conn, &["has_notes", "notes_urgency"], "parcel ORDER BY id"), flags);
    run(conn, "UPDATE parcel SET stop_has_notes = NULL WHERE id = 1");
    for record in &all {
        assert_eq!(
            Parcel::query().filter(Parcel::notes().eq(&record.notes)).load(conn).unwrap(),
            std::slice::from_ref(record)
        );
        assert_eq!(
            Parcel::query().filter(Parcel::stop().eq(&record.stop)).load(conn).unwrap(),
            std::slice::from_ref(record)
        );
    }
    let hidden = diesel::sql_query("UPDATE parcel SET has_notes = FALSE").execute(conn);
    assert_fails_with(hidden, "parcel_notes_all_or_none");
    diesel::update(parcel::table).set(Parcel::notes().set_null()).execute(conn).unwrap();
    assert_eq!(parcel::table.select(Parcel::notes()).distinct().load(conn), Ok(vec![None::<Notes>]));
}

#[test]
fn parts_behind_a_false_flag_are_reported_and_kept() {
    let unchecked = "CREATE TABLE parcel (id INTEGER PRIMARY KEY, rule_id INTEGER, has_notes BOOLEAN, notes_text TEXT, notes_urgency TEXT,
        stop_number INTEGER, stop_has_notes BOOLEAN, stop_notes_text TEXT, stop_notes_urgency TEXT)";
    let conn = &mut fixture_with(&(Rules::create_table_sql(DIALECT).unwrap() + unchecked)).conn;
    Parcel::insert_all(conn, &parcels()).unwrap();
    run(
        conn,
        "UPDATE parcel SET has_notes = FALSE; UPDATE parcel SET has_notes = NULL, notes_text = 'x' WHERE id = 1",
    );
    assert_eq!(Parcel::find(conn, 2).unwrap().notes, None);
    let notes = parcel::table.filter(parcel::id.ne(1)).select(Parcel::notes()).distinct();
    assert_eq!(notes.load(conn), Ok(vec![None::<Notes>]));
    let found = findings(&Parcel::repair(conn).unwrap());
    assert_eq!(found[0], "1: parcel.has_notes: must not be NULL");
    assert!(found[1].ends_with("would drop the parts of a value that is marked absent"), "{found:?}");
    assert_eq!(stored(conn, &["notes_text"], "parcel WHERE id = 2"), "ring");
}
