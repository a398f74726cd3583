//! `save`, `find`, `lock`, `delete`, `upsert_all` and versions.

use std::sync::mpsc;
use std::time::Duration;

use diesel::result::{DatabaseErrorKind, Error};
use vo_core::types::{Location, Money};
use vo_core::value_object;
use vo_diesel::is_stale;
use vo_diesel::prelude::*;

use super::model::{Locations, cities, place};
use super::money::money;
use super::{Fixture, assert_fails_with, by_backend, fixture, run, serial, stored};
use crate::schema::location;

#[value_object]
#[derive(Copy)]
pub struct PurseId(i32);

diesel::table! {
    purse (id) { id -> Integer, owner -> Text, balance -> Numeric, branch_id -> Nullable<Integer>, revision -> SmallInt }
}
diesel::allow_tables_to_appear_in_same_query!(purse, location);

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = purse)]
pub struct Purse {
    pub id: Option<PurseId>,
    #[record(via = vo_diesel::AsText)]
    pub owner: vo_core::types::Email,
    #[record(money(EUR))]
    pub balance: Money,
    #[record(separate = Locations)]
    pub branch: Option<Location>,
    #[record(version)]
    pub revision: u8,
}

/// The same table, with no version.
#[derive(Record, Debug, PartialEq)]
#[record(table = purse)]
struct Owner {
    id: i32,
    owner: String,
}

pub fn purses() -> Fixture {
    let mut fixture = fixture();
    let unique = by_backend("UNIQUE ON CONFLICT REPLACE", "UNIQUE", "UNIQUE");
    let columns = format!(
        "owner VARCHAR(40) NOT NULL {unique}, balance NUMERIC(10, 2) NOT NULL DEFAULT 0, branch_id INTEGER, revision SMALLINT NOT NULL DEFAULT 0"
    );
    run(&mut fixture.conn, &format!("CREATE TABLE purse ({}, {columns})", serial()));
    fixture
}

pub fn purse(id: Option<i32>, owner: &str) -> Purse {
    let owner = format!("{owner}@example.com").parse().unwrap();
    Purse {
        id: id.map(PurseId::new),
        owner,
        balance: money("0 EUR"),
        branch: Some(place("Oslo")),
        revision: 0,
    }
}

#[test]
fn a_record_is_saved_found_and_deleted() {
    let conn = &mut purses().conn;
    let mut record = purse(None, "ada");
    assert_fails_with(record.delete(conn), "a record whose key is `None` cannot be deleted");
    record.save(conn).unwrap();
    let id = record.id.unwrap();
    record.branch = Some(place("Bergen"));
    record.save(conn).unwrap();
    assert_eq!((record.id, record.revision), (Some(id), 1));
    assert_eq!(Purse::find(conn, id).as_ref(), Ok(&record));
    assert_eq!(conn.transaction(|conn| Purse::lock(conn, id)).as_ref(), Ok(&record));

    record.delete(conn).unwrap();
    assert_eq!([Purse::find(conn, id), Purse::lock(conn, id)], [Err(Error::NotFound), Err(Error::NotFound)]);
    let outcomes = [
        record.update(conn),
        record.delete(conn),
        record.save(conn),
        Owner { id: 1, owner: String::new() }.delete(conn),
    ];
    assert!(outcomes.iter().all(|outcome| *outcome == Err(Error::NotFound)), "{outcomes:?}");
}

#[test]
fn a_stale_record_changes_nothing() {
    let conn = &mut purses().conn;
    let mut stale = purse(None, "ada");
    stale.save(conn).unwrap();
    stale.update(conn).unwrap();
    stale.branch = Some(place("Bergen"));
    let before = stale.clone();
    for outcome in [stale.update(conn), stale.save(conn), stale.delete(conn)] {
        assert!(is_stale(outcome.as_ref().unwrap_err()));
        assert_fails_with(outcome, "the row of purse has changed since the record was loaded");
    }
    assert!(!is_stale(&Error::NotFound));
    assert_eq!(
        (stale, stored(conn, &["revision"], "purse"), cities(conn)),
        (before, "1".to_owned(), vec!["Oslo".to_owned()])
    );
}

#[test]
fn a_version_starts_again_after_the_last_that_its_field_holds() {
    let conn = &mut purses().conn;
    let mut record = Purse { revision: u8::MAX, ..purse(None, "ada") };
    record.save(conn).unwrap();
    record.save(conn).unwrap();
    assert_eq!(record.revision, 1);
}

