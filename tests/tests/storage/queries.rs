//! Whole values and their parts among the rest of Diesel's query builder.

use std::sync::{Arc, Mutex};

use diesel::connection::{DefaultLoadingMode, InstrumentationEvent};
use diesel::sql_types::Bool;
use vo_core::types::{Currency, Money};
use vo_diesel::prelude::*;

use super::model::{Member, Plan, Quantity, ShopRecord, Trip, hours, name, place, shop, usd};
use super::{Fixture, fixture, run};
use crate::Conn;
use crate::schema::{location, member, post, shop};

type Db = <Conn as Connection>::Backend;

fn three_shops() -> (Fixture, [ShopRecord; 3]) {
    let mut fixture = fixture();
    let third = ShopRecord {
        email: None,
        balance: Money::new(100, Currency::EUR),
        open_hours: hours("24/7"),
        ..shop(3, "")
    };
    let shops = [shop(1, "Zürich"), shop(2, "Kraków"), third];
    ShopRecord::insert_all(&mut fixture.conn, &shops).unwrap();
    (fixture, shops)
}

#[test]
fn each_strategy_filters_by_a_whole_value() {
    let (mut fixture, shops) = three_shops();
    macro_rules! finds {
        ($($filter:expr => $ids:expr;)*) => {$(
            let found = ShopRecord::query().filter($filter).order(shop::id).load(&mut fixture.conn).unwrap();
            assert_eq!(found.iter().map(|shop| shop.id).collect::<Vec<_>>(), $ids, stringify!($filter));
        )*};
    }
    let (email, krakow) = (shops[1].email.as_ref().unwrap(), place("Kraków"));
    finds! {
        ShopRecord::email().eq(email) => [2];
        ShopRecord::email().ne(email) => [1, 3];
        ShopRecord::email().is_null() => [3];
        ShopRecord::balance().eq(usd(100)) => [1];
        ShopRecord::balance().ne(usd(100)) => [2, 3];
        ShopRecord::balance().eq_any([usd(200), shops[2].balance]) => [2, 3];
        ShopRecord::balance().eq_any((150..3000).map(usd)) => [2];
        ShopRecord::location().eq(&krakow) => [2];
        ShopRecord::location().ne(&krakow) => [1, 3];
        ShopRecord::location().ne(place("Nowhere")) => [1, 2, 3];
        ShopRecord::location().eq_any([Some(&krakow), None]) => [2, 3];
        ShopRecord::location().eq_any([place("Zürich"), place("Kraków")]) => [1, 2];
        ShopRecord::location().is_null() => [3];
        ShopRecord::open_hours().eq(hours("Mo-Su 00:00-24:00")) => [3];
        ShopRecord::open_hours().ne(hours("24/7")) => [1, 2];
        ShopRecord::open_hours().eq_any([hours("24/7"), hours("Mo 10:00-11:00")]) => [3];
        ShopRecord::location().eq(&krakow).or(ShopRecord::email().is_null()).and(shop::balance_value.gt(100)) => [2];
    }
}

#[test]
fn parts_filter_and_order_also_in_a_separate_table() {
    let (mut fixture, shops) = three_shops();
    let (conn, city) = (&mut fixture.conn, ShopRecord::location().part(location::city));
    assert_eq!(
        ShopRecord::query().filter(shop::balance_currency.eq(Currency::EUR)).load(conn).unwrap(),
        shops[2..]
    );
    assert_eq!(ShopRecord::query().filter(city.like("Z%")).load(conn).unwrap(), shops[..1]);
    let by_city = ShopRecord::query().filter(ShopRecord::location().is_not_null()).order(city);
    assert_eq!(by_city.load(conn).unwrap(), [shops[1].clone(), shops[0].clone()]);

    let trips = [("A", "B"), ("B", "A")].map(|(from, to)| Trip {
        id: None,
        origin: place(from),
        destination: Some(place(to)),
        note: None,
    });
    Trip::insert_all(conn, &trips).unwrap();
    let (from, to) = (Trip::origin().part(location::city), Trip::destination().part(location::city));
    assert_eq!(Trip::query().filter(from.gt(to)).first(conn).unwrap().origin, place("B"));
}

