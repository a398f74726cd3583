//! Counts of minor units: their digits, and why one is refused. `vo-diesel` shares these.
#![allow(missing_docs)]

use super::Currency;
use crate::Violation;

#[inline]
pub fn decimals(currency: Currency) -> usize {
    currency.minor_units().map_or(0, usize::from)
}

/// 198 with two decimals is `1.98`.
pub fn print(minor: i64, decimals: usize) -> String {
    let digits = format!("{:0width$}", minor.unsigned_abs(), width = decimals + 1);
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    [if minor < 0 { "-" } else { "" }, whole, if decimals > 0 { "." } else { "" }, fraction].concat()
}

#[inline]
pub fn narrow(minor: i128) -> Result<i64, Violation> {
    minor.try_into().map_err(|_| overflow())
}

pub fn overflow() -> Violation {
    Violation::new("overflow", "must fit in a 64-bit count of minor units")
}

pub fn mismatch(expected: Currency, found: Currency) -> Violation {
    Violation::new("currency_mismatch", format!("must be in {expected}, not {found}"))
        .with_param("expected", expected.as_str())
        .with_param("found", found.as_str())
}

pub(super) fn too_many_decimals(currency: Currency) -> Violation {
    let decimals = decimals(currency);
    let message = match decimals {
        0 => format!("must be a whole number of {currency}"),
        _ => format!("must have at most {decimals} decimals in {currency}"),
    };
    Violation::new("decimals", message).with_param("max", decimals)
}
