//! The table of locations, by hand.

use std::collections::HashMap;

use diesel::prelude::*;
use vo_core::types::{Latitude, Location, Longitude};

use super::super::Conn;
use super::super::model::location;

#[derive(Queryable, Selectable)]
#[diesel(table_name = location)]
pub struct LocationRow {
    city: String,
    region: String,
    longitude: f64,
    latitude: f64,
}

impl TryFrom<LocationRow> for Location {
    type Error = vo_core::Error;

    fn try_from(row: LocationRow) -> Result<Self, Self::Error> {
        Self::try_new(
            row.city,
            row.region,
            Longitude::try_new(row.longitude)?,
            Latitude::try_new(row.latitude)?,
        )
    }
}

#[diesel::dsl::auto_type]
pub fn is_at<'a>(place: &'a Location) -> _ {
    let (city, region): (&'a str, &'a str) = (place.city(), place.region());
    let (longitude, latitude): (f64, f64) = (place.longitude().get(), place.latitude().get());
    location::city
        .eq(city)
        .and(location::region.eq(region))
        .and(location::longitude.eq(longitude))
        .and(location::latitude.eq(latitude))
}

/// Looks first, and looks again if another writer wins the insert.
fn get_or_create(conn: &mut Conn, place: &Location) -> QueryResult<i32> {
    let find = location::table.filter(is_at(place)).select(location::id);
    if let Some(id) = find.get_result(conn).optional()? {
        return Ok(id);
    }
    let columns = (
        location::city.eq(place.city()),
        location::region.eq(place.region()),
        location::longitude.eq(place.longitude().get()),
        location::latitude.eq(place.latitude().get()),
    );
    let insert = insert_or_skip!(location::table, columns);
    insert.returning(location::id).get_result(conn).optional()?.map_or_else(|| find.get_result(conn), Ok)
}

/// Asks the database once for each distinct location.
#[derive(Default)]
pub struct LocationIds<'a>(HashMap<&'a Location, i32>);

impl<'a> LocationIds<'a> {
    pub fn get(&mut self, conn: &mut Conn, place: &'a Location) -> QueryResult<i32> {
        if let Some(&id) = self.0.get(place) {
            return Ok(id);
        }
        let id = get_or_create(conn, place)?;
        self.0.insert(place, id);
        Ok(id)
    }
}
