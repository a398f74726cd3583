//! Loading money from a `NUMERIC`.

use bigdecimal::{BigDecimal, ToPrimitive};
use vo_core::types::{Currency, Money};
use vo_diesel::prelude::*;

use super::fixture::Fixture;
use super::{Conn, NAME};
use crate::data::Values;
use crate::duel::{Bench, Stopwatch};

diesel::table! { payment (id) { id -> Integer, amount -> Numeric } }

#[derive(Record, PartialEq)]
#[record(table = payment)]
struct Payment {
    id: i32,
    #[record(money(EUR))]
    amount: Money,
}

pub fn run(bench: &Bench) {
    let mut values = Values::new();
    let payment = |id| Payment { id, amount: Money::new(values.money().value(), Currency::EUR) };
    let all: Vec<_> = (1..).take(bench.size(100_000)).map(payment).collect();
    let fixture =
        Fixture::with("CREATE TABLE payment (id INTEGER PRIMARY KEY, amount NUMERIC(12, 2) NOT NULL)");
    Payment::insert_all(&mut *fixture.conn(), &all).unwrap();
    fixture.settle_tables("payment");
    let load = |watch: &mut Stopwatch, load: fn(&mut Conn) -> QueryResult<Vec<Payment>>| {
        let mut loaded = watch.time(|| load(&mut fixture.conn()).unwrap());
        loaded.sort_unstable_by_key(|payment| payment.id);
        assert!(loaded == all);
    };
    bench
        .duel(format!("{NAME}, load money from a NUMERIC"), |watch| {
            load(watch, |conn| Payment::query().load(conn))
        })
        .peer("BigDecimal, then converted", Some(0.7), |watch| load(watch, by_hand))
        .count_instructions()
        .run(15);
}

/// It rounds, as SQLite gives a float's whole binary expansion.
fn by_hand(conn: &mut Conn) -> QueryResult<Vec<Payment>> {
    let convert = |(id, amount): (i32, BigDecimal)| {
        let cents = amount.round(2).into_bigint_and_scale().0.to_i64().ok_or(diesel::NotFound)?;
        Ok(Payment { id, amount: Money::new(cents, Currency::EUR) })
    };
    payment::table.load(conn)?.into_iter().map(convert).collect()
}
