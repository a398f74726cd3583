//! `BigDecimal`, exactly or not at all: as text anywhere, or in a numeric column.

use std::fmt::Display;
use std::str::FromStr;

use diesel::deserialize::{self, FromSql};
use diesel::serialize::{self, Output, ToSql};
use diesel::sql_types::{Double, Numeric, Text};

use super::backend::{Number, RawValues, refusal};
use super::canonical;
use super::codec::{Codec, Fits, NativeCodec};

/// From here on, SQLite turns a whole float into an integer whose digits differ from the decimal's.
const SQLITE_LIMIT: f64 = 9_007_199_254_740_992.0;

pub struct DecimalCodec;

#[diagnostic::do_not_recommend]
impl<T> Fits<T, Text> for DecimalCodec {}
#[diagnostic::do_not_recommend]
impl<T> Fits<T, Double> for DecimalCodec {}
#[diagnostic::do_not_recommend]
impl<T> Fits<T, Numeric> for DecimalCodec {}

pub(super) fn parse<T: FromStr>(text: &str) -> deserialize::Result<T> {
    // `BigDecimal` would read `1_0` as 10.
    text.parse()
        .ok()
        .filter(|_| !text.contains('_'))
        .ok_or_else(|| refusal("type", "must be a decimal number"))
}

impl<T: Display + FromStr, DB: RawValues> Codec<T, Text, DB> for DecimalCodec {
    fn read(raw: DB::RawValue<'_>) -> deserialize::Result<T> {
        let is_padded = DB::is_padded(&raw);
        DB::read_text(raw, |stored| {
            let stored = if is_padded { stored.trim_end_matches(' ') } else { stored };
            let value: T = parse(stored)?;
            if canonical::is_watched() && value.to_string() != stored {
                canonical::report_change();
            }
            Ok(value)
        })?
    }

    fn write<'b>(value: &'b T, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        DB::write_text(value.to_string().into(), out)
    }
}

/// `diesel print-schema` calls SQLite's NUMERIC a `Double`.
impl<T: Display + FromStr + PartialEq, DB: RawValues> Codec<T, Double, DB> for DecimalCodec {
    fn read(raw: DB::RawValue<'_>) -> deserialize::Result<T> {
        // A float prints as the shortest decimal that gives it, which is the one that was written.
        parse(&DB::read_float(raw)?.to_string())
    }

    fn write<'b>(value: &'b T, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        let exact = |float: &f64| {
            float.abs() < SQLITE_LIMIT && float.to_string().parse().is_ok_and(|back: T| back == *value)
        };
        match value.to_string().parse().ok().filter(exact) {
            Some(float) => DB::write_number(Number::Double(float), out),
            None => Err(refusal(
                "precision",
                "has more digits than a floating-point column keeps; use a text column",
            )),
        }
    }
}

impl<T, DB: RawValues> Codec<T, Numeric, DB> for DecimalCodec
where
    T: Display + FromStr + PartialEq + FromSql<Numeric, DB> + ToSql<Numeric, DB>,
{
    fn read(raw: DB::RawValue<'_>) -> deserialize::Result<T> {
        if DB::DYNAMIC {
            <Self as Codec<T, Double, DB>>::read(raw)
        } else {
            <NativeCodec as Codec<T, Numeric, DB>>::read(raw)
        }
    }

    fn write<'b>(value: &'b T, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        if DB::DYNAMIC { <Self as Codec<T, Double, DB>>::write(value, out) } else { value.to_sql(out) }
    }
}
