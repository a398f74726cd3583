//! Loading shops, which use all four strategies.

use serde_json::Value;
use vo_core::types::OpenHours;
use vo_diesel::prelude::*;

use super::NAME;
use super::by_hand::json::{Document, Unparsed};
use super::by_hand::shops::{UncheckedHours, check_all, load_streaming, load_unchecked};
use super::fixture::{Fixture, assert_same_shops};
use super::model::{Shop, shops};
use crate::duel::Bench;

pub fn run(bench: &Bench) {
    let shops = shops(bench.size(100_000), bench.size(1000));
    let fixture = Fixture::holding(&shops, &[]);
    let verify = |loaded| assert_same_shops(loaded, &shops);
    bench
        .duel(format!("{NAME}, shops with all four strategies"), |watch| {
            verify(watch.time(|| Shop::query().load(&mut *fixture.conn()).unwrap()));
        })
        .peer("rows with a Value, then TryFrom", Some(0.5), |watch| {
            let load = || load_unchecked::<Document<Value>>(&mut fixture.conn()).unwrap();
            verify(watch.time(|| check_all(load()).unwrap()));
        })
        .peer("the same, converted row by row", Some(0.5), |watch| {
            verify(watch.time(|| load_streaming::<Document<Value>>(&mut fixture.conn()).unwrap()));
        })
        .peer("row by row, with no Value", None, |watch| {
            verify(watch.time(|| load_streaming::<Document<OpenHours>>(&mut fixture.conn()).unwrap()));
        })
        .peer("floor, JSON parsed but unchecked", Some(1.25), |watch| {
            let rows =
                watch.time(|| load_unchecked::<Document<UncheckedHours>>(&mut fixture.conn()).unwrap());
            verify(check_all(rows).unwrap());
        })
        .peer("floor, JSON left as a String", Some(1.25), |watch| {
            let rows = watch.time(|| load_unchecked::<Unparsed>(&mut fixture.conn()).unwrap());
            verify(check_all(rows).unwrap());
        })
        .count_instructions()
        .run(13);
}
