//! Ten times the rows: here "ours" is the large table, and its peer is ours on the small one.

use vo_core::types::Location;
use vo_diesel::prelude::*;

use super::fixture::{Fixture, assert_same_shops};
use super::intern::assert_ids;
use super::model::{Locations, Shop, shop, shops};
use super::{Conn, NAME, RowByRow};
use crate::data::Values;
use crate::duel::{Bench, Stopwatch};
use crate::memory;
use crate::report::{Figures, Unit};

const PEER: &str = "a tenth of the rows";
const MOST_TIME: f64 = 11.0;
/// What counts as flat.
const MOST_MEMORY: f64 = 1.1;

struct Table {
    fixture: Fixture,
    shops: Vec<Shop>,
    places: Vec<Location>,
}

impl Table {
    fn new(rows: usize, locations: usize) -> Self {
        let places = Values::new().locations(rows, rows / 10);
        Self { fixture: Fixture::new(), shops: shops(rows, locations), places }
    }
}

pub fn run(bench: &Bench) {
    let [large, small] = [1_000_000, 100_000].map(|rows| Table::new(bench.size(rows), bench.size(1000)));
    let grow = |title: &str, rounds: usize, work: fn(&mut Stopwatch, &Table)| {
        bench
            .duel(format!("{NAME}, {title}"), |watch| work(watch, &large))
            .peer(PEER, Some(MOST_TIME), |watch| work(watch, &small))
            .run(rounds);
    };
    let stay_flat = |job: &str| {
        let [large, small] =
            [&large, &small].map(|table| memory::peak_of_child(NAME, job, table.fixture.database.url()));
        Figures { unit: Unit::Kibibytes, ours: &[large], peer: &[small] }
            .print(PEER, bench.judged(Some(MOST_MEMORY)));
    };

    grow("intern_all", 3, |watch, Table { fixture, places, .. }| {
        fixture.empty();
        let ids = watch.time(|| Locations::intern_all(&mut *fixture.conn(), places).unwrap());
        assert_ids(fixture, places, &ids);
    });
    grow("insert_all", 3, |watch, Table { fixture, shops, .. }| {
        fixture.empty();
        assert_eq!(watch.time(|| Shop::insert_all(&mut *fixture.conn(), shops)), Ok(shops.len()));
        fixture.settle();
    });
    grow("load", 3, |watch, Table { fixture, shops, .. }| {
        assert_same_shops(watch.time(|| Shop::query().load(&mut *fixture.conn()).unwrap()), shops);
    });
    grow("load_iter", 3, |watch, Table { fixture, shops, .. }| {
        assert_eq!(watch.time(|| stream(&mut fixture.conn())), shops.len() as u64);
    });
    stay_flat("stream");
    grow("audit", 3, |watch, Table { fixture, shops, .. }| {
        assert_eq!(watch.time(|| audit(&mut fixture.conn())), shops.len() as u64);
    });
    stay_flat("audit");
}

/// The child whose memory is measured.
pub fn run_job(job: &str, url: &str) {
    let conn = &mut Conn::establish(url).unwrap();
    let rows = if job == "audit" { audit(conn) } else { stream(conn) };
    assert_eq!(shop::table.count().get_result(conn).map(i64::unsigned_abs), Ok(rows));
    memory::print_own_peak();
}

/// Returns how many rows it saw, as `audit` does.
fn stream(conn: &mut Conn) -> u64 {
    let shops = Shop::query().load_iter::<Shop, RowByRow>(conn).unwrap();
    shops.map(|shop| std::hint::black_box(shop.unwrap())).fold(0, |rows, _| rows + 1)
}

fn audit(conn: &mut Conn) -> u64 {
    let report = Shop::audit(conn).unwrap();
    assert_eq!((report.invalid(), report.non_canonical()), (0, 0));
    report.rows()
}
