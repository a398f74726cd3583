//! A length, and its text in metric and imperial units.

use std::fmt;
use std::str::FromStr;

use super::coordinates::MAX_TEXT_BYTES;
use crate::types::number::{self, Decimal, LoneSeparator};
use crate::types::typed;
use crate::{Error, Violation, value_object};

/// A non-negative length, held in metres.
///
/// It prints in metres, and parses from at most 512 bytes: a number and the symbol or English name
/// of a [`DistanceUnit`]. `1,234 km` is refused as `ambiguous`; in `1.234 km` the dot is decimal.
///
/// ```
/// use vo_core::types::Distance;
///
/// assert_eq!("1,1 km".parse::<Distance>()?, Distance::try_new(1100.0)?);
/// assert_eq!("2 miles".parse::<Distance>()?.to_string(), "3218.688 m");
/// # Ok::<(), vo_core::Error>(())
/// ```
#[value_object(validate(range(0.0..)), without(Display, FromStr))]
#[derive(Copy, PartialOrd, Ord)]
pub struct Distance(f64);

/// A unit of length. The imperial ones are the international ones of 1959.
///
/// ```
/// use vo_core::types::{Distance, DistanceUnit};
///
/// assert_eq!(Distance::try_new(1852.0)?.format_in(DistanceUnit::NauticalMiles), "1 nmi");
/// # Ok::<(), vo_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DistanceUnit {
    /// `mm`
    Millimeters,
    /// `cm`
    Centimeters,
    /// `m`
    Meters,
    /// `km`
    Kilometers,
    /// `in`
    Inches,
    /// `ft`
    Feet,
    /// `yd`
    Yards,
    /// `mi`
    Miles,
    /// `nmi`
    NauticalMiles,
}

/// Every unit is a whole number of steps of 0.1 mm, which keeps conversion exact.
const STEP_DECIMALS: usize = 4;
const STEPS_PER_METER: f64 = 10_000.0;

impl DistanceUnit {
    fn symbol_and_steps(self) -> (&'static str, u32) {
        match self {
            Self::Millimeters => ("mm", 10),
            Self::Centimeters => ("cm", 100),
            Self::Meters => ("m", 10_000),
            Self::Kilometers => ("km", 10_000_000),
            Self::Inches => ("in", 254),
            Self::Feet => ("ft", 3048),
            Self::Yards => ("yd", 9144),
            Self::Miles => ("mi", 16_093_440),
            Self::NauticalMiles => ("nmi", 18_520_000),
        }
    }

    fn named(name: &str) -> Option<Self> {
        Some(match name.to_lowercase().replace("metre", "meter").trim_end_matches('.') {
            "mm" | "millimeter" | "millimeters" => Self::Millimeters,
            "cm" | "centimeter" | "centimeters" => Self::Centimeters,
            "m" | "meter" | "meters" => Self::Meters,
            "km" | "kms" | "kilometer" | "kilometers" => Self::Kilometers,
            "in" | "inch" | "inches" => Self::Inches,
            "ft" | "foot" | "feet" => Self::Feet,
            "yd" | "yds" | "yard" | "yards" => Self::Yards,
            "mi" | "mile" | "miles" => Self::Miles,
            "nmi" | "nautical mile" | "nautical miles" => Self::NauticalMiles,
            _ => return None,
        })
    }

    /// Multiplies digit by digit and rounds once, so that `1.1 km` equals `1100 m`.
    fn to_meters(self, number: &Decimal<'_>) -> f64 {
        let steps = self.symbol_and_steps().1;
        let (mut carry, mut low_digits) = (0, Vec::new());
        for digit in number.whole.bytes().chain(number.fraction.bytes()).rev() {
            carry += u32::from(digit - b'0') * steps;
            low_digits.extend(char::from_digit(carry % 10, 10));
            carry /= 10;
        }
        let low_digits: String = low_digits.into_iter().rev().collect();
        format!("{carry}{low_digits}e-{}", number.fraction.len() + STEP_DECIMALS).parse().unwrap_or(f64::NAN)
    }
}

impl Distance {
    /// The length in metres.
    ///
    /// ```
    /// # use vo_core::types::Distance;
    /// assert_eq!("3 ft".parse::<Distance>()?.meters(), 0.9144);
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    #[must_use]
    pub fn meters(&self) -> f64 {
        self.get()
    }

    /// The length as a number of `unit`s.
    ///
    /// ```
    /// # use vo_core::types::{Distance, DistanceUnit};
    /// assert_eq!(format!("{:.1}", Distance::try_new(5000.0)?.in_unit(DistanceUnit::Miles)), "3.1");
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    #[must_use]
    pub fn in_unit(&self, unit: DistanceUnit) -> f64 {
        self.meters() / (f64::from(unit.symbol_and_steps().1) / STEPS_PER_METER)
    }

    /// The length and the unit's symbol, to 15 significant digits. Only `Display` is always exact.
    ///
    /// ```
    /// # use vo_core::types::{Distance, DistanceUnit};
    /// assert_eq!("1 mi".parse::<Distance>()?.format_in(DistanceUnit::Feet), "5280 ft");
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    #[must_use]
    pub fn format_in(&self, unit: DistanceUnit) -> String {
        let count = self.in_unit(unit);
        // The last digits hold only the error of the division.
        let rounded = format!("{count:.14e}").parse().unwrap_or(count);
        format!("{rounded} {}", unit.symbol_and_steps().0)
    }
}

impl fmt::Display for Distance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.meters().fmt(f)?;
        f.write_str(" m")
    }
}

impl FromStr for Distance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        typed::parse(text, MAX_TEXT_BYTES, |text| {
            let (number, unit) =
                text.split_at(text.rfind(|c: char| c.is_ascii_digit()).map_or(0, |last| last + 1));
            let magnitude = number.strip_prefix(['-', '+']).unwrap_or(number);
            let magnitude = number::read(magnitude, LoneSeparator::DotIsPoint)?;
            let unit = DistanceUnit::named(unit.trim()).ok_or_else(|| {
                Violation::new("unit", "must end in a unit: mm, cm, m, km, in, ft, yd, mi or nmi")
            })?;
            let meters = unit.to_meters(&magnitude);
            Self::try_new(if number.starts_with('-') { -meters } else { meters })
        })
    }
}
