//! To and from `rust_decimal`.

use rust_decimal::Decimal;

use super::rounding::Unrounded;
use super::units::too_many_decimals;
use super::{Currency, Money, Rounding};
use crate::Error;

fn scale(currency: Currency) -> u32 {
    currency.minor_units().map_or(0, u32::from)
}

impl Money {
    /// The amount in whole units, exactly and with all of the currency's decimals. Needs the feature
    /// `rust_decimal`.
    #[must_use]
    pub fn to_decimal(self) -> Decimal {
        Decimal::new(self.value(), scale(self.currency()))
    }

    /// Exactly `amount` whole units of `currency`. Needs the feature `rust_decimal`.
    ///
    /// # Errors
    ///
    /// `decimals` if it would have to be rounded, which
    /// [`from_decimal_rounded`](Self::from_decimal_rounded) does; `overflow`.
    pub fn from_decimal(amount: Decimal, currency: Currency) -> Result<Self, Error> {
        if amount.normalize().scale() > scale(currency) {
            return Err(too_many_decimals(currency).with_input(&amount.to_string()).into());
        }
        Self::from_decimal_rounded(amount, currency, Rounding::TowardZero)
    }

    /// `amount` whole units of `currency`, rounded to its minor unit. Needs the feature `rust_decimal`.
    ///
    /// # Errors
    ///
    /// `overflow`.
    pub fn from_decimal_rounded(
        amount: Decimal,
        currency: Currency,
        rounding: Rounding,
    ) -> Result<Self, Error> {
        // A mantissa has 96 bits and a scale is at most 28, so neither side overflows.
        let minor = amount.mantissa() * 10_i128.pow(scale(currency));
        Unrounded::quotient(minor, 10_i128.pow(amount.scale())).round(rounding, currency)
    }
}
