//! Columns that the database owns, and keys with several parts.

use chrono::{NaiveDate, NaiveDateTime};
use diesel::backend::Backend;
use diesel::deserialize::{self, FromSql};
use diesel::sql_types::Text;
use vo_core::types::{Email, Money};
use vo_core::value_object;
use vo_diesel::prelude::*;

use super::money::money;
use super::{Fixture, by_backend, findings, fixture_with, run, serial, stored};
use crate::DIALECT;

/// Diesel can load it, and nothing else.
#[derive(Debug, PartialEq)]
struct Length(usize);

impl<DB: Backend> FromSql<Text, DB> for Length
where
    String: FromSql<Text, DB>,
{
    fn from_sql(raw: DB::RawValue<'_>) -> deserialize::Result<Self> {
        String::from_sql(raw).map(|text| Self(text.len()))
    }
}

diesel::table! {
    post (id) {
        id -> Integer,
        title -> Text,
        issued -> Date,
        fee -> Nullable<Numeric>,
        note -> Nullable<Text>,
        shouted -> Text,
        contact -> Nullable<Text>,
        changed_at -> Timestamp,
    }
}

#[derive(Record, Debug, PartialEq, Default)]
#[record(table = post)]
struct Post {
    id: Option<i32>,
    title: String,
    #[record(default)]
    issued: Option<NaiveDate>,
    #[record(default, money(USD))]
    fee: Option<Money>,
    note: Option<String>,
    #[record(read_only)]
    shouted: Option<Length>,
    #[record(read_only)]
    contact: Option<Email>,
    #[record(read_only)]
    changed_at: Option<NaiveDateTime>,
    #[record(skip)]
    selected: bool,
}

fn posts() -> Fixture {
    let stamps = by_backend(
        "); CREATE TRIGGER stamp AFTER UPDATE OF title ON post BEGIN UPDATE post SET changed_at = CURRENT_TIMESTAMP WHERE id = new.id; END",
        "); CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN new.changed_at = now(); RETURN new; END';
            CREATE TRIGGER stamp BEFORE UPDATE ON post FOR EACH ROW EXECUTE FUNCTION stamp()",
        " ON UPDATE CURRENT_TIMESTAMP)",
    );
    fixture_with(&format!(
        "CREATE TABLE post ({}, title VARCHAR(20) NOT NULL, issued DATE NOT NULL DEFAULT '2001-02-03', fee NUMERIC(6, 2) DEFAULT 0.5,
            note VARCHAR(9) DEFAULT 'none', shouted VARCHAR(20) GENERATED ALWAYS AS (upper(title)) STORED,
            contact VARCHAR(20) DEFAULT 'Ed@Example.com', changed_at TIMESTAMP NOT NULL DEFAULT '2001-01-01 00:00:00' {stamps}",
        serial()
    ))
}

fn titled(title: &str) -> Post {
    Post { title: title.into(), ..Post::default() }
}

#[test]
fn none_leaves_a_default_to_the_database_and_no_other_column() {
    let conn = &mut posts().conn;
    let dated = Post { issued: NaiveDate::from_ymd_opt(2020, 1, 1), ..titled("b") };
    let paid = Post { fee: Some(money("2.25 USD")), contact: "x@example.com".parse().ok(), ..titled("c") };
    titled("a").insert(conn).unwrap();
    assert_eq!(Post::insert_all(conn, [&dated, &paid, &titled("d")]), Ok(3));
    let last = titled("e");
    let row = last.to_row(conn).unwrap();
    diesel::insert_into(post::table).values(row).execute(conn).unwrap();
    let rest = "- Ed@Example.com";
    assert_eq!(
        stored(
            conn,
            &["shouted", "issued", "CAST(fee * 100 AS INTEGER)", "note", "contact"],
            "post ORDER BY id"
        ),
        format!(
            "A 2001-02-03 50 {rest}|B 2020-01-01 50 {rest}|C 2001-02-03 225 {rest}|D 2001-02-03 50 {rest}|E 2001-02-03 50 {rest}"
        )
    );

    Post { id: Some(2), ..titled("bb") }.update(conn).unwrap();
    assert_eq!(Post::find(conn, 2).unwrap().issued, dated.issued);
    diesel::update(post::table.find(2)).set(Post::fee().set_null()).execute(conn).unwrap();
    assert_eq!(
        post::table.filter(Post::fee().is_null()).select(Post::shouted()).load(conn),
        Ok(vec![Some(Length(2))])
    );
}

