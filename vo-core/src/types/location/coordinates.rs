//! The two coordinates, as distinct types so that they cannot be swapped.

use std::str::FromStr;

use super::degrees::{self, EAST_WEST, NORTH_SOUTH};
use crate::types::typed;
use crate::{Error, value_object};

/// The smallest float prints as 326 characters.
pub const MAX_TEXT_BYTES: usize = 512;

/// Degrees east of Greenwich, from -180 to 180.
///
/// It parses from decimal degrees or from degrees, minutes and seconds, with a sign or `E` or `W`, in
/// at most 512 bytes.
///
/// ```
/// use vo_core::types::Longitude;
///
/// assert_eq!("77,03° W".parse::<Longitude>()?, Longitude::try_new(-77.03)?);
/// assert!(Longitude::try_new(180.5).is_err());
/// # Ok::<(), vo_core::Error>(())
/// ```
#[value_object(validate(range(-180.0..=180.0)), without(FromStr))]
#[derive(Copy, PartialOrd, Ord)]
pub struct Longitude(f64);

/// Degrees north of the equator, from -90 to 90.
///
/// It parses from decimal degrees or from degrees, minutes and seconds, with a sign or `N` or `S`, in
/// at most 512 bytes.
///
/// ```
/// use vo_core::types::Latitude;
///
/// assert_eq!("12.04 S".parse::<Latitude>()?, Latitude::try_new(-12.04)?);
/// assert!("12.04 E".parse::<Latitude>().is_err());
/// # Ok::<(), vo_core::Error>(())
/// ```
#[value_object(validate(range(-90.0..=90.0)), without(FromStr))]
#[derive(Copy, PartialOrd, Ord)]
pub struct Latitude(f64);

impl FromStr for Longitude {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        typed::parse(text, MAX_TEXT_BYTES, |text| Self::try_new(degrees::read(text, EAST_WEST)?.degrees))
    }
}

impl FromStr for Latitude {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        typed::parse(text, MAX_TEXT_BYTES, |text| Self::try_new(degrees::read(text, NORTH_SOUTH)?.degrees))
    }
}
