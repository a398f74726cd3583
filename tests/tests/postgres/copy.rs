//! `copy_all` stores what `insert_all` does.

use std::sync::{Arc, Mutex};

use diesel::connection::InstrumentationEvent;
use diesel::r2d2::{ConnectionManager, Pool};
use vo_diesel::prelude::*;

use crate::Conn;
use crate::storage::lists::{Basket, basket, baskets};
use crate::storage::model::{ShopRecord, cities, shop, shops};
use crate::storage::money::money;
use crate::storage::{faults, fixture, number, run};

/// The tables that are copied into from now on.
fn watch(conn: &mut Conn) -> Arc<Mutex<Vec<String>>> {
    let tables = Arc::new(Mutex::new(Vec::new()));
    let seen = tables.clone();
    conn.set_instrumentation(move |event: InstrumentationEvent<'_>| {
        if let InstrumentationEvent::StartQuery { query, .. } = event {
            let sql = query.to_string();
            seen.lock()
                .unwrap()
                .extend(sql.strip_prefix("COPY ").and_then(|rest| rest.split('"').nth(1)).map(String::from));
        }
    });
    tables
}

#[test]
fn records_are_copied_with_their_interned_values_also_through_a_pool() {
    let fixture = fixture();
    let pool =
        Pool::builder().max_size(1).build(ConnectionManager::<Conn>::new(fixture.database.url())).unwrap();
    let conn = &mut pool.get().unwrap();
    let (copied, all): (_, Vec<_>) = (
        watch(conn),
        (1..=1500).map(|id| shop(id, ["A", "", "B"][usize::try_from(id % 3).unwrap()])).collect(),
    );
    assert_eq!(ShopRecord::copy_all(conn, &all), Ok(1500));
    assert_eq!(*copied.lock().unwrap(), ["shop"]);
    assert!(ShopRecord::query().order(crate::schema::shop::id).fetch(conn).unwrap() == all);
    assert_eq!(cities(conn), ["A", "B"]);
}

#[test]
fn lists_are_copied_and_owners_that_need_a_key_are_inserted() {
    let conn = &mut baskets().conn;
    let (copied, all) = (watch(conn), [basket(Some(7), "AOB"), basket(None, "C"), basket(Some(9), "")]);
    assert_eq!(Basket::copy_all(conn, &all), Ok(3));
    assert_eq!(*copied.lock().unwrap(), ["basket", "basket_line", "basket_label"]);
    let expected = [basket(Some(1), "C"), all[0].clone(), all[2].clone()];
    assert_eq!(Basket::query().order(basket::id).fetch(conn).unwrap(), expected);
}

#[test]
fn a_failure_leaves_nothing_and_keeps_its_cause_and_the_callers_transaction() {
    let conn = &mut baskets().conn;
    let outcome = conn.transaction(|conn| {
        let twice = ShopRecord::copy_all(conn, &[shop(1, "A"), shop(1, "B")]);
        assert!(matches!(
            twice,
            Err(diesel::result::Error::DatabaseError(diesel::result::DatabaseErrorKind::UniqueViolation, _))
        ));
        let mut bad = basket(Some(1), "AO");
        bad.lines.push(crate::storage::lists::Line::try_new("X", 1, money("1 USD"), None).unwrap());
        assert_eq!(faults(Basket::copy_all(conn, [&bad])), ["price:currency_mismatch"]);
        run(conn, "ALTER TABLE basket_line ALTER price TYPE numeric(8, 0)");
        assert_eq!(faults(Basket::copy_all(conn, [&basket(Some(1), "A")])), ["price:precision"]);
        ShopRecord::copy_all(conn, [&shop(2, "C")])
    });
    assert_eq!(
        (outcome, cities(conn), number(conn, "SELECT count(*) FROM basket")),
        (Ok(1), vec!["C".to_owned()], 0)
    );
}

#[test]
fn a_table_that_copy_would_treat_differently_is_inserted_into() {
    let changes = [
        // `COPY` would take an integer's bytes for a float's.
        "ALTER TABLE shop ALTER balance_value TYPE float8",
        "CREATE RULE noted AS ON INSERT TO shop DO ALSO NOTIFY shops",
    ];
    for change in changes {
        let conn = &mut fixture().conn;
        run(conn, change);
        let copied = watch(conn);
        ShopRecord::copy_all(conn, [&shop(1, "A")]).unwrap();
        assert_eq!(number(conn, "SELECT balance_value::bigint FROM shop"), 100);
        assert_eq!(copied.lock().unwrap().len(), 0);
    }
}

#[test]
fn an_integer_takes_the_width_of_its_column_or_is_refused() {
    let conn = &mut fixture().conn;
    run(conn, "ALTER TABLE shop ALTER balance_value TYPE smallint, ALTER id TYPE bigint");
    let (copied, all) = (watch(conn), [shop(-3, ""), shop(327, "A")]);
    assert_eq!(ShopRecord::copy_all(conn, &all), Ok(2));
    crate::storage::assert_fails_with(
        ShopRecord::copy_all(conn, [&shop(328, "")]),
        "32800 is out of range for the column \"balance_value\"",
    );
    assert_eq!(shops(conn).unwrap(), all);
    assert_eq!(*copied.lock().unwrap(), ["shop", "shop"]);
}

#[test]
fn copying_takes_the_grants_of_inserting() {
    let mut fixture = fixture();
    let conn = &mut fixture.database.connect_with(&[("SELECT, INSERT", "location"), ("INSERT", "shop")]);
    assert_eq!(ShopRecord::copy_all(conn, [&shop(1, "A")]), Ok(1));
    assert_eq!(shops(&mut fixture.conn), Ok(vec![shop(1, "A")]));
}
