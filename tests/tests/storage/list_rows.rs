//! Lists in tables whose rows mean more than the mapping knows.

use std::collections::BTreeSet;

use diesel::result::{DatabaseErrorKind, Error};
use vo_core::value_object;
use vo_diesel::prelude::*;
use vo_tests::random::for_seeds;

use super::{Fixture, by_backend, fixture_with, mismatches, number, run, serial, stored};

#[value_object]
#[derive(PartialOrd, Ord)]
pub struct Stock {
    sku: String,
    units: i32,
}

diesel::table! { shelf (code) { #[max_length = 9] code -> Text } }
diesel::table! {
    stock (id) { id -> Integer, shelf -> Text, place -> Integer, #[max_length = 9] sku -> Text, units -> Integer }
}

#[derive(ValueList)]
#[value_list(table = stock, value = Stock, owner = shelf, position = place, columns(sku, units), match_by(sku))]
struct InOrder;

#[derive(ValueList)]
#[value_list(table = stock, value = Stock, owner = shelf, columns(sku, units), match_by(sku))]
struct InAnyOrder;

#[derive(Record, Debug, PartialEq)]
#[record(table = shelf)]
struct Shelf {
    #[record(key)]
    code: String,
    #[record(list = InOrder)]
    stock: Vec<Stock>,
}

#[derive(Record, Debug, PartialEq)]
#[record(table = shelf)]
struct Heap {
    #[record(key)]
    code: String,
    #[record(list = InAnyOrder)]
    stock: BTreeSet<Stock>,
}

/// `code` is the type of the key, and `more` ends the table of the items.
fn shelves(code: &str, more: &str) -> Fixture {
    let id = by_backend("id INTEGER PRIMARY KEY AUTOINCREMENT", serial(), serial());
    let loose = "CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false);";
    fixture_with(&format!(
        "{} CREATE TABLE shelf (code {code} NOT NULL PRIMARY KEY);
        CREATE TABLE stock ({id}, shelf {code} NOT NULL, place INTEGER, sku VARCHAR(9) NOT NULL, units INTEGER NOT NULL,
            note VARCHAR(9){more})",
        by_backend("", loose, "")
    ))
}

/// From words such as `a3`.
fn items<C: FromIterator<Stock>>(words: &str) -> C {
    words.split_whitespace().map(|word| Stock::new(&word[..1], word[1..].parse().unwrap())).collect()
}

fn shelf(code: &str, words: &str) -> Shelf {
    Shelf { code: code.into(), stock: items(words) }
}

#[test]
fn a_changed_item_stays_in_the_row_that_it_is_matched_by() {
    let conn = &mut shelves("VARCHAR(9)", "").conn;
    shelf("S", "a1 b2 c1").insert(conn).unwrap();
    run(conn, "UPDATE stock SET note = sku");
    let mut after = |words: &str| {
        shelf("S", words).update(conn).unwrap();
        assert_eq!(Shelf::query().fetch(conn).unwrap(), [shelf("S", words)]);
        stored(conn, &["id", "sku", "note"], "stock ORDER BY place")
    };
    assert_eq!(after("b1 c1"), "2 b b|3 c c");
    assert_eq!(after("c5 b6"), "3 c c|2 b b");
    assert_eq!(after("d5 b6"), "4 d -|2 b b");
    assert_eq!(after("b7 b6"), "5 b -|2 b b");
    assert_eq!(after("b6"), "2 b b");

    Heap { code: "S".into(), stock: items("a6 b9") }.update(conn).unwrap();
    assert_eq!(stored(conn, &["id", "sku", "units", "note"], "stock ORDER BY id"), "2 b 9 b|6 a 6 -");
}

#[test]
fn a_unique_index_on_what_items_are_matched_by_holds_throughout() {
    let conn = &mut shelves("VARCHAR(9)", ", UNIQUE (shelf, sku), UNIQUE (shelf, place)").conn;
    for_seeds(60, |rng| {
        let mut skus = ["a", "b", "c", "d", "e"];
        rng.shuffle(&mut skus);
        let stock = skus[..rng.usize(..=5)].iter().map(|&sku| Stock::new(sku, rng.i32(1..3))).collect();
        let record = Shelf { code: "S".into(), stock };
        Shelf::upsert_all(conn, [&record]).unwrap();
        assert_eq!(Shelf::query().fetch(conn).unwrap(), [record]);
    });
}

#[test]
fn keys_that_the_table_takes_for_one_do_not_mix_their_lists() {
    let loose = by_backend(
        "TEXT COLLATE NOCASE",
        "TEXT COLLATE loose",
        "VARCHAR(9) CHARSET utf8mb4 COLLATE utf8mb4_general_ci",
    );
    let conn = &mut shelves(loose, "").conn;
    // Far enough apart to be in different statements.
    let between = (0..3000).map(|number| shelf(&number.to_string(), ""));
    let all: Vec<_> = [shelf("D", "y1")].into_iter().chain(between).chain([shelf("d", "z1")]).collect();
    let outcome = Shelf::upsert_all(conn, &all);
    assert!(
        matches!(outcome, Err(Error::DatabaseError(DatabaseErrorKind::UniqueViolation, _))),
        "{outcome:?}"
    );
    assert_eq!(number(conn, "SELECT count(*) FROM stock"), 0);

    Shelf::upsert_all(conn, &all[..2]).unwrap();
    Shelf::upsert_all(conn, &all[3000..]).unwrap();
    assert_eq!(stored(conn, &["sku"], "stock"), "z");
}

#[test]
fn a_check_that_refuses_the_first_position_is_reported() {
    for (least, is_refused) in [(0, false), (1, true)] {
        let conn = &mut shelves("VARCHAR(9)", &format!(", CHECK (place >= {least})")).conn;
        let found = mismatches(Shelf::check_schema(conn));
        assert_eq!(found.contains(&"!tight_check stock.place".to_owned()), is_refused, "{found:?}");
        assert_eq!(shelf("S", "a1").insert(conn).is_err(), is_refused);
    }
}
