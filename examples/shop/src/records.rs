//! The whole mapping between a shop and its tables.

use shop_domain::{Name, Shop};
use vo_core::types::{Email, Location, Money, OpenHours};
use vo_diesel::prelude::*;

use crate::schema::{location, shop};

/// Each distinct location, once.
#[derive(ValueTable)]
#[value_table(table = location, value = Location, columns(city, region, longitude, latitude))]
pub struct Locations;

/// A shop with its id, stored by all four strategies.
#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = shop)]
pub struct ShopRecord {
    /// `None` until the database has given one.
    pub id: Option<i32>,
    /// One column.
    pub name: Name,
    /// One column, under another name.
    #[record(column = email_address)]
    pub email: Option<Email>,
    /// A composite: `balance_value` and `balance_currency`.
    #[record(composite(value, currency))]
    pub balance: Money,
    /// A separate table, through `location_id`.
    #[record(separate = Locations)]
    pub location: Option<Location>,
    /// A JSON document.
    #[record(json, column = open_hours_config)]
    pub open_hours: OpenHours,
}

impl From<Shop> for ShopRecord {
    fn from(Shop { name, email, balance, location, open_hours }: Shop) -> Self {
        Self { id: None, name, email, balance, location, open_hours }
    }
}

impl From<ShopRecord> for Shop {
    fn from(ShopRecord { id: _, name, email, balance, location, open_hours }: ShopRecord) -> Self {
        Self { name, email, balance, location, open_hours }
    }
}