#[test]
fn only_an_upsert_counts_the_version_up_unchecked() {
    let conn = &mut purses().conn;
    let record = Purse { revision: 7, ..purse(Some(1), "ada") };
    record.insert(conn).unwrap();
    let other = Purse { revision: 2, ..record };
    run(conn, "UPDATE purse SET owner = 'Ada@example.com'");
    assert_eq!(Purse::repair(conn).unwrap().repaired(), 1);
    diesel::update(purse::table).set(Purse::balance().set(money("1 EUR"))).execute(conn).unwrap();
    let row = other.to_row(conn).unwrap();
    diesel::update(purse::table).set(row).execute(conn).unwrap();
    assert_eq!(stored(conn, &["revision"], "purse"), "7");
    Purse::upsert_all(conn, [&other]).unwrap();
    assert_eq!(stored(conn, &["revision"], "purse"), "8");
}

#[test]
fn an_upsert_takes_any_number_and_the_last_of_each_key() {
    let conn = &mut purses().conn;
    let numbered = |ids: std::ops::Range<i32>, name: &str| {
        ids.map(|id| purse(Some(id), &format!("{name}{id}"))).collect::<Vec<_>>()
    };
    assert_eq!(Purse::upsert_all(conn, []), Ok(0));
    assert_eq!(Purse::upsert_all(conn, &numbered(10..1500, "a")), Ok(1490));
    let mut records =
        [vec![purse(None, "new")], numbered(1000..1400, "b"), numbered(1200..1400, "c")].concat();
    records[1].branch = None;
    assert_eq!(Purse::upsert_all(conn, &records), Ok(401));
    let shown =
        stored(conn, &["owner", "revision", "branch_id"], "purse WHERE id IN (999, 1000, 1200) ORDER BY id");
    assert_eq!(shown, "a999@example.com 0 1|b1000@example.com 1 -|c1200@example.com 1 1");
    assert_eq!(purse::table.count().get_result(conn), Ok(1491));
}

#[test]
fn an_upsert_overwrites_no_row_that_has_another_key() {
    let conn = &mut purses().conn;
    Purse::insert_all(conn, &[purse(Some(11), "ada"), purse(Some(12), "bob")]).unwrap();
    let first = Purse { branch: Some(place("Bergen")), ..purse(Some(11), "cy") };
    for clash in [purse(Some(13), "bob"), purse(None, "bob"), purse(Some(12), "cy")] {
        let outcome = Purse::upsert_all(conn, [&first, &clash]);
        assert!(
            matches!(outcome, Err(Error::DatabaseError(DatabaseErrorKind::UniqueViolation, _))),
            "{outcome:?}"
        );
    }
    assert_eq!(
        stored(conn, &["id", "owner", "revision"], "purse ORDER BY id"),
        "11 ada@example.com 0|12 bob@example.com 0"
    );
    assert_eq!(cities(conn), ["Oslo"]);
}

mod races {
    use super::*;

    /// Eight writers each add a euro a hundred times.
    fn balance_after(add: fn(&mut crate::Conn, PurseId)) -> Money {
        let Fixture { conn, database } = &mut purses();
        let id = purse(None, "ada").insert(conn).unwrap();
        std::thread::scope(|scope| {
            for mut conn in (0..8).map(|_| database.connect()) {
                scope.spawn(move || (0..100).for_each(|_| add(&mut conn, id)));
            }
        });
        Balance::find(conn, id).unwrap().balance
    }

    #[derive(Record)]
    #[record(table = purse)]
    struct Balance {
        id: PurseId,
        #[record(money(EUR))]
        balance: Money,
        #[record(version)]
        revision: i16,
    }

    #[test]
    fn writers_that_retry_when_stale_lose_nothing() {
        let add = |conn: &mut crate::Conn, id| loop {
            let mut record = Balance::find(conn, id).unwrap();
            record.balance = record.balance.checked_add(money("1 EUR")).unwrap();
            match record.save(conn) {
                Err(error) if is_stale(&error) => {}
                outcome => break outcome.unwrap(),
            }
        };
        assert_eq!(balance_after(add), money("800 EUR"));
    }

    #[test]
    fn a_lock_holds_off_the_next_which_then_sees_the_change() {
        let Fixture { conn, database } = &mut purses();
        let id = purse(None, "ada").insert(conn).unwrap();
        let (mut other, (done, seen)) = (database.connect(), mpsc::channel());
        std::thread::scope(|scope| {
            conn.transaction(|conn| {
                let mut record = Purse::lock(conn, id)?;
                scope.spawn(move || done.send(other.transaction(|conn| Purse::lock(conn, id))));
                assert!(seen.recv_timeout(Duration::from_millis(300)).is_err());
                record.branch = Some(place("Bergen"));
                record.save(conn)
            })
            .unwrap();
        });
        assert_eq!(seen.recv().unwrap().unwrap().branch, Some(place("Bergen")));
    }
}
