//! The value objects and records that the suite stores.

use vo_core::types::{Currency, Email, Latitude, Location, Longitude, Money, OpenHours};
use vo_core::{Violation, value_object};
use vo_diesel::prelude::*;

use crate::schema::{location, member, note, parcel, shop, trip};

#[value_object(normalize(trim, lowercase), validate(len(3..=20)))]
pub struct Username(String);

#[value_object(validate(range(..=1_000_000)))]
#[derive(Copy)]
pub struct Quantity(u32);

#[value_object]
#[derive(Copy)]
pub enum Plan {
    Free,
    #[value(alias = "Premium")]
    Pro,
}

#[value_object(validate(with = |point| match (point.lat, point.lon) {
    (0.0, 0.0) => Err(Violation::new("null_island", "must not be in the sea")),
    _ => Ok(()),
}))]
pub struct Point {
    lat: f64,
    lon: f64,
}

#[value_object]
pub struct Address {
    #[value(normalize(trim), validate(not_empty))]
    street: String,
    flat: Option<u16>,
    point: Option<Point>,
    tags: Vec<Username>,
}

#[value_object]
pub struct Note {
    title: Option<String>,
    body: Option<String>,
}

#[derive(ValueTable)]
#[value_table(table = location, value = Location, columns(city, region, longitude, latitude))]
pub struct Locations;

#[derive(ValueTable)]
#[value_table(table = note, value = Note, columns(title, body), digest = digest)]
pub struct Notes;

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = shop)]
pub struct ShopRecord {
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

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = member)]
pub struct Member {
    #[record(key)]
    pub name: Username,
    pub plan: Plan,
    pub credits: Quantity,
    pub email: Option<Email>,
}

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = parcel)]
pub struct Parcel {
    pub id: i32,
    #[record(composite(currency, value = cents))]
    pub price: Money,
    #[record(composite(value, currency), prefix = "cover")]
    pub insurance: Option<Money>,
    #[record(composite(street, flat, point(lat, lon), tags as json))]
    pub address: Option<Address>,
}

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = trip)]
pub struct Trip {
    pub id: Option<i32>,
    #[record(separate = Locations)]
    pub origin: Location,
    #[record(separate = Locations)]
    pub destination: Option<Location>,
    #[record(separate = Notes)]
    pub note: Option<Note>,
}

pub fn name(name: &str) -> Username {
    Username::try_new(name).unwrap()
}

pub fn place(city: &str) -> Location {
    Location::try_new(city, "", Longitude::try_new(19.93658).unwrap(), Latitude::try_new(-50.06143).unwrap())
        .unwrap()
}

pub fn usd(cents: i64) -> Money {
    Money::new(cents, Currency::USD)
}

pub fn hours(text: &str) -> OpenHours {
    text.parse().unwrap()
}

pub fn shop(id: i32, city: &str) -> ShopRecord {
    ShopRecord {
        id,
        email: Some(format!("shop{id}@example.com").parse().unwrap()),
        balance: usd(i64::from(id) * 100),
        location: (!city.is_empty()).then(|| place(city)),
        open_hours: hours("Mo-Fr 08:00-16:00"),
    }
}

pub fn shops(conn: &mut crate::Conn) -> QueryResult<Vec<ShopRecord>> {
    ShopRecord::query().order(shop::id).load(conn)
}

pub fn cities(conn: &mut crate::Conn) -> Vec<String> {
    let mut cities: Vec<String> = location::table.select(location::city).load(conn).unwrap();
    cities.sort();
    cities
}
