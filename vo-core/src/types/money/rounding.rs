//! Fractions of an amount: worked out exactly, then rounded once.

use std::cmp::Ordering;

use super::units::{decimals, narrow, overflow};
use super::{Currency, Money};
use crate::types::number::{self, Decimal, LoneSeparator};
use crate::types::typed;
use crate::{Error, Violation};

const MAX_RATE_BYTES: usize = 256;

/// Where a result goes that lies between two minor units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rounding {
    /// To the nearer one, and a tie away from zero: 2.5 is 3, and -2.5 is -3.
    HalfUp,
    /// To the nearer one, and a tie to the even one: 2.5 is 2, and 3.5 is 4.
    HalfEven,
    /// 2.9 is 2, and -2.9 is -2.
    TowardZero,
    /// 2.1 is 3, and -2.1 is -3.
    AwayFromZero,
    /// 2.9 is 2, and -2.1 is -3.
    Floor,
    /// 2.1 is 3, and -2.9 is -2.
    Ceiling,
}

/// A count of minor units, cut off towards zero.
pub struct Unrounded {
    is_negative: bool,
    whole: u128,
    /// How what was cut off compares to a half. `None` if nothing was.
    rest: Option<Ordering>,
}

impl Unrounded {
    /// `divisor` is not zero.
    pub fn quotient(dividend: i128, divisor: i128) -> Self {
        let is_negative = (dividend < 0) != (divisor < 0);
        let (dividend, divisor) = (dividend.unsigned_abs(), divisor.unsigned_abs());
        let rest = dividend % divisor;
        Self { is_negative, whole: dividend / divisor, rest: (rest > 0).then(|| rest.cmp(&(divisor - rest))) }
    }

    /// `value` times the ASCII `digits`, of which the last `places` are decimals. It is multiplied
    /// digit by digit, so that there may be any number of them.
    fn product(value: i64, digits: &str, places: usize) -> Result<Self, Violation> {
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let magnitude = u128::from(value.unsigned_abs());
        let times = |digit: u8| magnitude * u128::from(digit - b'0');
        let (mut carry, mut tenths, mut has_more) = (0, 0, false);
        for digit in fraction.bytes().rev() {
            let column = times(digit) + carry;
            has_more |= tenths > 0;
            (carry, tenths) = (column / 10, column % 10);
        }
        let whole = (whole.bytes())
            .try_fold(0_u128, |sum, digit| sum.checked_mul(10)?.checked_add(times(digit)))
            .and_then(|whole| whole.checked_add(carry))
            .ok_or_else(overflow)?;
        let rest = (tenths > 0 || has_more).then(|| (tenths, has_more).cmp(&(5, false)));
        Ok(Self { is_negative: value < 0, whole, rest })
    }

    pub fn round(self, rounding: Rounding, currency: Currency) -> Result<Money, Error> {
        let grows = self.rest.is_some_and(|rest| match rounding {
            Rounding::HalfUp => rest.is_ge(),
            Rounding::HalfEven => rest.is_gt() || (rest.is_eq() && self.whole % 2 == 1),
            Rounding::TowardZero => false,
            Rounding::AwayFromZero => true,
            Rounding::Floor => self.is_negative,
            Rounding::Ceiling => !self.is_negative,
        });
        let magnitude = i128::try_from(self.whole.saturating_add(grows.into())).map_err(|_| overflow())?;
        Ok(Money::new(narrow(if self.is_negative { -magnitude } else { magnitude })?, currency))
    }
}

impl Money {
    /// The amount times `numerator`, divided by `denominator`, and rounded once: a percentage, a
    /// discount, or the net of a gross price.
    ///
    /// # Errors
    ///
    /// `denominator` if that is zero; `overflow` if the rounded result does not fit.
    ///
    /// ```
    /// # use vo_core::types::{Currency, Money, Rounding};
    /// let net = Money::new(1050, Currency::EUR);
    /// assert_eq!(net.checked_scale(19, 100, Rounding::HalfUp)?.to_string(), "2.00 EUR");
    /// assert_eq!(net.checked_scale(19, 100, Rounding::Floor)?.to_string(), "1.99 EUR");
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    pub fn checked_scale(self, numerator: i64, denominator: i64, rounding: Rounding) -> Result<Self, Error> {
        if denominator == 0 {
            return Err(Violation::new("denominator", "must not be divided by zero").into());
        }
        let scaled = i128::from(self.value()) * i128::from(numerator);
        Unrounded::quotient(scaled, denominator.into()).round(rounding, self.currency())
    }

    /// The amount in another currency, rounded once. `rate` is what one whole unit of this currency
    /// is worth in that one: a decimal such as `"1.0832"`, of which every digit counts.
    ///
    /// # Errors
    ///
    /// - `rate` unless it is a decimal above zero, in at most 256 bytes. A dot is its decimal point,
    ///   and so is a comma where that cannot group thousands.
    /// - `overflow` if the rounded result does not fit.
    pub fn convert(self, rate: &str, currency: Currency, rounding: Rounding) -> Result<Self, Error> {
        let (digits, places) = read_rate(rate)?;
        // From minor units to minor units: the point moves by the difference in their decimals.
        let places = places + decimals(self.currency());
        let digits = format!("{digits:0>places$}{}", "0".repeat(decimals(currency)));
        Unrounded::product(self.value(), &digits, places)?.round(rounding, currency)
    }
}

/// Its digits, and how many of them are decimals.
fn read_rate(rate: &str) -> Result<(String, usize), Violation> {
    let read = |plain: String| {
        let Decimal { whole, fraction } = number::read(plain.trim(), LoneSeparator::DotIsPoint).ok()?;
        Some((whole + fraction, fraction.len()))
    };
    let read = (rate.len() <= MAX_RATE_BYTES).then(|| typed::plain_text(rate)).and_then(read);
    read.filter(|(digits, _)| digits.contains(|digit| digit != '0')).ok_or_else(|| {
        let message =
            format!("must have a rate above zero, written as in 1.0832, in at most {MAX_RATE_BYTES} bytes");
        Violation::new("rate", message).with_input(rate)
    })
}
