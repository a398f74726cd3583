mod coordinates;
mod degrees;
mod distance;
mod pair;

pub use coordinates::{Latitude, Longitude};
pub use distance::{Distance, DistanceUnit};
use geographiclib_rs::{Geodesic, InverseGeodesic};
pub use pair::{Coordinates, CoordinatesParts};

use super::pasted;
use crate::value_object;

/// A named place anywhere on the globe. The names are trimmed and in NFC.
///
/// ```
/// use vo_core::types::{Latitude, Location, Longitude};
///
/// let lima = Location::try_new(" Lima", "", Longitude::try_new(-77.03)?, Latitude::try_new(-12.04)?)?;
/// assert_eq!((lima.city(), lima.region(), lima.latitude().get()), ("Lima", "", -12.04));
/// # Ok::<(), vo_core::Error>(())
/// ```
///
/// ```compile_fail,E0308
/// // The coordinates cannot be swapped.
/// # use vo_core::types::{Latitude, Location, Longitude};
/// Location::try_new("Lima", "", Latitude::try_new(-12.04)?, Longitude::try_new(-77.03)?)?;
/// # Ok::<(), vo_core::Error>(())
/// ```
#[value_object]
pub struct Location {
    /// The city's name: 1 to 200 characters.
    #[value(normalize(with = tidy), validate(not_empty, len(..=200)))]
    city: String,
    /// The region's name: at most 200 characters, and empty where there is none.
    #[value(normalize(with = tidy), validate(len(..=200)))]
    region: String,
    /// Degrees east of Greenwich.
    #[value(copy)]
    longitude: Longitude,
    /// Degrees north of the equator.
    #[value(copy)]
    latitude: Latitude,
}

/// As one normaliser, which needs no second round: NFC makes no space of what was none.
fn tidy(name: String) -> String {
    crate::rules::normalize::nfc(pasted::trim(name))
}

impl Location {
    /// The length of the shortest path to `other` on the WGS 84 ellipsoid.
    ///
    /// ```
    /// # use vo_core::types::{Latitude, Location, Longitude};
    /// let origin = Location::try_new("Null Island", "", Longitude::try_new(0.0)?, Latitude::try_new(0.0)?)?;
    /// let east = origin.with_longitude(Longitude::try_new(1.0)?)?;
    /// assert_eq!(origin.distance_to(&east).meters().round(), 111_319.0);
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    #[must_use]
    pub fn distance_to(&self, other: &Self) -> Distance {
        let meters: f64 = Geodesic::wgs84().inverse(
            self.latitude().get(),
            self.longitude().get(),
            other.latitude().get(),
            other.longitude().get(),
        );
        Distance::try_new(meters.abs()).expect("the geodesic between valid coordinates is finite")
    }
}
