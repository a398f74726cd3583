//! Lists in child tables.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use diesel::connection::InstrumentationEvent;
use vo_core::types::{Currency, Location, Money};
use vo_core::value_object;
use vo_diesel::prelude::*;
use vo_tests::random::for_seeds;

use super::model::{Locations, cities, place};
use super::variants::{Payment, any_payment};
use super::{Fixture, assert_fails_with, by_backend, faults, findings, fixture, number, run, serial, stored};
use crate::schema::location;
use crate::{Conn, DIALECT};

#[value_object]
pub struct Line {
    #[value(normalize(uppercase), validate(len(1..=8)))]
    sku: String,
    #[value(validate(range(1..)))]
    quantity: u32,
    price: Money,
    origin: Option<Location>,
}

#[value_object(validate(len(..=3)))]
pub struct Labels(BTreeSet<String>);

diesel::table! { basket (id) { id -> Integer, total -> BigInt, revision -> Integer } }
diesel::table! {
    basket_line (id) {
        id -> Integer,
        basket_id -> Integer,
        line_no -> Integer,
        sku -> Text,
        quantity -> Integer,
        price -> Numeric,
        origin_id -> Nullable<Integer>,
    }
}
diesel::table! { basket_label (basket_id, label) { basket_id -> Integer, #[max_length = 9] label -> Text } }

#[derive(ValueList)]
#[value_list(
    table = basket_line,
    value = Line,
    owner = basket_id,
    position = line_no,
    first = 1,
    columns(sku, quantity, price as money(EUR), origin as separate(Locations))
)]
pub struct Lines;

#[derive(ValueList)]
#[value_list(table = basket_label, value = String, owner = basket_id, column = label)]
pub struct BasketLabels;

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = basket)]
pub struct Basket {
    pub id: Option<i32>,
    pub total: i64,
    #[record(list = Lines)]
    pub lines: Vec<Line>,
    #[record(list = BasketLabels)]
    pub labels: Labels,
    #[record(version)]
    pub revision: i32,
}

/// The same rows, with no version and in the order of the lines' keys.
#[derive(ValueList)]
#[value_list(table = basket_line, value = String, owner = basket_id, column = sku)]
struct Skus;

#[derive(Record, Debug, PartialEq)]
#[record(table = basket)]
struct Picking {
    id: i32,
    #[record(list = Skus)]
    skus: Vec<String>,
}

/// Tables with no cascade, a column that nothing maps, and a unique position.
pub fn baskets() -> Fixture {
    let (mut fixture, id) = (fixture(), serial());
    let line_id = by_backend("id INTEGER PRIMARY KEY AUTOINCREMENT", id, id);
    run(
        &mut fixture.conn,
        &format!(
            "CREATE TABLE basket ({id}, total BIGINT NOT NULL DEFAULT 0, revision INTEGER NOT NULL DEFAULT 0);
            CREATE TABLE basket_line ({line_id}, basket_id INTEGER NOT NULL, line_no INTEGER CHECK (line_no > 0), sku VARCHAR(8),
                quantity INTEGER, price NUMERIC(8, 2), origin_id INTEGER, note VARCHAR(9), UNIQUE (basket_id, line_no),
                FOREIGN KEY (basket_id) REFERENCES basket (id), FOREIGN KEY (origin_id) REFERENCES location (id));
            CREATE TABLE basket_label (basket_id INTEGER NOT NULL, label VARCHAR(9) NOT NULL, PRIMARY KEY (basket_id, label),
                FOREIGN KEY (basket_id) REFERENCES basket (id))"
        ),
    );
    fixture
}

fn line(sku: char) -> Line {
    Line::try_new(sku.to_string(), 1, Money::new(150, Currency::EUR), (sku == 'O').then(|| place("Oslo")))
        .unwrap()
}

fn labels(labels: &str) -> Labels {
    Labels::try_new(labels.chars().map(String::from).collect()).unwrap()
}

/// A line for each letter, and their number as the total.
pub fn basket(id: Option<i32>, skus: &str) -> Basket {
    Basket {
        id,
        total: skus.len().try_into().unwrap(),
        lines: skus.chars().map(line).collect(),
        labels: labels("xy"),
        revision: 0,
    }
}

