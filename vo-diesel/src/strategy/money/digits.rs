//! Between a count of minor units and its decimal digits, with no float on the way.

use vo_core::Violation;
use vo_core::types::Currency;

use crate::mapping::Digits;

/// No currency has more.
pub const MAX_DECIMALS: usize = 4;

pub fn decimals(currency: Currency) -> usize {
    currency.minor_units().map_or(0, usize::from)
}

/// 198 with two decimals is `1.98`.
pub fn print(minor: i64, decimals: usize) -> String {
    let digits = format!("{:0width$}", minor.unsigned_abs(), width = decimals + 1);
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    [if minor < 0 { "-" } else { "" }, whole, if decimals > 0 { "." } else { "" }, fraction].concat()
}

/// The minor units of a number such as `1.98`, `-2` or `0.500`.
pub fn parse(digits: &str, decimals: usize) -> Result<i128, Violation> {
    let digits = digits.trim_matches(' ');
    let unsigned = digits.strip_prefix(['-', '+']).unwrap_or(digits);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    if whole.len() + fraction.len() == 0
        || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
    {
        return Err(Violation::new("type", "must be a decimal number"));
    }
    if fraction.trim_end_matches('0').len() > decimals {
        return Err(too_precise(decimals));
    }
    let mut counted = whole.bytes().chain(fraction.bytes().chain(std::iter::repeat(b'0')).take(decimals));
    let minor =
        counted.try_fold(0_i128, |minor, digit| minor.checked_mul(10)?.checked_add((digit - b'0').into()));
    minor.map(|minor| if digits.starts_with('-') { -minor } else { minor }).ok_or_else(overflow)
}

pub fn narrow(minor: i128) -> Result<i64, Violation> {
    minor.try_into().map_err(|_| overflow())
}

pub fn too_precise(decimals: usize) -> Violation {
    Violation::new("precision", format!("must have at most {decimals} decimals"))
}

fn overflow() -> Violation {
    Violation::new("overflow", "must fit in a 64-bit count of minor units")
}

/// The digits that are not zeros at either end. `None` for zero, which any column keeps.
pub fn needed(minor: i64, decimals: usize) -> Option<Digits> {
    let count = minor.unsigned_abs().checked_ilog10()? + 1;
    let zeros = (0..count).take_while(|&power| minor % 10_i64.pow(power) == 0).last()?;
    let decimals = i64::try_from(decimals).ok()? - i64::from(zeros);
    Some(Digits { decimals, significant: (count - zeros).into() })
}
