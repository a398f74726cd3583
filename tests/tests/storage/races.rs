//! Several connections at once.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Barrier;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use vo_core::types::Location;
use vo_diesel::prelude::*;
use vo_tests::database::{Database, Setup};
use vo_tests::random::Rng;

use super::fixture;
use super::model::{Locations, Note, Notes, ShopRecord, Trip, cities, place, shop};
use crate::schema::{location, note, trip};
use crate::{Conn, DIALECT};

const WRITERS: u64 = 8;

/// A connection that takes part in a race.
fn connect(database: &Database<Conn>) -> Conn {
    if Setup::current() != Setup::LeastPrivilege {
        return database.connect();
    }
    let values = if DIALECT == Dialect::Postgres {
        "SELECT, INSERT, DELETE, UPDATE (id)"
    } else {
        "SELECT, INSERT, DELETE"
    };
    let owners = "SELECT, INSERT, UPDATE, DELETE";
    database.connect_with(&[
        (values, "location"),
        (values, "note"),
        (owners, "trip"),
        (owners, "shop"),
        ("PROCESS", "*.*"),
    ])
}

/// Runs `round` on each of the writers' connections at the same time, several times over.
fn race<T: Send>(
    database: &Database<Conn>,
    rounds: u32,
    round: impl Fn(&mut Conn, &mut Rng, u32) -> QueryResult<T> + Sync,
) -> Vec<T> {
    let start = Barrier::new(WRITERS.try_into().unwrap());
    let writer = |seed| {
        let (conn, rng) = (&mut connect(database), &mut Rng::with_seed(seed));
        let run = |number| {
            start.wait();
            // A writer that died would leave the others waiting at the barrier for ever.
            catch_unwind(AssertUnwindSafe(|| round(conn, rng, number)))
        };
        (0..rounds).map(run).collect::<Vec<_>>()
    };
    thread::scope(|scope| {
        let writers: Vec<_> = (0..WRITERS).map(|seed| scope.spawn(move || writer(seed))).collect();
        writers
            .into_iter()
            .flat_map(|writer| writer.join().unwrap())
            .map(|outcome| outcome.unwrap().unwrap())
            .collect()
    })
}

/// Most of a round's 400 names, with repeats, in an order of the writer's own.
fn batch(rng: &mut Rng, round: u32) -> Vec<String> {
    (0..600).map(|_| format!("{} {round}", rng.u32(..400))).collect()
}

fn assert_one_row_per_value(conn: &mut Conn, interned: Vec<Vec<(Location, i32)>>) {
    let rows: Vec<(String, i32)> = location::table.select((location::city, location::id)).load(conn).unwrap();
    let by_city: HashMap<_, _> = rows.iter().cloned().collect();
    let interned: Vec<_> = interned.into_iter().flatten().collect();
    assert!(interned.iter().all(|(place, id)| by_city[place.city()] == *id));
    assert_eq!(rows.len(), interned.into_iter().collect::<HashMap<_, _>>().len());
}

fn intern_batch(conn: &mut Conn, rng: &mut Rng, round: u32) -> QueryResult<Vec<(Location, i32)>> {
    let places: Vec<_> = batch(rng, round).iter().map(|city| place(city)).collect();
    Locations::intern_all(conn, &places).map(|ids| places.into_iter().zip(ids).collect())
}

#[test]
fn overlapping_batches_end_with_one_row_per_value() {
    let mut fixture = fixture();
    let interned = race(&fixture.database, 6, intern_batch);
    assert_one_row_per_value(&mut fixture.conn, interned);
}

#[test]
fn and_so_they_do_inside_the_callers_transaction() {
    let mut fixture = fixture();
    let interned = race(&fixture.database, 6, |conn, rng, round| {
        conn.transaction(|conn| intern_batch(conn, rng, round))
    });
    assert_one_row_per_value(&mut fixture.conn, interned);
}

