//! Loading and inserting accounts, which use only the column and composite strategies.

use vo_diesel::prelude::*;

use super::by_hand::accounts as by_hand;
use super::fixture::Fixture;
use super::model::{Account, accounts};
use super::{Conn, NAME};
use crate::duel::{Bench, Stopwatch};

const TARGET: Option<f64> = Some(1.02);

pub fn run(bench: &Bench) {
    let accounts = accounts(bench.size(100_000));
    let fixture = Fixture::holding(&[], &accounts);

    let load = |watch: &mut Stopwatch, load: fn(&mut Conn) -> QueryResult<Vec<Account>>| {
        let mut loaded = watch.time(|| load(&mut fixture.conn()).unwrap());
        loaded.sort_unstable_by_key(|account| account.id);
        assert!(loaded == accounts);
    };
    bench
        .duel(format!("{NAME}, load accounts"), |watch| load(watch, |conn| Account::query().load(conn)))
        .peer("FromSql and a row struct", TARGET, |watch| load(watch, by_hand::load))
        .count_instructions()
        .run(31);

    bench
        .duel(format!("{NAME}, insert_all of accounts"), |watch| {
            insert(watch, &fixture, &accounts, |conn, accounts| Account::insert_all(conn, accounts));
        })
        .peer("ToSql, chunks of 1,000", TARGET, |watch| {
            insert(watch, &fixture, &accounts, by_hand::insert_chunks)
        })
        .peer("ToSql, cached arrays of 100", None, |watch| {
            insert(watch, &fixture, &accounts, by_hand::insert_arrays)
        })
        .count_instructions()
        .run(7);

    let few = &accounts[..accounts.len() / 10];
    bench
        .duel(format!("{NAME}, insert a tenth of them, one at a time"), |watch| {
            insert(watch, &fixture, few, |conn, few| one_by_one(conn, few, |conn, one| one.insert(conn)));
        })
        .peer("ToSql and a row struct", TARGET, |watch| {
            insert(watch, &fixture, few, |conn, few| one_by_one(conn, few, by_hand::insert));
        })
        .count_instructions()
        .run(11);
}

fn insert(
    watch: &mut Stopwatch,
    fixture: &Fixture,
    accounts: &[Account],
    insert: fn(&mut Conn, &[Account]) -> QueryResult<usize>,
) {
    fixture.empty();
    assert_eq!(watch.time(|| insert(&mut fixture.conn(), accounts)), Ok(accounts.len()));
    fixture.assert_accounts(accounts);
}

fn one_by_one<T>(
    conn: &mut Conn,
    accounts: &[Account],
    insert: impl Fn(&mut Conn, &Account) -> QueryResult<T>,
) -> QueryResult<usize> {
    conn.transaction(|conn| accounts.iter().map(|account| insert(conn, account).map(|_| 1)).sum())
}
