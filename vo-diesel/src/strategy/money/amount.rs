//! An amount in its column, in major or in minor units.

use std::marker::PhantomData;

use diesel::query_builder::AstPass;
use diesel::serialize::{self, Output};
use diesel::sql_types::{Double, Float, Numeric, Text};
use diesel::{QueryResult, deserialize};
use vo_core::__private::sql::{Codec, IntegerCodec, IntegerColumn, Number, is, refusal};
use vo_core::Error;
use vo_core::types::{Currency, Money};

use super::digits;
use super::guard::Guard;
use crate::backend::Backend;
use crate::mapping::{Digits, Source, Surroundings};

/// Such as dollars.
pub struct MajorUnits;
/// Such as cents.
pub struct MinorUnits;

pub trait Unit: 'static {
    const IS_MINOR: bool;
}

impl Unit for MajorUnits {
    const IS_MINOR: bool = false;
}

impl Unit for MinorUnits {
    const IS_MINOR: bool = true;
}

/// A unit in a column of type `ST`.
pub trait UnitIn<ST>: Unit {
    /// Whether the column's declaration can limit its decimals.
    const MAY_ROUND: bool;

    /// The minor units, and whether they are stored as they would be written, if that is `in_question`.
    fn read<DB: Backend>(
        raw: DB::RawValue<'_>,
        currency: Currency,
        in_question: bool,
    ) -> deserialize::Result<(i64, bool)>;
    fn write<'b, DB: Backend>(
        minor: &'b i64,
        currency: Currency,
        out: &mut Output<'b, '_, DB>,
    ) -> serialize::Result;
}

impl<ST: IntegerColumn> UnitIn<ST> for MinorUnits {
    const MAY_ROUND: bool = false;

    #[inline]
    fn read<DB: Backend>(raw: DB::RawValue<'_>, _: Currency, _: bool) -> deserialize::Result<(i64, bool)> {
        <IntegerCodec as Codec<i64, ST, DB>>::read(raw).map(|minor| (minor, true))
    }

    #[inline]
    fn write<'b, DB: Backend>(
        minor: &'b i64,
        _: Currency,
        out: &mut Output<'b, '_, DB>,
    ) -> serialize::Result {
        <IntegerCodec as Codec<i64, ST, DB>>::write(minor, out)
    }
}

/// A column that can hold a fraction.
pub trait DecimalColumn: 'static {
    const IS_TEXT: bool = false;
}

impl DecimalColumn for Numeric {}
impl DecimalColumn for Double {}
impl DecimalColumn for Float {}

impl DecimalColumn for Text {
    const IS_TEXT: bool = true;
}

#[cfg(feature = "postgres")]
impl DecimalColumn for diesel::sql_types::Bpchar {
    const IS_TEXT: bool = true;
}

impl<ST: DecimalColumn> UnitIn<ST> for MajorUnits {
    const MAY_ROUND: bool = !ST::IS_TEXT;

    #[inline]
    fn read<DB: Backend>(
        mut raw: DB::RawValue<'_>,
        currency: Currency,
        in_question: bool,
    ) -> deserialize::Result<(i64, bool)> {
        if !ST::IS_TEXT
            && let Some(minor) = DB::read_scaled(&mut raw, currency.minor_units().map_or(0, u32::from))
        {
            return Ok((minor, true));
        }
        let (is_padded, decimals) = (DB::is_padded(&raw), digits::decimals(currency));
        let stored = DB::read_decimal(raw)?;
        let minor = digits::parse(&stored, decimals).and_then(digits::narrow).map_err(Error::from)?;
        let stored = if is_padded { stored.trim_end_matches(' ') } else { &stored };
        Ok((minor, !(in_question && ST::IS_TEXT) || stored == digits::print(minor, decimals)))
    }

    #[inline]
    fn write<'b, DB: Backend>(
        &minor: &'b i64,
        currency: Currency,
        out: &mut Output<'b, '_, DB>,
    ) -> serialize::Result {
        // From here on, SQLite turns a whole float into an integer with other digits.
        const LIMIT: f64 = 9_007_199_254_740_992.0;
        let decimals = digits::decimals(currency);
        let text = digits::print(minor, decimals);
        let (back, number) = if ST::IS_TEXT {
            return DB::write_text(text.into(), out);
        } else if DB::DYNAMIC || is::<ST, Double>() {
            let float: f64 = text.parse()?;
            ((float.abs() < LIMIT).then(|| float.to_string()), Number::Double(float))
        } else if is::<ST, Float>() {
            let float: f32 = text.parse()?;
            (Some(float.to_string()), Number::Single(float))
        } else {
            return DB::write_decimal(text, out);
        };
        if back.is_some_and(|back| digits::parse(&back, decimals) == Ok(minor.into())) {
            return DB::write_number(number, out);
        }
        Err(refusal("precision", "has more digits than a floating-point column keeps"))
    }
}

pub struct Amount<U> {
    minor: i64,
    currency: Currency,
    guard: Option<Box<Guard>>,
    unit: PhantomData<fn() -> U>,
}

impl<U> Amount<U> {
    #[inline]
    pub fn new(money: Money, guard: Option<Box<Guard>>) -> Self {
        Self { minor: money.value(), currency: money.currency(), guard, unit: PhantomData }
    }
}

impl<U> Clone for Amount<U> {
    fn clone(&self) -> Self {
        Self { guard: self.guard.clone(), ..*self }
    }
}

impl<U> Surroundings for Amount<U> {
    type Id = ();
    const IS_AMOUNT: bool = true;
}

impl<U: UnitIn<ST>, ST: 'static, DB: Backend> Source<ST, DB> for Amount<U> {
    #[inline]
    fn write<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        U::write(&self.minor, self.currency, out)
    }

    fn size(&self) -> Option<usize> {
        Some("-9223372036854775.808".len())
    }

    fn digits(&self) -> Option<Digits> {
        let needed = digits::needed(self.minor, digits::decimals(self.currency)).filter(|_| U::MAY_ROUND)?;
        // `write` has seen that it fits the float that the `table!` declares.
        let sure = if is::<ST, Float>() {
            f32::DIGITS
        } else if is::<ST, Double>() {
            f64::DIGITS
        } else {
            u32::MAX
        };
        Some(Digits { significant: needed.significant.min(sure.into()), ..needed })
    }

    #[inline]
    fn surround<'b>(
        source: Option<&'b Self>,
        out: &mut AstPass<'_, 'b, DB>,
        placeholder: impl FnOnce(&mut AstPass<'_, 'b, DB>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        match source.and_then(|amount| Some((amount, amount.guard.as_deref()?))) {
            Some((amount, guard)) => guard.surround(Source::<ST, DB>::digits(amount), out, placeholder),
            None => placeholder(out),
        }
    }
}
