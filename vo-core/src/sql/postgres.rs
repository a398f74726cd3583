//! PostgreSQL's binary wire format.

use std::borrow::Cow;
use std::io::Write;

use diesel::deserialize;
use diesel::pg::{Pg, PgValue};
use diesel::serialize::{self, IsNull, Output};

use super::backend::{Number, Storage, utf8, wrong_type};

/// The OIDs of the types, and of their arrays.
const INTEGERS: [u32; 6] = [20, 21, 23, 1005, 1007, 1016];
const FLOATS: [u32; 4] = [700, 701, 1021, 1022];

/// The wire format has no types, so a `table!` that is wrong about a column would give nonsense.
#[inline]
fn refuse_others(raw: &PgValue<'_>, expected: &[u32], wanted: &str) -> deserialize::Result<()> {
    // From `record` on are types that may hold a number, and pass their own OID on to it.
    const FIRST_CONTAINER: u32 = 2249;
    let oid = raw.get_oid().get();
    if expected.contains(&oid) || oid >= FIRST_CONTAINER {
        Ok(())
    } else {
        Err(wrong_type(wanted, "another type"))
    }
}

impl Storage for Pg {
    const REFUSES_NUL: bool = true;

    #[inline]
    fn read_integer(raw: PgValue<'_>) -> deserialize::Result<i128> {
        refuse_others(&raw, &INTEGERS, "a whole number")?;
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
        refuse_others(&raw, &FLOATS, "a floating-point number")?;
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
