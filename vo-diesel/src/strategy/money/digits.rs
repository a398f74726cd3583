//! Between a count of minor units and its decimal digits, with no float on the way.

use vo_core::__private::money::overflow;
pub use vo_core::__private::money::{decimals, narrow, print};
use vo_core::Violation;

use crate::mapping::Digits;

/// No currency has more.
pub const MAX_DECIMALS: usize = 4;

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

pub fn too_precise(decimals: usize) -> Violation {
    Violation::new("precision", format!("must have at most {decimals} decimals"))
}

/// The digits that are not zeros at either end. `None` for zero, which any column keeps.
pub fn needed(minor: i64, decimals: usize) -> Option<Digits> {
    let count = minor.unsigned_abs().checked_ilog10()? + 1;
    let zeros = (0..count).take_while(|&power| minor % 10_i64.pow(power) == 0).last()?;
    let decimals = i64::try_from(decimals).ok()? - i64::from(zeros);
    Some(Digits { decimals, significant: (count - zeros).into() })
}
