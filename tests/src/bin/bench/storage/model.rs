//! The tables, which ours and the peers share, and our records.

use vo_core::types::{Email, Location, Money, OpenHours};
use vo_diesel::prelude::*;

use super::{JSON_TYPE, KEY_TYPE, TEXT_TYPE};
use crate::data::Values;

pub fn tables() -> String {
    format!(
        "CREATE TABLE location (
            id {KEY_TYPE} PRIMARY KEY,
            city {TEXT_TYPE} NOT NULL,
            region {TEXT_TYPE} NOT NULL,
            longitude DOUBLE PRECISION NOT NULL,
            latitude DOUBLE PRECISION NOT NULL,
            UNIQUE (city, region, longitude, latitude)
        );
        CREATE TABLE shop (
            id {KEY_TYPE} PRIMARY KEY,
            email_address {TEXT_TYPE} UNIQUE,
            balance_value BIGINT NOT NULL,
            balance_currency {TEXT_TYPE} NOT NULL,
            location_id INTEGER REFERENCES location (id),
            open_hours_config {JSON_TYPE} NOT NULL
        );
        CREATE INDEX shop_location ON shop (location_id);
        CREATE TABLE account (
            id {KEY_TYPE} PRIMARY KEY,
            email {TEXT_TYPE} UNIQUE,
            balance_value BIGINT NOT NULL,
            balance_currency {TEXT_TYPE} NOT NULL
        )"
    )
}

diesel::table! {
    location (id) { id -> Integer, city -> Text, region -> Text, longitude -> Double, latitude -> Double }
}

diesel::table! {
    use diesel::sql_types::*;
    use super::super::JsonColumn;

    shop (id) {
        id -> Integer,
        email_address -> Nullable<Text>,
        balance_value -> BigInt,
        balance_currency -> Text,
        location_id -> Nullable<Integer>,
        open_hours_config -> JsonColumn,
    }
}

diesel::table! {
    account (id) { id -> Integer, email -> Nullable<Text>, balance_value -> BigInt, balance_currency -> Text }
}

diesel::joinable!(shop -> location (location_id));
diesel::allow_tables_to_appear_in_same_query!(shop, location);

#[derive(ValueTable)]
#[value_table(table = location, value = Location, columns(city, region, longitude, latitude))]
pub struct Locations;

/// All four strategies.
#[derive(Record, Debug, PartialEq)]
#[record(table = shop)]
pub struct Shop {
    pub id: i32,
    #[record(column = email_address)]
    pub email: Option<Email>,
    #[record(composite(value, currency))]
    pub balance: Money,
    #[record(separate = Locations)]
    pub location: Option<Location>,
    #[record(json, column = open_hours_config)]
    pub open_hours: OpenHours,
}

/// Column and composite only.
#[derive(Record, Debug, PartialEq)]
#[record(table = account)]
pub struct Account {
    pub id: i32,
    pub email: Option<Email>,
    #[record(composite(value, currency))]
    pub balance: Money,
}

/// One in twenty has no location.
pub fn shops(count: usize, locations: usize) -> Vec<Shop> {
    let mut values = Values::new();
    let locations = values.locations(count, locations);
    let shop = |(id, location)| Shop {
        id,
        email: values.email(id),
        balance: values.money(),
        location: (id % 20 != 0).then_some(location),
        open_hours: values.open_hours(),
    };
    (1..).zip(locations).map(shop).collect()
}

pub fn accounts(count: usize) -> Vec<Account> {
    let mut values = Values::new();
    (1..).take(count).map(|id| Account { id, email: values.email(id), balance: values.money() }).collect()
}