#[test]
fn records_compose_with_joins() {
    let (mut fixture, shops) = three_shops();
    let conn = &mut fixture.conn;
    let ada =
        Member { name: name("ada"), plan: Plan::Pro, credits: Quantity::try_new(1).unwrap(), email: None };
    ada.insert(conn).unwrap();
    run(conn, "INSERT INTO post VALUES (1, 'ada', 2)");

    let joined = <ShopRecord as HasQuery<Db>>::query()
        .left_join(post::table.inner_join(member::table))
        .filter(ShopRecord::location().is_not_null());
    let found = joined
        .select((Option::<Member>::as_select(), ShopRecord::as_select(), post::id.nullable()))
        .order(shop::id)
        .load(conn);
    assert_eq!(found, Ok(vec![(None, shops[0].clone(), None), (Some(ada), shops[1].clone(), Some(1))]));

    let in_krakow = post::table.inner_join(shop::table).filter(ShopRecord::location().eq(place("Kraków")));
    assert_eq!(in_krakow.select(post::id).load(conn), Ok(vec![1]));
    let beside_the_plain_table =
        ShopRecord::query().inner_join(location::table).filter(location::city.eq("Zürich"));
    assert_eq!(beside_the_plain_table.load(conn).unwrap(), shops[..1]);
}

#[test]
fn filters_can_be_boxed_and_outlive_their_values() {
    fn richer_than_nothing() -> Box<dyn BoxableExpression<shop::table, Db, SqlType = Bool>> {
        Box::new(ShopRecord::balance().ne(&usd(0)))
    }
    let (mut fixture, shops) = three_shops();
    let mut query = ShopRecord::query().into_boxed();
    for city in ["Zürich", "Kraków"] {
        query = query.or_filter(ShopRecord::location().eq(&place(city)));
    }
    let streamed =
        query.order(shop::id).load_iter::<ShopRecord, DefaultLoadingMode>(&mut fixture.conn).unwrap();
    assert_eq!(streamed.map(Result::unwrap).collect::<Vec<_>>(), shops[..2]);
    assert_eq!(diesel::delete(shop::table.filter(richer_than_nothing())).execute(&mut fixture.conn), Ok(3));
}

#[test]
fn load_iter_goes_on_past_a_corrupt_row() {
    let (mut fixture, _) = three_shops();
    run(&mut fixture.conn, "UPDATE shop SET email_address = 'nobody@' WHERE id = 2");
    let rows = ShopRecord::query()
        .order(shop::id)
        .load_iter::<ShopRecord, DefaultLoadingMode>(&mut fixture.conn)
        .unwrap();
    assert_eq!(rows.map(|row| row.is_ok()).collect::<Vec<_>>(), [true, false, true]);
}

#[test]
fn a_filter_by_value_is_prepared_once() {
    let (mut fixture, shops) = three_shops();
    let (conn, prepared) = (&mut fixture.conn, Arc::new(Mutex::new(0)));
    let counter = Arc::clone(&prepared);
    conn.set_instrumentation(move |event: InstrumentationEvent<'_>| {
        *counter.lock().unwrap() += usize::from(matches!(event, InstrumentationEvent::CacheQuery { .. }));
    });
    for shop in &shops[..2] {
        let query = ShopRecord::query().filter(ShopRecord::balance().eq(shop.balance));
        assert_eq!(
            &query.filter(ShopRecord::location().eq(shop.location.as_ref().unwrap())).first(conn).unwrap(),
            shop
        );
    }
    assert_eq!(*prepared.lock().unwrap(), 1);
}

#[test]
fn code_can_be_generic_over_the_backend() {
    fn save<R: vo_diesel::RecordOn<C::Backend>, C>(conn: &mut C, record: &R) -> QueryResult<R::Key>
    where
        C: diesel::connection::LoadConnection<Backend: vo_diesel::Backend>,
    {
        record.insert(conn)
    }
    assert_eq!(save(&mut fixture().conn, &shop(7, "A")), Ok(7));
}
