//! Arithmetic that neither mixes currencies nor overflows.

use std::cmp::{Ordering, Reverse};

use super::units::{self, mismatch};
use super::{Currency, Money};
use crate::{Error, Violation};

impl Money {
    /// The sum of two amounts.
    ///
    /// # Errors
    ///
    /// `currency_mismatch` or `overflow`.
    ///
    /// ```
    /// # use vo_core::types::{Currency, Money};
    /// let euro = Money::new(100, Currency::EUR);
    /// assert_eq!(euro.checked_add(euro)?.value(), 200);
    /// assert!(euro.checked_add(Money::new(100, Currency::USD)).is_err());
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    pub fn checked_add(self, other: Self) -> Result<Self, Error> {
        narrow(self.wide() + other.wide_in(self.currency())?, self.currency())
    }

    /// The difference of two amounts.
    ///
    /// # Errors
    ///
    /// `currency_mismatch` or `overflow`.
    ///
    /// ```
    /// # use vo_core::types::{Currency, Money};
    /// assert_eq!(Money::new(100, Currency::EUR).checked_sub(Money::new(250, Currency::EUR))?.value(), -150);
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    pub fn checked_sub(self, other: Self) -> Result<Self, Error> {
        narrow(self.wide() - other.wide_in(self.currency())?, self.currency())
    }

    /// The amount times a whole number. For a fraction or a percentage, use
    /// [`checked_scale`](Self::checked_scale).
    ///
    /// # Errors
    ///
    /// `overflow`.
    ///
    /// ```
    /// # use vo_core::types::{Currency, Money};
    /// assert_eq!(Money::new(199, Currency::EUR).checked_mul(3)?.value(), 597);
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    pub fn checked_mul(self, factor: i64) -> Result<Self, Error> {
        narrow(self.wide() * i128::from(factor), self.currency())
    }

    /// The amount with the other sign.
    ///
    /// # Errors
    ///
    /// `overflow`, for `i64::MIN` minor units.
    ///
    /// ```
    /// # use vo_core::types::{Currency, Money};
    /// assert_eq!(Money::new(5, Currency::EUR).checked_neg()?.to_string(), "-0.05 EUR");
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    pub fn checked_neg(self) -> Result<Self, Error> {
        narrow(-self.wide(), self.currency())
    }

    /// The amount without its sign.
    ///
    /// # Errors
    ///
    /// `overflow`, for `i64::MIN` minor units.
    pub fn checked_abs(self) -> Result<Self, Error> {
        narrow(self.wide().abs(), self.currency())
    }

    /// The total of `amounts`, which is zero in `currency` if there are none.
    ///
    /// # Errors
    ///
    /// `currency_mismatch`, or `overflow` if the total does not fit. The order never matters.
    ///
    /// ```
    /// # use vo_core::types::{Currency, Money};
    /// let lines = [100, 250].map(|cents| Money::new(cents, Currency::EUR));
    /// assert_eq!(Money::checked_sum(lines, Currency::EUR)?.value(), 350);
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    pub fn checked_sum(amounts: impl IntoIterator<Item = Self>, currency: Currency) -> Result<Self, Error> {
        let total: Result<i128, Error> = amounts.into_iter().map(|amount| amount.wide_in(currency)).sum();
        narrow(total?, currency)
    }

    /// Compares two amounts. `Money` has no `<`, which would be silently false across currencies.
    ///
    /// # Errors
    ///
    /// `currency_mismatch`.
    ///
    /// ```
    /// # use vo_core::types::{Currency, Money};
    /// assert!(Money::new(1, Currency::EUR).checked_cmp(Money::new(2, Currency::EUR))?.is_lt());
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    pub fn checked_cmp(self, other: Self) -> Result<Ordering, Error> {
        Ok(self.wide().cmp(&other.wide_in(self.currency())?))
    }

    /// Splits the amount into one share for each ratio. The shares add up to the amount: the minor
    /// units left over go to the shares that rounding cut most, and to the earlier one in a tie.
    ///
    /// # Errors
    ///
    /// `ratios`, if none is above zero.
    ///
    /// ```
    /// # use vo_core::types::{Currency, Money};
    /// let shares = Money::new(100, Currency::EUR).allocate(&[1, 1, 1])?;
    /// assert_eq!(shares.iter().map(Money::value).collect::<Vec<_>>(), [34, 33, 33]);
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    pub fn allocate(self, ratios: &[u64]) -> Result<Vec<Self>, Error> {
        let total: i128 = ratios.iter().copied().map(i128::from).sum();
        if total == 0 {
            return Err(Violation::new("ratios", "must be split by at least one ratio above zero").into());
        }
        let scaled = |index: usize| self.wide() * i128::from(ratios[index]);
        let mut shares: Vec<_> = (0..ratios.len()).map(|index| scaled(index) / total).collect();
        let left_over = self.wide() - shares.iter().sum::<i128>();

        let mut most_cut_first: Vec<_> = (0..ratios.len()).collect();
        most_cut_first.sort_by_key(|&index| Reverse((scaled(index) % total).abs()));
        for (index, _) in most_cut_first.into_iter().zip(0..left_over.abs()) {
            shares[index] += left_over.signum();
        }
        shares.into_iter().map(|share| narrow(share, self.currency())).collect()
    }

    fn wide(self) -> i128 {
        self.value().into()
    }

    fn wide_in(self, currency: Currency) -> Result<i128, Error> {
        if self.currency() == currency {
            Ok(self.wide())
        } else {
            Err(mismatch(currency, self.currency()).into())
        }
    }
}

fn narrow(value: i128, currency: Currency) -> Result<Money, Error> {
    Ok(Money::new(units::narrow(value)?, currency))
}
