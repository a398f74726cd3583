//! PostgreSQL's binary wire format.

use std::borrow::Cow;
use std::io::Write;

use diesel::deserialize::{self, FromSql};
use diesel::pg::{Pg, PgMetadataLookup, PgTypeMetadata, PgValue};
use diesel::serialize::{self, IsNull, Output, ToSql};
use diesel::sql_types::{
    BigInt, Bool, Bpchar, Date, Double, Float, Integer, Numeric, SmallInt, Text, Time, Timestamp, Timestamptz,
};

use super::backend::{Number, RawValues, is, refusal, utf8, wrong_type};
use super::encode;

/// The OIDs of some types, and of the arrays and ranges of them, which pass their own OID on to an item.
const INTEGERS: &[u32] = &[20, 21, 23, 1005, 1007, 1016, 3904, 3905, 3926, 3927, 4451, 4536];
const FLOATS: &[u32] = &[700, 701, 1021, 1022];
const BOOLEANS: &[u32] = &[16, 1000];
const DECIMALS: &[u32] = &[1700, 1231, 3906, 3907, 4532];
const DATES: &[u32] = &[1082, 1182, 3912, 3913, 4535];
const TIMES: &[u32] = &[1083, 1183];
const TIMESTAMPS: &[u32] = &[1114, 1115, 1184, 1185, 3908, 3909, 3910, 3911, 4533, 4534];
/// Text of any kind, `json` and `xml`, and `bytea`, whose UTF-8 is checked like theirs.
const TEXTS: &[u32] =
    &[25, 1043, BPCHAR, 17, 18, 19, 114, 142, 705, 1009, 1015, 1014, 1001, 1002, 1003, 199, 143];
const BPCHAR: u32 = 1042;

/// The wire format has no types, so a `table!` that is wrong about a column would give nonsense.
#[cfg_attr(not(debug_assertions), inline(always))]
fn refuse_others(raw: &PgValue<'_>, expected: &[u32], wanted: &str) -> deserialize::Result<()> {
    let oid = raw.get_oid().get();
    // Each list starts with its usual types.
    if expected.iter().take(3).any(|&usual| usual == oid) {
        Ok(())
    } else {
        refuse_unusual(oid, expected, wanted)
    }
}

#[inline(never)]
fn refuse_unusual(oid: u32, expected: &[u32], wanted: &str) -> deserialize::Result<()> {
    // Records and the database's own types may hold anything.
    const RECORDS: [u32; 2] = [2249, 2287];
    const FIRST_CUSTOM: u32 = 10_000;
    if expected.contains(&oid) || RECORDS.contains(&oid) || oid >= FIRST_CUSTOM {
        Ok(())
    } else {
        Err(wrong_type(wanted, "another type"))
    }
}

/// Stands in for a connection where only the length of a value, or its own bytes, are of interest.
struct NoTypes;

impl PgMetadataLookup for NoTypes {
    fn lookup_type(&mut self, _: &str, _: Option<&str>) -> PgTypeMetadata {
        PgTypeMetadata::new(0, 0)
    }
}

impl RawValues for Pg {
    const REFUSES_NUL: bool = true;

    #[inline]
    fn read_integer(raw: PgValue<'_>) -> deserialize::Result<i128> {
        refuse_others(&raw, INTEGERS, "a whole number")?;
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
        refuse_others(&raw, FLOATS, "a floating-point number")?;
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
    fn inspect<ST: 'static>(raw: &mut PgValue<'_>) -> deserialize::Result<()> {
        if is::<ST, Text>() || is::<ST, Bpchar>() {
            refuse_others(raw, TEXTS, "text")
        } else if is::<ST, SmallInt>() || is::<ST, Integer>() || is::<ST, BigInt>() {
            refuse_others(raw, INTEGERS, "a whole number")
        } else if is::<ST, Float>() || is::<ST, Double>() {
            refuse_others(raw, FLOATS, "a floating-point number")
        } else if is::<ST, Bool>() {
            refuse_others(raw, BOOLEANS, "a boolean")
        } else if is::<ST, Numeric>() {
            refuse_others(raw, DECIMALS, "a decimal number")
        } else if is::<ST, Date>() {
            refuse_others(raw, DATES, "a date")
        } else if is::<ST, Time>() {
            refuse_others(raw, TIMES, "a time")
        } else if is::<ST, Timestamp>() || is::<ST, Timestamptz>() {
            refuse_others(raw, TIMESTAMPS, "a timestamp")
        } else {
            Ok(())
        }
    }

    #[inline]
    fn read_native<ST: 'static, T: FromSql<ST, Self> + ToSql<ST, Self>>(
        raw: PgValue<'_>,
    ) -> deserialize::Result<T> {
        // chrono and time take 24:00 for the midnight that starts the day.
        const END_OF_DAY: [u8; 8] = 86_400_000_000_i64.to_be_bytes();
        let is_end_of_day = is::<ST, Time>() && raw.as_bytes() == END_OF_DAY;
        let value = T::from_sql(raw)?;
        if is_end_of_day && Self::encode(&value)? != END_OF_DAY {
            return Err(refusal("range", "must be before 24:00"));
        }
        Ok(value)
    }

    #[inline]
    fn is_padded(raw: &PgValue<'_>) -> bool {
        raw.as_bytes().last() == Some(&b' ') && raw.get_oid().get() == BPCHAR
    }

    fn encode<ST, T: ToSql<ST, Self>>(value: &T) -> deserialize::Result<Vec<u8>> {
        encode::bytes::<ST, T, Self>(value, &mut NoTypes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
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
