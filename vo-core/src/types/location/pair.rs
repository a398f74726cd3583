//! A latitude and a longitude, pasted together.

use std::fmt;
use std::str::FromStr;

use super::coordinates::MAX_TEXT_BYTES;
use super::degrees::{self, EAST_WEST, NORTH_SOUTH};
use super::{Latitude, Longitude};
use crate::types::typed;
use crate::{Error, Violation, value_object};

/// A point on the globe, as maps copy it: the latitude, then the longitude.
///
/// It parses from two coordinates in any form that [`Latitude`] and [`Longitude`] read, in at most
/// 1,024 bytes. Either both name their hemisphere or neither does, and only with those letters may
/// the longitude come first. Text that splits in two ways, or may be one number, is `ambiguous`.
///
/// ```
/// use vo_core::types::Coordinates;
///
/// let point: Coordinates = "33°27'S 70°45'W".parse()?;
/// assert_eq!(point.to_string(), "-33.45, -70.75");
/// assert!("52,21".parse::<Coordinates>().is_err());
/// # Ok::<(), vo_core::Error>(())
/// ```
#[value_object]
#[derive(Copy)]
pub struct Coordinates {
    /// Degrees north of the equator.
    #[value(copy)]
    latitude: Latitude,
    /// Degrees east of Greenwich.
    #[value(copy)]
    longitude: Longitude,
}

impl fmt::Display for Coordinates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.latitude().fmt(f)?;
        f.write_str(", ")?;
        self.longitude().fmt(f)
    }
}

impl FromStr for Coordinates {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        typed::parse(text, 2 * MAX_TEXT_BYTES, |text| {
            // Not square brackets: in those, GeoJSON has the longitude first.
            let bare = text.strip_prefix('(').and_then(|text| text.strip_suffix(')')).unwrap_or(text);
            let (latitude, longitude) = only_reading(bare)?;
            Ok(Self::new(
                Latitude::try_new(latitude).map_err(|error| error.at("latitude"))?,
                Longitude::try_new(longitude).map_err(|error| error.at("longitude"))?,
            ))
        })
    }
}

/// A reading that is out of range still counts: the range must not choose between two.
fn only_reading(text: &str) -> Result<(f64, f64), Violation> {
    let mut readings = cuts(text).filter_map(|(first, second)| reading(first, second));
    let pair = readings.next().ok_or_else(|| {
        Violation::new(
            "number",
            "must be a latitude and a longitude, as in 52.23, 21.01 or 52°13'47\"N 21°00'44\"E",
        )
    })?;
    let is_one_angle = [NORTH_SOUTH, EAST_WEST].into_iter().any(|axis| degrees::read(text, axis).is_ok());
    if is_one_angle || readings.any(|other| other != pair) {
        return Err(Violation::new(
            "ambiguous",
            "must show where the latitude ends: put a semicolon between the two",
        ));
    }
    Ok(pair)
}

/// Each way to cut it in two: at a separator, or beside a letter.
fn cuts(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.char_indices().filter_map(|(index, c)| {
        let (before, after) = text.split_at(index);
        if c.is_whitespace() || matches!(c, ',' | ';' | '/') {
            return Some((before, &after[c.len_utf8()..]));
        }
        (c.is_ascii_alphabetic() || before.ends_with(|c: char| c.is_ascii_alphabetic()))
            .then_some((before, after))
    })
}

fn reading(first: &str, second: &str) -> Option<(f64, f64)> {
    // The comma of `52, 21` is no decimal point, and that of `52 ,21` does not start a number.
    if first.trim_end().ends_with(',') || second.trim_start().starts_with(',') {
        return None;
    }
    let read = |latitude, longitude| {
        degrees::read(latitude, NORTH_SOUTH).ok().zip(degrees::read(longitude, EAST_WEST).ok())
    };
    let (latitude, longitude) =
        read(first, second).or_else(|| read(second, first).filter(|(latitude, _)| latitude.has_letter))?;
    (latitude.has_letter == longitude.has_letter).then_some((latitude.degrees, longitude.degrees))
}