fn count_statements(conn: &mut Conn) -> Arc<AtomicUsize> {
    let count = Arc::new(AtomicUsize::new(0));
    let counter = count.clone();
    conn.set_instrumentation(move |event: InstrumentationEvent<'_>| {
        counter.fetch_add(usize::from(matches!(event, InstrumentationEvent::StartQuery { .. })), Relaxed);
    });
    count
}

#[test]
fn lists_come_back_in_order_and_limit_counts_owners() {
    let conn = &mut baskets().conn;
    let mut all =
        [basket(None, "BOB"), Basket { labels: labels(""), ..basket(None, "") }, basket(None, "CA")];
    all.iter_mut().for_each(|record| record.save(conn).unwrap());
    // Users' databases hold this form. Never change it.
    let golden = "1 1 B -|1 2 O 1|1 3 B -|3 1 C -|3 2 A -";
    assert_eq!(
        stored(conn, &["basket_id", "line_no", "sku", "origin_id"], "basket_line ORDER BY id"),
        golden
    );
    assert_eq!(Basket::query().order(basket::id).limit(2).fetch(conn).unwrap(), all[..2]);
    assert_eq!(
        Basket::query().order(basket::id).offset(2).limit(1).into_boxed().fetch(conn).unwrap(),
        all[2..]
    );
    assert_eq!([Basket::find(conn, 1).unwrap(), Basket::lock(conn, 2).unwrap()], all[..2]);

    let ids = basket::table.select(basket::id).order(basket::id);
    assert_eq!(ids.filter(Basket::lines().contains(line('O'))).load(conn), Ok(vec![1]));
    assert_eq!(
        ids.filter(Basket::lines().contains(line('A')).or(Basket::labels().is_empty())).load(conn),
        Ok(vec![2, 3])
    );
    let elsewhere = Line::try_new("O", 1, Money::new(150, Currency::EUR), Some(place("Alta"))).unwrap();
    assert_eq!(ids.filter(Basket::lines().contains(elsewhere)).load::<i32>(conn), Ok(vec![]));
}

#[test]
fn statements_do_not_grow_with_the_owners() {
    let conn = &mut baskets().conn;
    let count = count_statements(conn);
    let mut cost = |owners: usize| {
        run(conn, "DELETE FROM basket_line; DELETE FROM basket_label; DELETE FROM basket");
        let new: Vec<_> = (0..owners).map(|index| basket(None, ["A", "BC"][index % 2])).collect();
        count.store(0, Relaxed);
        Basket::insert_all(conn, &new).unwrap();
        let inserting = count.swap(0, Relaxed);
        let mut all = Basket::query().order(basket::id).fetch(conn).unwrap();
        assert!(
            all.iter()
                .map(|record| (record.total, &record.lines))
                .eq(new.iter().map(|record| (record.total, &record.lines)))
        );
        all.iter_mut().for_each(|record| {
            (record.lines, record.labels) = ([&record.lines[..], &[line('D')]].concat(), labels("yz"))
        });
        Basket::upsert_all(conn, &all).unwrap();
        // Each owner has an item changed, one moved and one put in front of the others.
        for record in &mut all {
            record.lines.rotate_right(1);
            record.lines.insert(0, line('E'));
            record.lines[2] = line('F');
        }
        Basket::upsert_all(conn, &all).unwrap();
        let back = Basket::query().order(basket::id).fetch(conn).unwrap();
        assert!(back.iter().map(|record| &record.lines).eq(all.iter().map(|record| &record.lines)));
        // With no `RETURNING`, each generated key takes its own statements.
        (count.load(Relaxed), if DIALECT == Dialect::Mysql { 0 } else { inserting })
    };
    assert_eq!(cost(2), cost(100));
}

#[test]
fn owners_with_gaps_between_their_keys_get_their_own_items() {
    let conn = &mut baskets().conn;
    let all: Vec<_> = (1..=40).map(|id| Picking { id, skus: vec![id.to_string()] }).collect();
    Picking::insert_all(conn, &all).unwrap();
    for left_out in [vec![], vec![7], (2..40).collect()] {
        let found = Picking::query()
            .filter(basket::id.ne_all(&left_out))
            .order(basket::id.desc())
            .fetch(conn)
            .unwrap();
        assert!(found.iter().eq(all.iter().rev().filter(|record| !left_out.contains(&record.id))));
    }
}

