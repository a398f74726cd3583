//! Values in a table of their own.

use std::sync::{Arc, Mutex};

use diesel::connection::InstrumentationEvent;
use vo_core::value_object;
use vo_diesel::prelude::*;

use super::model::{Locations, Note, Notes, ShopRecord, Trip, cities, place, shop, shops};
use super::{faults, fixture, fixture_with, run, run_unchecked};
use crate::schema::{location, note, shop, trip, word};

#[test]
fn equal_values_share_a_row_and_a_change_never_edits_it() {
    let conn = &mut fixture().conn;
    let (first, mut second) = (shop(1, "Kraków"), shop(2, " Krako\u{301}w"));
    first.insert(conn).unwrap();
    second.insert(conn).unwrap();
    assert_eq!(cities(conn), ["Kraków"]);

    second.location = Some(place("Zürich"));
    second.update(conn).unwrap();
    assert_eq!(shops(conn), Ok(vec![first, second]));
    assert_eq!(cities(conn), ["Kraków", "Zürich"]);
}

#[test]
fn two_fields_use_one_table_and_load_in_one_query() {
    let conn = &mut fixture().conn;
    let note = Some(Note::new(None, Some("by train".into())));
    let trips = [
        Trip { id: Some(1), origin: place("A"), destination: Some(place("B")), note },
        Trip { id: Some(2), origin: place("B"), destination: None, note: None },
    ];
    Trip::insert_all(conn, &trips).unwrap();
    assert_eq!(cities(conn), ["A", "B"]);

    let queries = Arc::new(Mutex::new(0));
    let counter = Arc::clone(&queries);
    conn.set_instrumentation(move |event: InstrumentationEvent<'_>| {
        *counter.lock().unwrap() += usize::from(matches!(event, InstrumentationEvent::StartQuery { .. }));
    });
    assert_eq!(Trip::query().order(trip::id).load(conn).unwrap(), trips);
    assert_eq!(*queries.lock().unwrap(), 1);
}

#[test]
fn a_dangling_key_is_an_error_and_not_none() {
    let conn = &mut fixture().conn;
    shop(1, "").insert(conn).unwrap();
    run_unchecked(conn, "UPDATE shop SET location_id = 99");
    assert_eq!(
        shops(conn).unwrap_err().to_string(),
        "shop.location_id: points at row 99 of location, which is missing or empty"
    );
}

#[test]
fn a_corrupt_shared_row_names_its_own_table() {
    let conn = &mut fixture().conn;
    shop(1, "Oslo").insert(conn).unwrap();
    run(conn, "UPDATE location SET latitude = 200");
    assert_eq!(shops(conn).unwrap_err().to_string(), "location.latitude: must be between -90 and 90");
}

#[test]
fn interning_a_known_value_uses_up_no_id() {
    let conn = &mut fixture().conn;
    let first = Locations::intern(conn, &place("A")).unwrap();
    for _ in 0..3 {
        assert_eq!(Locations::intern(conn, &place("A")), Ok(first));
    }
    assert_eq!(Locations::intern(conn, &place("B")), Ok(first + 1));
}

#[test]
fn intern_all_takes_repeats_and_more_values_than_one_statement_binds() {
    let conn = &mut fixture().conn;
    let known = Locations::intern(conn, &place("city 5")).unwrap();
    let places: Vec<_> =
        (0..20_000).rev().map(|number| place(&format!("city {}", number % 17_000))).collect();
    let ids = Locations::intern_all(conn, &places).unwrap();

    let rows: std::collections::HashMap<i32, String> =
        location::table.select((location::id, location::city)).load(conn).unwrap().into_iter().collect();
    assert_eq!((rows.len(), ids.len(), ids[19_994]), (17_000, 20_000, known));
    assert!(ids.iter().zip(&places).all(|(id, place)| rows[id] == place.city()));
    assert_eq!(Locations::intern_all(conn, &places), Ok(ids));
    assert_eq!(Locations::intern_all(conn, &[]), Ok(vec![]));
}

#[test]
fn a_digest_keys_values_with_nulls_and_long_ones() {
    let conn = &mut fixture().conn;
    let long: String = std::iter::repeat_with(fastrand::alphanumeric).take(20_000).collect();
    let notes = [
        Note::new(None, None),
        Note::new(Some(String::new()), None),
        Note::new(None, Some(String::new())),
        Note::new(None, Some(long)),
    ];
    let ids = Notes::intern_all(conn, &notes).unwrap();
    assert_eq!(notes.each_ref().map(|note| Notes::intern(conn, note).unwrap()), *ids);
    assert_eq!(note::table.count().get_result(conn), Ok(4));

    // Present with nothing but NULLs is not absent.
    for note in notes.into_iter().map(Some).chain([None]) {
        let mut trip = Trip { id: None, origin: place("A"), destination: None, note };
        trip.id = Some(trip.insert(conn).unwrap());
        assert_eq!(Trip::query().filter(Trip::note().eq(&trip.note)).load(conn).unwrap(), [trip]);
    }
}

