//! Inserting shops, and their locations, into empty tables.

use vo_diesel::prelude::*;

use super::by_hand::shops::{insert_arrays, insert_chunks};
use super::fixture::Fixture;
use super::model::{Shop, shops};
use super::{Conn, NAME};
use crate::duel::{Bench, Stopwatch};

pub fn run(bench: &Bench) {
    let shops = shops(bench.size(100_000), bench.size(1000));
    let fixture = Fixture::new();
    let insert = |watch: &mut Stopwatch, insert: fn(&mut Conn, &[Shop]) -> QueryResult<usize>| {
        fixture.empty();
        assert_eq!(watch.time(|| insert(&mut fixture.conn(), &shops)), Ok(shops.len()));
        fixture.assert_shops(&shops);
    };
    bench
        .duel(format!("{NAME}, insert_all of shops"), |watch| {
            insert(watch, |conn, shops| Shop::insert_all(conn, shops));
        })
        .peer("chunks of 1,000, through a Value", Some(0.8), |watch| {
            insert(watch, |conn, shops| {
                insert_chunks(conn, shops, |hours| serde_json::to_value(hours).unwrap())
            });
        })
        .peer("chunks of 1,000, with no Value", Some(0.8), |watch| {
            insert(watch, |conn, shops| insert_chunks(conn, shops, |hours| hours));
        })
        .peer("cached arrays of 100, with no Value", None, |watch| insert(watch, insert_arrays))
        .run(5);
}