#[test]
fn items_that_hold_their_owners_number_as_text_are_found() {
    let conn = &mut super::fixture_with(
        "CREATE TABLE basket (id INTEGER PRIMARY KEY); INSERT INTO basket VALUES (9), (10);
        CREATE TABLE basket_line (id INTEGER PRIMARY KEY, basket_id VARCHAR(9), sku VARCHAR(9));
        INSERT INTO basket_line VALUES (1, '9', 'A'), (2, '10', 'B'), (3, '09', 'C')",
    )
    .conn;
    let found = Picking::query().order(basket::id).fetch(conn).ok();
    let skus = found.map(|all| all.into_iter().map(|one| one.skus.concat()).collect::<Vec<_>>().join(" "));
    // PostgreSQL does not compare text with a number.
    assert_eq!(skus.as_deref(), by_backend(Some("AC B"), None, Some("AC B")));
}

#[test]
fn a_fetch_in_the_callers_transaction_sees_its_writes_and_leaves_it_open() {
    let conn = &mut baskets().conn;
    let outcome = conn.transaction(|conn| {
        basket(Some(1), "AB").insert(conn)?;
        assert_eq!(Basket::query().fetch(conn)?, [basket(Some(1), "AB")]);
        Err::<(), _>(diesel::NotFound)
    });
    assert_eq!((outcome, Basket::query().fetch(conn)), (Err(diesel::NotFound), Ok(vec![])));
}

#[test]
fn a_long_list_is_not_cut_short() {
    let conn = &mut baskets().conn;
    let record = Picking { id: 1, skus: (0..100_000).map(|number| (number % 70_000).to_string()).collect() };
    record.insert(conn).unwrap();
    assert!(Picking::find(conn, 1).unwrap() == record);
}

#[test]
fn the_items_of_a_long_list_keep_their_own_separate_values() {
    let conn = &mut baskets().conn;
    let mut record = basket(Some(1), "A");
    record.insert(conn).unwrap();
    let origin = |number: u32| (!number.is_multiple_of(11)).then(|| place(&format!("P{}", number % 7)));
    record.lines = (0..4500).map(|number| line('B').with_origin(origin(number)).unwrap()).collect();
    record.update(conn).unwrap();
    assert!(Basket::find(conn, 1).unwrap().lines == record.lines);
}

#[test]
fn an_update_writes_only_what_changed_and_keeps_the_other_rows() {
    let conn = &mut baskets().conn;
    let mut record = basket(None, "ABCDE");
    record.save(conn).unwrap();
    let count = count_statements(conn);
    let mut after = |skus: &str| {
        record.lines = basket(None, skus).lines;
        count.store(0, Relaxed);
        record.save(conn).unwrap();
        let statements = count.load(Relaxed);
        assert_eq!(Basket::find(conn, 1).unwrap(), record);
        (statements, stored(conn, &["concat(id, sku, line_no)"], "basket_line ORDER BY line_no"))
    };
    let (unchanged, rows) = after("ABCDE");
    assert_eq!(rows, "1A1|2B2|3C3|4D4|5E5");
    assert_eq!(after("ACE"), (unchanged + 1, "1A1|3C3|5E5".to_owned()));
    assert_eq!(after("AXE").1, "1A1|3X3|5E5");
    assert_eq!(after("AYXE").1, "1A1|6Y2|3X3|5E5");
    assert_eq!(after("ZAYXE").1, "7Z1|1A2|6Y3|3X4|5E5");
    assert_eq!(after("EZAYX").1, "5E1|7Z2|1A3|6Y4|3X5");
}

#[test]
fn without_a_position_the_keys_give_the_order() {
    let conn = &mut baskets().conn;
    let mut after = |skus: &str| {
        let record = Picking { id: 1, skus: skus.chars().map(String::from).collect() };
        Picking::upsert_all(conn, [&record]).unwrap();
        assert_eq!(Picking::query().fetch(conn).unwrap(), [record]);
        stored(conn, &["concat(id, sku)"], "basket_line ORDER BY id")
    };
    assert_eq!(
        [after("ABC"), after("ACD"), after("AXD"), after("AXYD")],
        ["1A|2B|3C", "1A|3C|4D", "1A|3X|4D", "1A|3X|5Y|6D"]
    );

    #[derive(Record)]
    #[record(table = basket)]
    struct Unordered {
        id: i32,
        #[record(list = BasketLabels)]
        labels: Vec<String>,
    }
    assert_fails_with(
        Unordered { id: 1, labels: vec!["b".into(), "a".into()] }.update(conn),
        "would not give this list back",
    );
    assert_eq!(number(conn, "SELECT count(*) FROM basket_label"), 0);
}