#[test]
fn a_binary_collation_keeps_lookalikes_apart() {
    let conn = &mut fixture().conn;
    let places = ["Malmö", "Malmo", "MALMO"].map(place);
    assert_eq!(Locations::intern_all(conn, &places).unwrap().len(), 3);
    assert_eq!(cities(conn), ["MALMO", "Malmo", "Malmö"]);
    let notes = ["a", "a "].map(|title| Note::new(Some(title.into()), None));
    assert_ne!(Notes::intern(conn, &notes[0]), Notes::intern(conn, &notes[1]));
}

#[value_object]
struct Word(String);

#[derive(ValueTable)]
#[value_table(table = word, value = Word, column = spelling)]
struct Words;

#[test]
fn a_lax_collation_never_makes_different_values_share_a_row() {
    let conn = &mut fixture().conn;
    Words::intern(conn, &Word::new("polish")).unwrap();
    assert_eq!(
        faults(Words::intern_all(conn, &[Word::new("new"), Word::new("Polish")])),
        ["spelling:collision"]
    );
    assert_eq!(word::table.select(word::spelling).load::<String>(conn).unwrap(), ["polish"]);
}

#[test]
fn a_value_too_long_for_its_column_is_not_cut() {
    let conn = &mut fixture().conn;
    let Err(diesel::result::Error::DatabaseError(kind, cause)) =
        Words::intern(conn, &Word::new("much too long"))
    else {
        panic!("the database should refuse it");
    };
    let is_too_long = cause.sqlstate().is_some_and(|state| state.to_string() == "22001");
    assert!(is_too_long || kind == diesel::result::DatabaseErrorKind::CheckViolation, "{cause:?}");
    assert_eq!(word::table.count().get_result(conn), Ok(0));
}

#[test]
fn a_field_can_be_pointed_elsewhere_alone() {
    let conn = &mut fixture().conn;
    ShopRecord::insert_all(conn, &[shop(1, "A"), shop(2, "B")]).unwrap();
    let moved = ShopRecord::location().set_interned(conn, place("C")).unwrap();
    diesel::update(shop::table.filter(ShopRecord::location().eq(place("A"))))
        .set(moved)
        .execute(conn)
        .unwrap();
    diesel::update(shop::table.filter(ShopRecord::location().ne(place("C"))))
        .set(ShopRecord::location().set_null())
        .execute(conn)
        .unwrap();
    assert_eq!(shops(conn), Ok(vec![shop(1, "C"), shop(2, "")]));
}

#[test]
fn prune_removes_the_rows_that_no_table_points_at() {
    let conn = &mut fixture().conn;
    shop(1, "shop").insert(conn).unwrap();
    Trip { id: None, origin: place("origin"), destination: Some(place("destination")), note: None }
        .insert(conn)
        .unwrap();
    let unused: Vec<_> = (0..1200).map(|number| place(&number.to_string())).collect();
    Locations::intern_all(conn, &unused).unwrap();
    assert_eq!((Locations::prune(conn), Locations::prune(conn)), (Ok(1200), Ok(0)));
    assert_eq!(cities(conn), ["destination", "origin", "shop"]);
}

#[test]
fn prune_refuses_a_table_with_no_foreign_key_to_it() {
    let conn = &mut fixture_with(&Locations::create_table_sql(crate::DIALECT).unwrap()).conn;
    Locations::intern(conn, &place("A")).unwrap();
    assert!(Locations::prune(conn).unwrap_err().to_string().starts_with("no foreign key refers to"));
    assert_eq!(cities(conn), ["A"]);
}

#[test]
fn nothing_needs_to_be_public() {
    #[derive(Record, Debug, PartialEq)]
    #[record(table = crate::schema::post)]
    struct Post {
        author: String,
        #[record(separate = Words, column = shop_id)]
        word: Word,
    }
    let tables =
        Words::create_table_sql(Dialect::Sqlite).unwrap() + &Post::create_table_sql(Dialect::Sqlite).unwrap();
    assert!(tables.contains(r#"FOREIGN KEY ("shop_id") REFERENCES "word" ("id")"#), "{tables}");
}
