//! PostgreSQL's binary wire format.

use std::borrow::Cow;
use std::io::Write;

use diesel::deserialize;
use diesel::pg::{Pg, PgValue};
use diesel::serialize::{self, IsNull, Output};

use super::backend::{Number, Storage, utf8, wrong_type};

impl Storage for Pg {
    const REFUSES_NUL: bool = true;

    #[inline]
    fn read_integer(raw: PgValue<'_>) -> deserialize::Result<i128> {
        match *raw.as_bytes() {
            [a, b] => Ok(i16::from_be_bytes([a, b]).into()),
            [a, b, c, d] => Ok(i32::from_be_bytes([a, b, c, d]).into()),
            ref other => other
                .try_into()
                .map(|bytes| i64::from_be_bytes(bytes).into())
                .map_err(|_| wrong_type("a whole number", "another type")),
        }
    }

    #[inline]
    fn read_float(raw: PgValue<'_>) -> deserialize::Result<f64> {
        match *raw.as_bytes() {
            [a, b, c, d] => Ok(f32::from_be_bytes([a, b, c, d]).into()),
            ref other => other
                .try_into()
                .map(f64::from_be_bytes)
                .map_err(|_| wrong_type("a floating-point number", "another type")),
        }
    }

    #[inline]
    fn read_text<T>(raw: PgValue<'_>, read: impl FnOnce(&str) -> T) -> deserialize::Result<T> {
        utf8(raw.as_bytes()).map(read)
    }

    #[inline]
    fn write_number(number: Number, out: &mut Output<'_, '_, Self>) -> serialize::Result {
        match number {
            Number::Integer { bits, bytes } => out.write_all(&bits.to_be_bytes()[8 - bytes..]),
            Number::Single(float) => out.write_all(&float.to_be_bytes()),
            Number::Double(float) => out.write_all(&float.to_be_bytes()),
        }?;
        Ok(IsNull::No)
    }

    #[inline]
    fn write_text<'b>(text: Cow<'b, str>, out: &mut Output<'b, '_, Self>) -> serialize::Result {
        out.write_all(text.as_bytes())?;
        Ok(IsNull::No)
    }
}