#[test]
fn every_write_is_atomic_with_its_lists() {
    let conn = &mut baskets().conn;
    let mut record = basket(None, "AB");
    record.save(conn).unwrap();
    let dollars = Line::try_new("A", 1, Money::new(1, Currency::USD), Some(place("Alta"))).unwrap();
    let bad = Basket { total: 9, lines: vec![line('O'), dollars], ..record.clone() };
    let new = Basket { id: None, ..bad.clone() };
    let outcomes = [
        bad.update(conn),
        new.insert(conn).map(drop),
        Basket::insert_all(conn, [&new]).map(drop),
        Basket::upsert_all(conn, [&bad]).map(drop),
    ];
    outcomes.into_iter().for_each(|outcome| assert_eq!(faults(outcome), ["price:currency_mismatch"]));
    assert!(vo_diesel::is_stale(&Basket { revision: 5, ..record.clone() }.delete(conn).unwrap_err()));
    assert_eq!((Basket::query().fetch(conn).unwrap(), cities(conn)), (vec![record.clone()], vec![]));

    record.lines = vec![line('O')];
    record.save(conn).unwrap();
    assert_eq!(Locations::prune(conn), Ok(0));
    record.delete(conn).unwrap();
    assert_eq!(number(conn, "(SELECT count(*) FROM basket_line) + (SELECT count(*) FROM basket_label)"), 0);
    assert_eq!((Locations::prune(conn), location::table.count().get_result(conn)), (Ok(1), Ok(0)));
}

#[test]
fn the_grants_of_the_manual_are_enough() {
    let Fixture { database, .. } = &baskets();
    let all = "SELECT, INSERT, UPDATE, DELETE";
    let conn = &mut database.connect_with(&[
        (all, "basket"),
        (all, "basket_line"),
        (all, "basket_label"),
        ("SELECT, INSERT", "location"),
    ]);
    let mut record = basket(None, "AO");
    record.save(conn).unwrap();
    record.lines = basket(None, "OBA").lines;
    record.save(conn).unwrap();
    assert_eq!(Basket::lock(conn, 1).as_ref(), Ok(&record));
    assert_eq!(record.delete(conn), Ok(()));
}

#[test]
fn errors_and_findings_give_the_items_place_and_repair_keeps_its_row() {
    let conn = &mut baskets().conn;
    Basket::insert_all(conn, &[basket(Some(1), "ABC"), basket(Some(2), "AB"), basket(Some(3), "A")]).unwrap();
    run(
        conn,
        "UPDATE basket_line SET quantity = 0 WHERE sku = 'C'; UPDATE basket_line SET sku = 'b', note = 'kept' WHERE sku = 'B'",
    );
    run(conn, "INSERT INTO basket_label VALUES (3, 'a'), (3, 'b')");
    let error =
        vo_diesel::ValueError::find(&Basket::query().order(basket::id).fetch(conn).unwrap_err()).unwrap();
    assert_eq!(error.violations()[0].violation().path(), "lines[2].quantity");
    let invalid = [
        "1: basket_line.quantity: lines[2].quantity: must be at least 1",
        "3: basket_label.labels: must have at most 3 items",
    ];
    assert_eq!(
        findings(&Basket::audit(conn).unwrap()),
        [
            invalid[0],
            "2: basket_line.(sku, quantity, price, origin_id): lines[1]: is not in canonical form",
            invalid[1]
        ]
    );

    let report = Basket::repair(conn).unwrap();
    assert_eq!((report.repaired(), findings(&report)), (1, invalid.map(String::from).to_vec()));
    assert_eq!(stored(conn, &["id", "sku"], "basket_line WHERE note = 'kept' ORDER BY id"), "2 b|5 B");
}

