//! Seeded properties: what is stored comes back and is found, and what is corrupt never panics.

use vo_core::types::{Currency, Latitude, Location, Longitude, Money, OpenHours};
use vo_core::value_object;
use vo_diesel::ValueError;
use vo_diesel::prelude::*;
use vo_tests::random::{self, Rng, for_seeds};

use super::model::{
    Address, Member, Note, Parcel, Plan, Point, Quantity, ShopRecord, Trip, Username, shop, shops,
};
use super::{fixture, run};
use crate::schema::{document, location, member, parcel, shop, trip};

fn valid<T, E>(rng: &mut Rng, mut make: impl FnMut(&mut Rng) -> Result<T, E>) -> T {
    std::iter::repeat_with(|| make(rng)).find_map(Result::ok).unwrap()
}

fn maybe<T>(rng: &mut Rng, make: impl FnOnce(&mut Rng) -> T) -> Option<T> {
    (rng.u8(..4) > 0).then(|| make(rng))
}

fn username(rng: &mut Rng) -> Username {
    valid(rng, |rng| Username::try_new(random::text(rng, 20)))
}

fn money(rng: &mut Rng) -> Money {
    Money::new(rng.i64(..), *rng.choice(Currency::VARIANTS).unwrap())
}

fn location(rng: &mut Rng) -> Location {
    let (longitude, latitude) = (
        valid(rng, |rng| Longitude::try_new(random::float(rng))),
        Latitude::try_new(rng.f64() * 180.0 - 90.0).unwrap(),
    );
    valid(rng, |rng| Location::try_new(random::text(rng, 12), random::text(rng, 3), longitude, latitude))
}

fn address(rng: &mut Rng) -> Address {
    let point = maybe(rng, |rng| valid(rng, |rng| Point::try_new(random::float(rng), random::float(rng))));
    valid(rng, |rng| {
        Address::try_new(
            random::text(rng, 12),
            maybe(rng, |rng| rng.u16(..30_000)),
            point.clone(),
            (0..rng.u8(..3)).map(|_| username(rng)).collect(),
        )
    })
}

/// Inserts a record, finds it by the given fields, and deletes it.
macro_rules! comes_back {
    ($conn:ident, $table:ident, $record:ident { $($field:ident: $value:expr),* $(,)? }) => {{
        let record = $record { $($field: $value),* };
        record.insert($conn).unwrap();
        assert_eq!($record::query().load($conn).unwrap(), std::slice::from_ref(&record));
        $(assert_eq!($table::table.filter($record::$field().eq(&record.$field)).count().get_result($conn), Ok(1), "{:?}", record.$field);)*
        diesel::delete($table::table).execute($conn).unwrap();
    }};
}

#[test]
fn columns_come_back() {
    let conn = &mut fixture().conn;
    for_seeds(150, |rng| {
        let email =
            maybe(rng, |rng| valid(rng, |rng| format!("{}@example.com", random::text(rng, 4)).parse()));
        let (plan, credits) =
            (*rng.choice(Plan::VARIANTS).unwrap(), Quantity::try_new(rng.u32(..=1_000_000)).unwrap());
        comes_back!(conn, member, Member { name: username(rng), plan: plan, credits: credits, email: email });
    });
}

#[test]
fn composites_come_back() {
    let conn = &mut fixture().conn;
    for_seeds(150, |rng| {
        comes_back!(
            conn,
            parcel,
            Parcel {
                id: rng.i32(1..),
                price: money(rng),
                insurance: maybe(rng, money),
                address: maybe(rng, address)
            }
        )
    });
}

#[test]
fn separate_values_come_back() {
    let conn = &mut fixture().conn;
    let text = |rng: &mut Rng| maybe(rng, |rng| random::text(rng, 3));
    for_seeds(150, |rng| {
        let note = maybe(rng, |rng| Note::new(text(rng), text(rng)));
        comes_back!(
            conn,
            trip,
            Trip { id: Some(1), origin: location(rng), destination: maybe(rng, location), note: note }
        );
    });
}

#[test]
fn documents_come_back() {
    #[value_object]
    struct Reading(f64);

    #[derive(Record, Debug, PartialEq)]
    #[record(table = document)]
    struct Documents {
        #[record(json)]
        as_json: Reading,
        #[record(json)]
        as_jsonb: Vec<Address>,
        #[record(json)]
        as_text: Option<OpenHours>,
    }
    let conn = &mut fixture().conn;
    let hours = |rng: &mut Rng| {
        valid(rng, |rng| {
            OpenHours::try_new((0..rng.u8(..4)).map(|_| (rng.u16(..10_080), rng.u16(..=10_080))).collect())
        })
    };
    for_seeds(150, |rng| {
        let (reading, addresses) =
            (Reading::try_new(random::float(rng)).unwrap(), (0..rng.u8(..3)).map(|_| address(rng)).collect());
        comes_back!(
            conn,
            document,
            Documents { as_json: reading, as_jsonb: addresses, as_text: maybe(rng, hours) }
        );
    });
}

#[test]
fn corrupt_rows_give_errors_that_name_a_column() {
    let conn = &mut fixture().conn;
    shop(1, "A").insert(conn).unwrap();
    let documents = [
        "[]",
        "0",
        "1e999",
        r#"{"$v":2}"#,
        r#"{"$v":0}"#,
        r#"{"$v":2,"spans":[[9,1],[1,65535],[70000]]}"#,
        r#"{"days":{"a":[]}}"#,
        r#""Mo 99""#,
    ];
    let mut refused = 0;
    for_seeds(200, |rng| {
        let changes =
            (shop::email_address.eq(random::text(rng, 30)), shop::balance_currency.eq(random::text(rng, 3)));
        diesel::update(shop::table).set(changes).execute(conn).unwrap();
        diesel::update(location::table).set(location::city.eq(random::text(rng, 2))).execute(conn).unwrap();
        run(conn, &format!("UPDATE shop SET open_hours_config = '{}'", rng.choice(documents).unwrap()));
        if let Err(error) = shops(conn) {
            assert!(
                ValueError::find(&error).unwrap().violations().iter().all(|found| found.columns().len() == 1),
                "{error}"
            );
            refused += 1;
        }
        assert_eq!(ShopRecord::audit(conn).unwrap().invalid() > 0, shops(conn).is_err());
    });
    assert!(refused > 150);
}
