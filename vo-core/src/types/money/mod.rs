mod arithmetic;
mod currency;
mod parse;
mod symbols;

use std::fmt;

pub use currency::Currency;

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

fn decimals(currency: Currency) -> usize {
    currency.minor_units().map_or(0, usize::from)
}

impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = decimals(self.currency());
        let digits = format!("{:0width$}", self.value().unsigned_abs(), width = decimals + 1);
        let (whole, fraction) = digits.split_at(digits.len() - decimals);
        let point = if decimals > 0 { "." } else { "" };
        // Unlike `pad`, this never lets a precision cut the text short.
        f.pad_integral(self.value() >= 0, "", &format!("{whole}{point}{fraction} {}", self.currency()))
    }
}