#[test]
fn records_that_share_tables_do_not_deadlock() {
    let mut fixture = fixture();
    let inserted = race(&fixture.database, 4, |conn, rng, round| {
        let trip = |(from, to): (String, String)| Trip {
            id: None,
            origin: place(&from),
            destination: Some(place(&to)),
            note: Some(Note::new(Some(to), None)),
        };
        let trips: Vec<_> =
            batch(rng, round).into_iter().zip(batch(rng, round)).take(200).map(trip).collect();
        conn.transaction(|conn| Trip::insert_all(conn, &trips))
    });
    let trips = Trip::query().load(&mut fixture.conn).unwrap();
    assert_eq!(trips.len(), inserted.iter().sum::<usize>());
    let notes: std::collections::HashSet<_> = trips.iter().map(|trip| &trip.note).collect();
    assert_eq!(note::table.count().get_result(&mut fixture.conn), Ok(i64::try_from(notes.len()).unwrap()));
}

#[test]
fn the_loser_of_a_race_gets_the_winners_id_from_an_older_snapshot() {
    let mut fixture = fixture();
    let (loser, winner) = (&mut connect(&fixture.database), &mut fixture.conn);
    let (won, got) = loser
        .transaction(|loser| {
            // On SQLite a transaction that has read cannot write after another has; it has no such race.
            if DIALECT != Dialect::Sqlite {
                assert!(cities(loser).is_empty());
            }
            Ok::<_, diesel::result::Error>((
                Locations::intern(winner, &place("A"))?,
                Locations::intern(loser, &place("A"))?,
            ))
        })
        .unwrap();
    assert_eq!(got, won);
}

#[test]
fn a_row_pruned_after_the_snapshot_is_not_handed_out() {
    let mut fixture = fixture();
    let (writer, pruner) = (&mut connect(&fixture.database), &mut fixture.conn);
    Locations::intern(pruner, &place("A")).unwrap();
    let outcome = writer.transaction(|writer| {
        if DIALECT != Dialect::Sqlite {
            assert_eq!(cities(writer), ["A"]);
        }
        assert_eq!(Locations::prune(pruner), Ok(1));
        shop(1, "A").insert(writer)
    });
    assert_eq!(outcome.and_then(|_| ShopRecord::query().load(pruner)), Ok(vec![shop(1, "A")]));
}

#[test]
fn prune_is_safe_beside_writers() {
    let fixture = fixture();
    let (writing, database) = (AtomicBool::new(true), &fixture.database);
    // The notes' foreign key cascades, so a row pruned too eagerly would take its trip along.
    let write = |conn: &mut Conn, rng: &mut Rng, _| {
        let name = rng.u8(..6).to_string();
        let mut written = Trip {
            id: None,
            origin: place(&name),
            destination: None,
            note: Some(Note::new(Some(name), None)),
        };
        written.id = Some(written.insert(conn)?);
        let loaded = Trip::query().filter(trip::id.nullable().eq(written.id)).first(conn)?;
        let delete = diesel::delete(trip::table.filter(trip::id.nullable().eq(written.id)));
        assert_eq!(delete.execute(conn), Ok(1), "plain Diesel deletes the trip");
        Ok(loaded == written)
    };
    let prune = || {
        let (conn, mut pruned) = (&mut connect(database), 0);
        while writing.load(Ordering::Relaxed) {
            pruned += Locations::prune(conn).unwrap() + Notes::prune(conn).unwrap();
        }
        pruned
    };
    thread::scope(|scope| {
        let pruner = scope.spawn(prune);
        let intact = catch_unwind(AssertUnwindSafe(|| race(database, 60, write)));
        writing.store(false, Ordering::Relaxed);
        assert!(intact.unwrap().iter().all(|intact| *intact));
        assert!(pruner.join().unwrap() > 0, "the pruner should have met the writers");
    });
}

#[test]
fn writers_that_intern_one_value_all_succeed() {
    let mut fixture = fixture();
    let written = race(&fixture.database, 25, |conn, rng, round| {
        let mut trip =
            Trip { id: None, origin: place(&format!("from {round}")), destination: None, note: None };
        trip.id = Some(trip.insert(conn)?);
        trip.destination = Some(place(&format!("to {round}")));
        if rng.bool() { trip.update(conn) } else { conn.transaction(|conn| trip.update(conn)) }
    });
    assert_eq!((written.len(), cities(&mut fixture.conn).len()), (200, 50));
}
