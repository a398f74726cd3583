//! Values spread over several columns.

use vo_core::types::{Currency, Money};
use vo_diesel::prelude::*;

use super::model::{Address, Parcel, Point, name, usd};
use super::{faults, fixture, run};
use crate::Conn;
use crate::schema::parcel;

fn address(flat: Option<u16>, point: Option<(f64, f64)>) -> Address {
    Address::try_new(
        "High St",
        flat,
        point.map(|(lat, lon)| Point::try_new(lat, lon).unwrap()),
        vec![name("door")],
    )
    .unwrap()
}

fn full() -> Parcel {
    Parcel {
        id: 1,
        price: usd(1250),
        insurance: Some(Money::new(-3, Currency::JPY)),
        address: Some(address(Some(4), Some((1.5, -2.5)))),
    }
}

fn load(conn: &mut Conn) -> QueryResult<Parcel> {
    Parcel::query().first(conn)
}

#[test]
fn parts_go_to_their_columns_by_name() {
    let conn = &mut fixture().conn;
    full().insert(conn).unwrap();
    let columns = (
        parcel::cents,
        parcel::price_currency,
        parcel::cover_value,
        parcel::address_flat,
        parcel::address_point_lon,
    );
    assert_eq!(
        parcel::table.select(columns).first(conn),
        Ok((1250_i64, "USD".to_owned(), Some(-3_i64), Some(4_i16), Some(-2.5)))
    );
    assert_eq!(
        parcel::table.select(parcel::address_tags.text_at("[0]")).first(conn),
        Ok(Some("door".to_owned()))
    );
    assert_eq!(load(conn), Ok(full()));
}

#[test]
fn saving_none_writes_null_to_every_column() {
    let conn = &mut fixture().conn;
    let bare = Parcel { insurance: None, address: None, ..full() };
    full().insert(conn).unwrap();
    bare.update(conn).unwrap();
    assert_eq!(load(conn).as_ref(), Ok(&bare));

    full().update(conn).unwrap();
    let row = bare.to_row(conn).unwrap();
    diesel::update(parcel::table).set(&row).execute(conn).unwrap();
    assert_eq!(load(conn).as_ref(), Ok(&bare));
}

#[test]
fn a_half_null_value_is_an_error_that_names_the_column() {
    let conn = &mut fixture().conn;
    full().insert(conn).unwrap();
    run(conn, "UPDATE parcel SET cover_currency = NULL, address_point_lat = NULL");
    assert_eq!(faults(load(conn)), ["cover_currency:required", "address_point_lat:required"]);

    // An optional part alone does not make a value.
    Parcel { insurance: None, address: None, ..full() }.update(conn).unwrap();
    run(conn, "UPDATE parcel SET address_flat = 1");
    assert_eq!(faults(load(conn)), ["address_street:required", "address_tags:required"]);
}

#[test]
fn a_broken_rule_names_the_columns_that_it_is_about() {
    let conn = &mut fixture().conn;
    full().insert(conn).unwrap();
    run(conn, "UPDATE parcel SET address_street = ' '");
    assert_eq!(faults(load(conn)), ["address_street:not_empty"]);
    run(
        conn,
        "UPDATE parcel SET address_point_lat = 0, address_point_lon = 0, address_tags = '[\"door\", \"x\"]'",
    );
    assert_eq!(
        load(conn).unwrap_err().to_string(),
        "parcel.(address_point_lat, address_point_lon): must not be in the sea; parcel.address_tags: [1]: must have 3 to 20 characters"
    );
}

#[test]
fn one_value_can_be_set_alone() {
    let conn = &mut fixture().conn;
    full().insert(conn).unwrap();
    let moved = address(None, None);
    diesel::update(parcel::table)
        .set((Parcel::address().set(&moved), parcel::cents.eq(1)))
        .execute(conn)
        .unwrap();
    assert_eq!(load(conn), Ok(Parcel { address: Some(moved), price: usd(1), ..full() }));
    diesel::update(parcel::table)
        .set((Parcel::address().set_null(), Parcel::insurance().set(None::<Money>)))
        .execute(conn)
        .unwrap();
    assert_eq!(load(conn), Ok(Parcel { address: None, insurance: None, price: usd(1), id: 1 }));
}

#[test]
fn sql_equality_agrees_with_rust_null_parts_included() {
    let conn = &mut fixture().conn;
    let mut values = vec![None];
    for flat in [None, Some(1), Some(2)] {
        values.extend([None, Some((1.0, 1.0)), Some((1.0, 2.0))].map(|point| Some(address(flat, point))));
    }
    let parcels: Vec<_> =
        (1..).zip(&values).map(|(id, address)| Parcel { id, address: address.clone(), ..full() }).collect();
    Parcel::insert_all(conn, &parcels).unwrap();

    let all = || Parcel::query().order(parcel::id);
    let those = |keep: &dyn Fn(&Option<Address>) -> bool| {
        Ok(parcels.iter().filter(|parcel| keep(&parcel.address)).cloned().collect())
    };
    for value in &values {
        assert_eq!(all().filter(Parcel::address().eq(value)).load(conn), those(&|other| other == value));
        assert_eq!(all().filter(Parcel::address().ne(value)).load(conn), those(&|other| other != value));
        assert_eq!(
            all().filter(diesel::dsl::not(Parcel::address().eq(value))).load(conn),
            those(&|other| other != value)
        );
    }
    for value in values.iter().flatten() {
        assert_eq!(
            all().filter(Parcel::address().eq(value)).load(conn),
            those(&|other| other.as_ref() == Some(value))
        );
    }
    assert_eq!(
        all().filter(Parcel::address().eq_any(&values[..3])).load(conn),
        those(&|other| values[..3].contains(other))
    );
    assert_eq!(all().filter(Parcel::address().eq_any(&values[..0])).load(conn), those(&|_| false));
    assert_eq!(all().filter(Parcel::address().is_null()).load(conn), those(&Option::is_none));
    assert_eq!(all().filter(Parcel::address().is_not_null()).load(conn), those(&Option::is_some));
}

#[test]
fn a_newtype_around_a_struct_has_its_parts_and_both_sets_of_rules() {
    #[vo_core::value_object(validate(with = |price| price.value() >= 0))]
    struct Price(Money);

    #[derive(Record, Debug, PartialEq)]
    #[record(table = parcel)]
    struct Priced {
        #[record(composite(value = cents, currency))]
        price: Price,
    }

    let conn = &mut fixture().conn;
    let priced = Priced { price: Price::try_new(usd(5)).unwrap() };
    priced.insert(conn).unwrap();
    assert_eq!(Priced::query().filter(Priced::price().eq(&priced.price)).load(conn).unwrap(), [priced]);
    run(conn, "UPDATE parcel SET cents = -1");
    assert_eq!(faults(Priced::query().first(conn)), ["cents,price_currency:invalid"]);
    assert!(Priced::create_table_sql(crate::DIALECT).unwrap().contains("--   price: validate(a closure)"));
}
