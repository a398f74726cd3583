//! `sum()` of money.

use vo_core::types::{Currency, Money};
use vo_diesel::prelude::*;

use super::money::{Bill, Price, Tariff, bare, bill, bills, full, money, tariff, tariffs};
use super::{faults, fixture_with, run};

#[test]
fn a_sum_is_exact_in_every_kind_of_column() {
    let (conn, mut random) = (&mut tariffs("NUMERIC(20, 2)").conn, fastrand::Rng::with_seed(16));
    let sums = tariff::table.select((
        Tariff::exact().sum(),
        Tariff::written().sum(),
        Tariff::wide().sum(),
        Tariff::narrow().sum(),
        Tariff::cents().sum(),
    ));
    assert_eq!(
        sums.get_result(conn),
        Ok((None::<Money>, None::<Money>, None::<Money>, None::<Money>, None::<Money>))
    );
    let mut all: Vec<_> = (1..3000)
        .map(|id| full(id, &Money::new(random.i64(1..10_000_000), Currency::USD).to_string()))
        .collect();
    all.push(bare(0, "0 USD"));
    Tariff::insert_all(conn, &all).unwrap();
    let total = Money::checked_sum(all.iter().map(|record| record.exact), Currency::USD).ok();
    assert_eq!(sums.get_result(conn), Ok((total, total, total, total, total)));

    // A float could not hold this total.
    let large = Price::try_new(money("1000000000000000 USD")).unwrap();
    Tariff { wide: Some(large), ..bare(-1, "0 USD") }.insert(conn).unwrap();
    let total = total.unwrap().checked_add(money("1000000000000000 USD")).ok();
    assert_eq!(tariff::table.select(Tariff::wide().sum()).get_result(conn), Ok(total));
}

#[test]
fn sums_are_grouped_and_ordered() {
    let conn = &mut bills().conn;
    let all = [["9 EUR", "", ""], ["0.10 EUR", "", ""], ["100 JPY", "", ""], ["", "5 USD", ""]];
    Bill::insert_all(conn, &(1..).zip(all).map(|(id, amounts)| bill(id, amounts)).collect::<Vec<_>>())
        .unwrap();
    let totals = bill::table
        .filter(Bill::net().is_not_null())
        .group_by(bill::code)
        .select(Bill::net().sum())
        .order(Bill::net().sum().desc());
    assert_eq!(totals.load(conn), Ok(vec![Some(money("100 JPY")), Some(money("9.10 EUR"))]));
    // The currency of a row with no amount does not count, nor does its spelling.
    run(conn, "UPDATE bill SET code = 'eur' WHERE id = 2");
    assert_eq!(
        bill::table.filter(bill::id.ne(3)).select(Bill::net().sum()).get_result(conn),
        Ok(Some(money("9.10 EUR")))
    );
}

#[test]
fn what_is_no_total_is_an_error() {
    let conn = &mut bills().conn;
    let code = |result: QueryResult<Option<Money>>| faults(result).concat();
    let cases = [
        ("(1, 1, 'EUR'), (2, 1, 'USD')", "tip:currency_mismatch"),
        ("(1, 1, 'EUR'), (2, 1, NULL)", "tip:one_of"),
        ("(1, 1.985, 'EUR'), (2, 1.015, 'EUR')", "tip:precision"),
    ];
    for (rows, expected) in cases {
        run(conn, &format!("DELETE FROM bill; INSERT INTO bill (id, tip, tip_code) VALUES {rows}"));
        assert_eq!(code(bill::table.select(Bill::tip().sum()).get_result(conn)), expected, "{rows}");
    }
    run(conn, &format!("UPDATE bill SET code = 'EUR', tax = {}", i64::MAX));
    assert_eq!(code(bill::table.select(Bill::tax().sum()).get_result(conn)), "tax:overflow");

    let conn = &mut tariffs("NUMERIC(10, 2)").conn;
    for text in ["abc", "1,50", "1'';''2", ""] {
        run(
            conn,
            &format!(
                "DELETE FROM tariff; INSERT INTO tariff (id, exact, written) VALUES (1, 0, '1.00'), (2, 0, '{text}')"
            ),
        );
        assert!(
            tariff::table.select(Tariff::written().sum()).get_result::<Option<Money>>(conn).is_err(),
            "{text}"
        );
    }
}

diesel::table! { till (id) { id -> Integer, cash_currency -> Text, cash_value -> BigInt } }

#[derive(Record)]
#[record(table = till)]
struct Till {
    id: i32,
    #[record(composite(currency, value))]
    cash: Price,
}

#[test]
fn a_composite_has_a_sum_too() {
    let conn = &mut fixture_with(&Till::create_table_sql(crate::DIALECT).unwrap()).conn;
    run(conn, "INSERT INTO till VALUES (1, 'KWD', 1001), (2, 'KWD', 9007199254740993)");
    assert_eq!(
        till::table.select(Till::cash().sum()).get_result(conn),
        Ok(Some(Money::new(9_007_199_254_741_994, Currency::KWD)))
    );
}
