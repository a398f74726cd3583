//! Finding one row by a whole value, many times over.

use std::fmt::Debug;

use diesel::connection::SimpleConnection;
use diesel::query_builder::QueryFragment;
use diesel::query_dsl::LoadQuery;
use vo_core::types::OpenHours;
use vo_diesel::prelude::*;

use super::by_hand::accounts::{AccountRow, SqlCurrency, SqlEmail};
use super::by_hand::json::Document;
use super::by_hand::locations::is_at;
use super::by_hand::shops::{ShopRow, joined};
use super::explain::{assert_prepares_once, assert_uses_index};
use super::fixture::Fixture;
use super::model::{Account, Shop, account, accounts, shops};
use super::{Conn, Db, NAME};
use crate::duel::{Bench, Mode, Stopwatch};
use crate::report;

pub fn run(bench: &Bench) {
    let (rows, finds) = (bench.size(100_000), bench.size(2000));
    // A location for each shop, so that one row is found.
    let (shops, accounts) = (shops(rows, rows), accounts(rows));
    let fixture = Fixture::holding(&shops, &accounts);
    let index = "CREATE INDEX account_balance ON account (balance_value, balance_currency)";
    fixture.conn().batch_execute(index).unwrap();

    let accounts = spread(accounts.iter().filter(|account| account.email.is_some()).collect(), finds);
    let search = Search { bench, fixture: &fixture, wanted: &accounts };
    search.run::<_, AccountRow, _>(
        "an email (column)",
        |wanted| Account::query().filter(Account::email().eq(wanted.email.as_ref().unwrap())),
        |wanted| account::table.filter(account::email.eq(SqlEmail(wanted.email.as_ref().unwrap()))),
    );
    search.run::<_, AccountRow, _>(
        "a balance (composite)",
        |wanted| Account::query().filter(Account::balance().eq(&wanted.balance)),
        |wanted| {
            let currency = account::balance_currency.eq(SqlCurrency(wanted.balance.currency()));
            account::table.filter(account::balance_value.eq(wanted.balance.value()).and(currency))
        },
    );

    let shops = spread(shops.iter().filter(|shop| shop.location.is_some()).collect(), finds);
    Search { bench, fixture: &fixture, wanted: &shops }.run::<_, ShopRow<Document<OpenHours>>, _>(
        "a location (separate table)",
        |wanted| Shop::query().filter(Shop::location().eq(wanted.location.as_ref().unwrap())),
        |wanted| joined().filter(is_at(wanted.location.as_ref().unwrap())),
    );
}

/// `count` records from all over the table.
fn spread<R>(records: Vec<&R>, count: usize) -> Vec<&R> {
    records.iter().copied().step_by(records.len() / count).take(count).collect()
}

struct Search<'a, R> {
    bench: &'a Bench<'a>,
    fixture: &'a Fixture,
    wanted: &'a [&'a R],
}

impl<'a, R: PartialEq> Search<'a, R> {
    fn run<Ours, Row, Peer>(&self, value: &str, ours: impl Fn(&'a R) -> Ours, peer: impl Fn(&'a R) -> Peer)
    where
        Ours: LoadQuery<'a, Conn, R> + RunQueryDsl<Conn> + QueryFragment<Db>,
        Peer: LoadQuery<'a, Conn, Row> + RunQueryDsl<Conn> + QueryFragment<Db>,
        Row: TryInto<R, Error: Debug>,
    {
        let find_ours = |conn: &mut Conn, wanted| ours(wanted).get_result(conn).unwrap();
        let find_peer = |conn: &mut Conn, wanted| peer(wanted).get_result(conn).unwrap().try_into().unwrap();
        self.bench
            .duel(format!("{NAME}, one row by {value}"), |watch| self.time(watch, find_ours))
            .peer("hand-written filter", Some(1.05), |watch| self.time(watch, find_peer))
            .count_instructions()
            .run(21);
        if !matches!(self.bench.mode, Mode::Counted { .. }) {
            assert_prepares_once(self.fixture.database.connect(), |conn| {
                drop(self.find_all(conn, find_ours))
            });
            assert_prepares_once(self.fixture.database.connect(), |conn| {
                drop(self.find_all(conn, find_peer))
            });
            assert_uses_index(&mut self.fixture.conn(), ours(self.wanted[0]));
            assert_uses_index(&mut self.fixture.conn(), peer(self.wanted[0]));
            report::print_fact("both statements are prepared once, and both plans use indexes only");
        }
    }

    fn find_all(&self, conn: &mut Conn, find: impl Fn(&mut Conn, &'a R) -> R) -> Vec<R> {
        self.wanted.iter().map(|wanted| find(conn, wanted)).collect()
    }

    fn time(&self, watch: &mut Stopwatch, find: impl Fn(&mut Conn, &'a R) -> R) {
        let conn = &mut *self.fixture.conn();
        // Prepares the statement, which a long-lived connection does once.
        find(conn, self.wanted[0]);
        assert!(watch.time(|| self.find_all(conn, find)).iter().eq(self.wanted.iter().copied()));
    }
}
