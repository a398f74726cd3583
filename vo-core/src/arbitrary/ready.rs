//! The ready types.
#![allow(unused_imports, unused_macros, reason = "each ready type can be turned off")]

use arbitrary::{Arbitrary, Result, Unstructured};

use super::{between, choice, limits, text, valid};
use crate::rules::describe::{self, Rule};
use crate::rules::text::TextRule;
use crate::types;

macro_rules! proposals {
    ($($ty:ident = |$bytes:ident| $parts:expr;)*) => {$(
        impl<'a> Arbitrary<'a> for types::$ty {
            fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Self> {
                valid(bytes, |$bytes| $parts)
            }
        }
    )*};
}

#[cfg(feature = "email")]
proposals! {
    Email = |bytes| {
        let word = [describe::len::<String>(1..=20), Rule::Text(TextRule::Ascii), Rule::Text(TextRule::Alphanumeric)];
        let (name, host): (String, String) = (text(bytes, &word)?, text(bytes, &word)?);
        let suffix = choice(bytes, &["", "", ".b", "+tag", "_1", "'s", "-é"])?;
        // Reserved names, so that a test's mail reaches nobody.
        let domain = choice(bytes, &["example", "example.com", "example.org", "test", "bücher.example"])?;
        Ok(format!("{name}{suffix}@{host}.{domain}"))
    };
}

#[cfg(feature = "money")]
proposals! {
    Currency = |bytes| choice(bytes, types::Currency::VARIANTS);
    Money = |bytes| {
        // Sums and products of amounts from the whole range would nearly all overflow.
        let range = if bytes.arbitrary()? { i64::MIN..=i64::MAX } else { -1_000_000..=1_000_000 };
        Ok(types::MoneyParts { value: between(bytes, &[limits(range)])?, currency: bytes.arbitrary()? })
    };
}

#[cfg(feature = "location")]
proposals! {
    Longitude = |bytes| between(bytes, &[limits(-180.0..=180.0_f64)]);
    Latitude = |bytes| between(bytes, &[limits(-90.0..=90.0_f64)]);
    Distance = |bytes| {
        let farthest = if bytes.arbitrary()? { f64::MAX } else { 2e7 };
        between(bytes, &[limits(0.0..=farthest)])
    };
    Coordinates = |bytes| Ok(types::CoordinatesParts { latitude: bytes.arbitrary()?, longitude: bytes.arbitrary()? });
    Location = |bytes| Ok(types::LocationParts {
        city: text(bytes, &[describe::len::<String>(1..=200)])?,
        region: text(bytes, &[describe::len::<String>(..=200)])?,
        longitude: bytes.arbitrary()?,
        latitude: bytes.arbitrary()?,
    });
}

#[cfg(feature = "location")]
impl<'a> Arbitrary<'a> for types::DistanceUnit {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Self> {
        use types::DistanceUnit::*;
        choice(
            bytes,
            &[Millimeters, Centimeters, Meters, Kilometers, Inches, Feet, Yards, Miles, NauticalMiles],
        )
    }
}

#[cfg(feature = "open-hours")]
proposals! {
    OpenHours = |bytes| {
        const DAY: u16 = 24 * 60;
        let spans = super::collection(bytes, &[], |bytes| {
            let start: u16 = between(bytes, &[limits(0..7 * DAY)])?;
            Ok((start, (start + bytes.int_in_range(1..=DAY)?).min(7 * DAY)))
        })?;
        Ok(types::OpenHoursParts { spans })
    };
}

#[cfg(feature = "schedule")]
proposals! {
    Schedule = |bytes| {
        let weekly = types::Schedule::from(bytes.arbitrary::<types::OpenHours>()?);
        let exception = choice(bytes, &["", "; PH off", "; Dec 24 09:00-13:00", "; Jul-Aug Sa 10:00+", "; Su[1] unknown"])?;
        Ok(format!("{weekly}{exception}"))
    };
}

// Only the shape of E.164, as the gate asks: the number need not be in its country's plan.
#[cfg(feature = "phone")]
proposals! {
    Phone = |bytes| {
        let digits = bytes.int_in_range(4..=15)?;
        Ok(format!("+{}", bytes.int_in_range(10_u64.pow(digits - 1)..=10_u64.pow(digits) - 1)?))
    };
}