#[test]
fn save_reads_back_what_the_database_filled_in_and_lets_it_stamp_updates() {
    let conn = &mut posts().conn;
    let mut record = Post { selected: true, ..titled("abc") };
    record.save(conn).unwrap();
    let (issued, first_stamp) = (NaiveDate::from_ymd_opt(2001, 2, 3), record.changed_at.unwrap());
    assert_eq!(
        (record.id, record.issued, record.fee, &record.shouted),
        (Some(1), issued, Some(money("0.50 USD")), &Some(Length(3)))
    );

    record.title += "d";
    record.save(conn).unwrap();
    assert!(record.changed_at.unwrap() > first_stamp && record.selected && record.shouted == Some(Length(4)));
    assert_eq!(Post::find(conn, 1).unwrap(), Post { selected: false, ..record });
}

#[test]
fn a_save_that_cannot_read_back_changes_nothing() {
    let conn = &mut posts().conn;
    titled("a").insert(conn).unwrap();
    run(conn, "UPDATE post SET contact = 'nobody'");
    let mut record = Post { id: Some(1), ..titled("b") };
    assert_eq!(super::faults(record.save(conn)), ["contact:at_sign"]);
    assert_eq!((record.issued, stored(conn, &["title"], "post")), (None, "a".to_owned()));
}

#[test]
fn a_read_only_value_is_audited_and_never_repaired() {
    let conn = &mut posts().conn;
    titled("a").insert(conn).unwrap();
    let found = findings(&Post::repair(conn).unwrap());
    assert_eq!(found, ["1: post.contact: is not in canonical form, and stays so: the field is read-only"]);
    assert!(Post::create_table_sql(DIALECT).unwrap().contains("its default or its expression"));
}

#[value_object]
pub struct Berth {
    #[value(normalize(uppercase), validate(len(1..=3)))]
    deck: String,
    number: u8,
}

diesel::table! { cabin (ship, deck, number) { ship -> Integer, deck -> Text, number -> Integer, guest -> Text } }

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = cabin)]
struct Cabin {
    #[record(key)]
    ship: i32,
    #[record(key, composite(deck, number), prefix = "")]
    berth: Berth,
    guest: String,
}

#[test]
fn a_value_with_parts_is_a_key() {
    let conn = &mut fixture_with(&Cabin::create_table_sql(DIALECT).unwrap()).conn;
    super::assert_matches(Cabin::check_schema(conn));
    let cabin = |deck, number, guest: &str| Cabin {
        ship: 7,
        berth: Berth::try_new(deck, number).unwrap(),
        guest: guest.into(),
    };
    let key = cabin("a", 1, "Ada").insert(conn).unwrap();
    assert_eq!(key, (7, Berth::try_new("A", 1).unwrap()));
    Cabin::upsert_all(conn, &[cabin("a", 2, "Bob"), cabin("b", 1, "Cy"), cabin("a", 1, "Di")]).unwrap();
    cabin("a", 2, "Ed").update(conn).unwrap();
    cabin("b", 1, "").delete(conn).unwrap();
    assert_eq!(Cabin::lock(conn, key).unwrap(), cabin("a", 1, "Di"));
    run(conn, "INSERT INTO cabin VALUES (7, 'c', 3, 'Flo')");
    let found = findings(&Cabin::repair(conn).unwrap());
    assert_eq!(
        found,
        [
            "7, c, 3: cabin.(deck, number): is not in canonical form, and stays so: other rows may point at this key"
        ]
    );
    assert_eq!(stored(conn, &["guest"], "cabin ORDER BY deck, number"), "Di|Ed|Flo");
}