diesel::table! { wallet (bank, number) { #[max_length = 4] bank -> Text, number -> BigInt } }
diesel::table! {
    receipt (bank, number, place) {
        bank -> Text,
        number -> BigInt,
        place -> SmallInt,
        ratio -> Double,
        scan -> Binary,
        paid -> Text,
        paid_holder -> Nullable<Text>,
        paid_last4 -> Nullable<Text>,
        paid_iban -> Nullable<Text>,
        paid_worth -> Nullable<Text>,
        paid_uses -> Nullable<Integer>,
    }
}

#[value_object]
pub struct Receipt {
    ratio: f64,
    scan: Vec<u8>,
    paid: Payment,
}

#[derive(ValueList)]
#[value_list(
    table = receipt,
    value = Receipt,
    owner(bank, number),
    position = place,
    columns(ratio, scan, paid as variants(Cash, Card(holder, last4), Transfer(iban), Voucher(worth as json, uses)))
)]
struct Receipts;

#[derive(Record, Debug, PartialEq)]
#[record(table = wallet)]
struct Wallet {
    #[record(key)]
    bank: String,
    #[record(key)]
    number: i64,
    #[record(list = Receipts)]
    receipts: Vec<Receipt>,
}

#[test]
fn any_list_replaces_any_other_in_generated_tables() {
    let Fixture { conn, .. } = &mut baskets();
    run(conn, &Wallet::create_table_sql(DIALECT).unwrap());
    super::assert_matches(Wallet::check_schema(conn));
    super::assert_matches(Receipts::check_schema(conn));
    let mut pool = Vec::new();
    for_seeds(5, |rng| {
        let ratio =
            std::iter::repeat_with(|| vo_tests::random::float(rng)).find(|ratio| ratio.is_finite()).unwrap();
        pool.push(Receipt::try_new(ratio, vec![0, rng.u8(..), 255], any_payment(rng)).unwrap());
    });
    let mut record = basket(None, "");
    for_seeds(80, |rng| {
        let mut wallet = |bank: &str| Wallet {
            bank: bank.into(),
            number: 7,
            receipts: (0..rng.u8(..7)).map(|_| rng.choice(&pool).unwrap().clone()).collect(),
        };
        let wallets = [wallet("A"), wallet("B")];
        Wallet::upsert_all(conn, &wallets).unwrap();
        assert_eq!(Wallet::query().order(wallet::bank).fetch(conn).unwrap(), wallets);

        record.lines = (0..rng.u8(..8)).map(|_| line(rng.char('L'..='P'))).collect();
        record.save(conn).unwrap();
        assert_eq!(Basket::find(conn, 1).unwrap(), record);
    });
    assert_eq!(findings(&Wallet::audit(conn).unwrap()), [""; 0]);
    run(conn, "DELETE FROM wallet");
    assert_eq!(number(conn, "SELECT count(*) FROM receipt"), 0);
}

mod races {
    use super::*;

    #[derive(Record, Debug)]
    #[record(table = basket)]
    struct Unversioned {
        id: i32,
        total: i64,
        #[record(list = Lines)]
        lines: Vec<Line>,
    }

    #[test]
    fn a_fetch_beside_racing_writers_sees_one_list_with_its_total() {
        let Fixture { conn, database } = &mut baskets();
        let version =
            |skus| Unversioned { id: 1, total: basket(None, skus).total, lines: basket(None, skus).lines };
        let (versions, is_done) = (["ABC", "DCBAE", "O"].map(version), AtomicBool::new(false));
        versions[0].insert(conn).unwrap();
        std::thread::scope(|scope| {
            let write = |record| {
                let mut conn = database.connect();
                scope.spawn(move || (0..40).try_for_each(|_| Unversioned::update(record, &mut conn)))
            };
            let writers: Vec<_> = versions.iter().map(write).collect();
            scope.spawn(|| {
                let outcomes: Vec<_> = writers.into_iter().map(|writer| writer.join()).collect();
                is_done.store(true, Relaxed);
                outcomes.into_iter().for_each(|outcome| outcome.unwrap().unwrap());
            });
            while !is_done.load(Relaxed) {
                let seen = Unversioned::query().fetch(conn).unwrap().remove(0);
                assert!(
                    versions.iter().any(|record| (record.total, &record.lines) == (seen.total, &seen.lines)),
                    "{seen:?}"
                );
            }
        });
    }
}
