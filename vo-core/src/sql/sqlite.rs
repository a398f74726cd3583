//! SQLite, where any column can hold a value of any type.

use std::borrow::Cow;

use diesel::deserialize::{self, FromSql};
use diesel::serialize::{self, IsNull, Output, ToSql};
use diesel::sql_types::{BigInt, Binary, Bool, Double, Float, Integer, SmallInt, Text};
use diesel::sqlite::{Sqlite, SqliteBindCollector, SqliteBindValueRef, SqliteType, SqliteValue};

use super::backend::{Number, RawValues, is, refusal, utf8, wrong_type};
use super::encode::{self, AnyType};
use super::sqlite_time;

impl RawValues for Sqlite {
    const DYNAMIC: bool = true;

    #[inline(always)]
    fn read_integer(mut raw: SqliteValue<'_, '_, '_>) -> deserialize::Result<i128> {
        expect(&raw, SqliteType::Long, "a whole number")?;
        Ok(raw.read_long().into())
    }

    #[inline]
    fn read_float(mut raw: SqliteValue<'_, '_, '_>) -> deserialize::Result<f64> {
        expect_number(&mut raw)?;
        Ok(raw.read_double())
    }

    #[inline]
    fn read_text<T>(
        mut raw: SqliteValue<'_, '_, '_>,
        read: impl FnOnce(&str) -> T,
    ) -> deserialize::Result<T> {
        expect(&raw, SqliteType::Text, "text")?;
        // `read_text` replaces what is not UTF-8 and `read_blob` copies, so the second confirms the first.
        let text = raw.read_text();
        if text.is_ascii() || !text.contains(char::REPLACEMENT_CHARACTER) {
            return Ok(read(text));
        }
        utf8(raw.read_blob()).map(read)
    }

    #[inline]
    fn inspect<ST: 'static>(raw: &mut SqliteValue<'_, '_, '_>) -> deserialize::Result<()> {
        if is::<ST, Text>() {
            expect(raw, SqliteType::Text, "text")
        } else if is::<ST, Binary>() {
            expect(raw, SqliteType::Binary, "a blob")
        } else if is::<ST, Double>() || is::<ST, Float>() {
            expect_number(raw)
        } else if is::<ST, Bool>() {
            expect_between(raw, 0, 1)
        } else if is::<ST, SmallInt>() {
            expect_between(raw, i16::MIN.into(), i16::MAX.into())
        } else if is::<ST, Integer>() {
            expect_between(raw, i32::MIN.into(), i32::MAX.into())
        } else if is::<ST, BigInt>() {
            expect_between(raw, i64::MIN, i64::MAX)
        } else {
            Ok(())
        }
    }

    #[inline]
    fn read_native<ST: 'static, T: FromSql<ST, Self> + ToSql<ST, Self>>(
        raw: SqliteValue<'_, '_, '_>,
    ) -> deserialize::Result<T> {
        if sqlite_time::is_temporal::<ST>() { sqlite_time::read::<ST, T>(raw) } else { T::from_sql(raw) }
    }

    fn encode<ST, T: ToSql<ST, Self>>(value: &T) -> deserialize::Result<Vec<u8>> {
        let (value, mut collector) = (AnyType::new(value), SqliteBindCollector::new());
        encode::collect::<ST, T, Self>(&value, &mut collector, &mut ())?;
        Ok(match collector.binds().next() {
            Some((SqliteBindValueRef::BorrowedString(text), _)) => text.as_bytes().to_vec(),
            Some((SqliteBindValueRef::String(text), _)) => text.as_bytes().to_vec(),
            Some((SqliteBindValueRef::BorrowedBinary(bytes), _)) => bytes.to_vec(),
            Some((SqliteBindValueRef::Binary(bytes), _)) => bytes.to_vec(),
            Some((SqliteBindValueRef::I32(number), _)) => number.to_be_bytes().to_vec(),
            Some((SqliteBindValueRef::I64(number), _)) => number.to_be_bytes().to_vec(),
            Some((SqliteBindValueRef::F64(number), _)) => number.to_be_bytes().to_vec(),
            _ => Vec::new(),
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_number(number: Number, out: &mut Output<'_, '_, Self>) -> serialize::Result {
        match number {
            Number::Integer { bits, bytes: 8 } => out.set_value(bits),
            Number::Integer { bits, .. } => out.set_value(i32::try_from(bits)?),
            Number::Single(float) => out.set_value(f64::from(float)),
            Number::Double(float) => out.set_value(float),
        }
        Ok(IsNull::No)
    }

    #[inline]
    fn write_text<'b>(text: Cow<'b, str>, out: &mut Output<'b, '_, Self>) -> serialize::Result {
        match text {
            Cow::Borrowed(text) => out.set_value(text),
            Cow::Owned(text) => out.set_value(text),
        }
        Ok(IsNull::No)
    }
}

#[inline]
fn expect(raw: &SqliteValue<'_, '_, '_>, class: SqliteType, wanted: &str) -> deserialize::Result<()> {
    let found = raw.value_type();
    if found == Some(class) { Ok(()) } else { unexpected(found, wanted) }
}

#[cold]
fn unexpected(found: Option<SqliteType>, wanted: &str) -> deserialize::Result<()> {
    let found = match found {
        Some(SqliteType::Text) => "text",
        Some(SqliteType::Binary) => "a blob",
        Some(SqliteType::Double | SqliteType::Float) => "a floating-point number",
        _ => "a whole number",
    };
    Err(wrong_type(wanted, found))
}

#[inline]
fn expect_number(raw: &mut SqliteValue<'_, '_, '_>) -> deserialize::Result<()> {
    // A float holds every integer up to this exactly.
    const EXACT: i64 = 1 << f64::MANTISSA_DIGITS;
    match raw.value_type() {
        Some(SqliteType::Double) => Ok(()),
        Some(SqliteType::Long) => expect_between(raw, -EXACT, EXACT),
        _ => expect(raw, SqliteType::Double, "a number"),
    }
}

#[inline]
fn expect_between(raw: &mut SqliteValue<'_, '_, '_>, min: i64, max: i64) -> deserialize::Result<()> {
    expect(raw, SqliteType::Long, "a whole number")?;
    if (min..=max).contains(&raw.read_long()) {
        Ok(())
    } else {
        Err(refusal("range", format!("must be between {min} and {max}")))
    }
}
