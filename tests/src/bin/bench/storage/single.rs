//! One record at a time: `find`, `update`, and `insert` with a generated key.

use vo_core::types::{Email, Money};
use vo_diesel::prelude::*;

use super::by_hand::accounts as by_hand;
use super::fixture::Fixture;
use super::model::{Account, account, accounts};
use super::{Conn, NAME};
use crate::duel::{Bench, Stopwatch};

const PEER: &str = "hand-written Diesel";
const TARGET: Option<f64> = Some(1.0);

#[derive(Record)]
#[record(table = account)]
struct NewAccount {
    email: Option<Email>,
    #[record(composite(value, currency))]
    balance: Money,
}

pub fn run(bench: &Bench) {
    let all = accounts(bench.size(3000));
    let fixture = Fixture::holding(&[], &all);

    let find = |watch: &mut Stopwatch, find: fn(&mut Conn, i32) -> QueryResult<Account>| {
        assert!(each(watch, &fixture, &all, |conn, wanted| find(conn, wanted.id)) == all);
    };
    bench
        .duel(format!("{NAME}, find"), |watch| find(watch, Account::find))
        .peer(PEER, TARGET, |watch| find(watch, by_hand::find))
        .count_instructions()
        .run(21);

    let update = |watch: &mut Stopwatch, update: fn(&mut Conn, &Account) -> QueryResult<()>| {
        diesel::update(account::table)
            .set(account::balance_value.eq(0))
            .execute(&mut *fixture.conn())
            .unwrap();
        fixture.settle();
        each(watch, &fixture, &all, update);
        fixture.assert_accounts(&all);
    };
    bench
        .duel(format!("{NAME}, update"), |watch| update(watch, |conn, one| one.update(conn)))
        .peer(PEER, TARGET, |watch| update(watch, |conn, one| by_hand::update(conn, one).map(drop)))
        .count_instructions()
        .run(11);

    let new: Vec<_> =
        all.iter().map(|one| NewAccount { email: one.email.clone(), balance: one.balance }).collect();
    let insert = |watch: &mut Stopwatch, insert: fn(&mut Conn, &NewAccount) -> QueryResult<i32>| {
        fixture.empty();
        assert!(each(watch, &fixture, &new, insert).into_iter().eq(all.iter().map(|one| one.id)));
        fixture.assert_accounts(&all);
    };
    bench
        .duel(format!("{NAME}, insert with a generated key"), |watch| {
            insert(watch, |conn, one| one.insert(conn))
        })
        .peer(PEER, TARGET, |watch| {
            insert(watch, |conn, one| by_hand::insert_new(conn, one.email.as_ref(), one.balance))
        })
        .count_instructions()
        .run(11);
}

/// Times a call for each record, in one transaction.
fn each<R, T>(
    watch: &mut Stopwatch,
    fixture: &Fixture,
    all: &[R],
    call: impl Fn(&mut Conn, &R) -> QueryResult<T>,
) -> Vec<T> {
    let calls = |conn: &mut Conn| all.iter().map(|one| call(conn, one)).collect::<QueryResult<_>>();
    watch.time(|| fixture.conn().transaction(calls)).unwrap()
}
