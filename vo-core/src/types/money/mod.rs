mod arithmetic;
mod currency;
#[cfg(feature = "rust_decimal")]
mod decimal;
#[cfg(feature = "serde")]
pub mod money_as_text;
mod parse;
mod rounding;
mod symbols;
pub mod units;

use std::fmt;

pub use currency::Currency;
pub use rounding::Rounding;

use crate::value_object;

/// An exact amount in one currency.
///
/// It prints as `12.50 USD`. `FromStr` needs an ISO code on either side of the number; see
/// [`parse_in`](Self::parse_in) for the forms that both read.
///
/// ```
/// use vo_core::types::{Currency, Money};
///
/// let price = Money::new(1250, Currency::USD);
/// assert_eq!(price.to_string(), "12.50 USD");
/// assert_eq!("usd 12,50".parse::<Money>()?, price);
/// assert_eq!(Money::new(1250, Currency::KWD).to_string(), "1.250 KWD");
/// # Ok::<(), vo_core::Error>(())
/// ```
#[value_object]
#[derive(Copy)]
pub struct Money {
    /// The amount in minor units, such as cents; in whole units for a currency that has none.
    value: i64,
    /// The currency.
    #[value(copy)]
    currency: Currency,
}

impl Money {
    /// Nothing, in `currency`.
    #[must_use]
    pub const fn zero(currency: Currency) -> Self {
        Self::new(0, currency)
    }

    /// Whether the amount is zero.
    #[must_use]
    pub fn is_zero(&self) -> bool {
        self.value() == 0
    }

    /// Whether the amount is below zero.
    #[must_use]
    pub fn is_negative(&self) -> bool {
        self.value() < 0
    }

    /// The amount in whole units, with a dot and all of the currency's decimals, such as `-1234.50`.
    /// [`parse_with`](Self::parse_with) reads it back.
    #[must_use]
    pub fn to_decimal_string(self) -> String {
        units::print(self.value(), units::decimals(self.currency()))
    }
}

impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = format!("{} {}", self.to_decimal_string(), self.currency());
        // Unlike `pad`, this never lets a precision cut the text short.
        f.pad_integral(!self.is_negative(), "", text.trim_start_matches('-'))
    }
}
