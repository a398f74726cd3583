//! Interning many locations, of which a tenth are distinct.

use std::collections::{HashMap, HashSet};

use vo_core::types::Location;
use vo_diesel::prelude::*;

use super::by_hand::locations::{LocationIds, LocationRow};
use super::fixture::Fixture;
use super::model::{Locations, location};
use super::{Conn, HAS_ROUND_TRIPS, NAME};
use crate::data::Values;
use crate::duel::{Bench, Stopwatch};

type Intern = fn(&mut Conn, &[Location]) -> QueryResult<Vec<i32>>;

pub fn run(bench: &Bench) {
    let places = Values::new().locations(bench.size(100_000), bench.size(10_000));
    let fixture = Fixture::new();
    let target = HAS_ROUND_TRIPS.then_some(0.1);
    for (state, starts_empty) in [("all new", true), ("all known", false)] {
        let intern = |watch: &mut Stopwatch, intern: Intern| {
            if starts_empty {
                fixture.empty();
            }
            let ids = watch.time(|| intern(&mut fixture.conn(), &places).unwrap());
            assert_ids(&fixture, &places, &ids);
        };
        bench
            .duel(format!("{NAME}, intern_all of locations, {state}"), |watch| {
                intern(watch, |conn, places| Locations::intern_all(conn, places));
            })
            .peer("get-or-create for each distinct value", target, |watch| intern(watch, by_hand))
            .run(9);
        fixture.settle();
    }
}

fn by_hand(conn: &mut Conn, places: &[Location]) -> QueryResult<Vec<i32>> {
    let mut ids = LocationIds::default();
    conn.transaction(|conn| places.iter().map(|place| ids.get(conn, place)).collect())
}

/// The sides number their rows differently, so an id is right if its row holds the value.
pub fn assert_ids(fixture: &Fixture, places: &[Location], ids: &[i32]) {
    let rows: Vec<(i32, LocationRow)> =
        location::table.select((location::id, LocationRow::as_select())).load(&mut *fixture.conn()).unwrap();
    let stored: HashMap<i32, Location> =
        rows.into_iter().map(|(id, row)| (id, row.try_into().unwrap())).collect();
    assert!(ids.iter().map(|id| &stored[id]).eq(places));
    assert_eq!(stored.len(), places.iter().collect::<HashSet<_>>().len());
}
