//! Ready value objects, each behind a feature.
//!
//! | feature | types | default |
//! |---|---|---|
//! | `email` | `Email` | yes |
//! | `money` | `Money`, `Currency`, `Rounding` | yes |
//! | `location` | `Location`, `Coordinates`, `Longitude`, `Latitude`, `Distance` | yes |
//! | `open-hours` | `OpenHours` | yes |
//! | `phone` | `Phone` | no |
//! | `schedule` | `Schedule`, `Calendar`, `OpenState` | no |
//! | `rust_decimal` | `Money` to and from a `Decimal` | no |
//!
//! Text as people type or paste it gives the same value as clean text. Text that reads two ways is
//! refused with the cause.

#[cfg(feature = "email")]
mod email;
#[cfg(feature = "location")]
mod location;
#[cfg(feature = "money")]
pub(crate) mod money;
#[cfg(any(feature = "money", feature = "location"))]
mod number;
#[cfg(feature = "open-hours")]
mod open_hours;
#[cfg(any(feature = "email", feature = "location"))]
mod pasted;
#[cfg(feature = "phone")]
mod phone;
#[cfg(feature = "schedule")]
mod schedule;
#[cfg(any(feature = "money", feature = "location", feature = "open-hours", feature = "phone"))]
mod typed;

#[cfg(feature = "email")]
pub use email::Email;
#[cfg(feature = "location")]
pub use location::{
    Coordinates, CoordinatesParts, Distance, DistanceUnit, Latitude, Location, LocationParts, Longitude,
};
#[cfg(all(feature = "money", feature = "serde"))]
pub use money::money_as_text;
#[cfg(feature = "money")]
pub use money::{Currency, Money, MoneyParts, Rounding};
#[cfg(feature = "open-hours")]
pub use open_hours::{OpenHours, OpenHoursParts};
#[cfg(feature = "phone")]
pub use phone::Phone;
#[cfg(feature = "schedule")]
pub use schedule::{Calendar, OpenState, Schedule};

/// Byte-order marks, zero-width spaces and direction marks, which copying drags along unseen.
///
/// Not the joiners, which spell words, nor U+202E, which shows digits in another order.
#[allow(dead_code, reason = "unused when every ready type is turned off")]
fn is_invisible(c: char) -> bool {
    matches!(
        c,
        '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202d}' | '\u{2060}' | '\u{2066}'..='\u{2069}' | '\u{feff}'
    )
}
