//! Integers and floats of any width, in columns of any width.

use diesel::deserialize;
use diesel::serialize::{self, Output};
use diesel::sql_types::{BigInt, Double, Float, Integer, SmallInt, TinyInt};

use super::backend::{Number, RawValues, is, refusal};
use super::canonical;
use super::codec::{Codec, Fits};

#[diagnostic::on_unimplemented(message = "`{Self}` is not an integer column")]
pub trait IntegerColumn: 'static {
    /// The Rust type that Diesel uses for the column.
    type Native: Copy + Into<i128> + TryFrom<i128> + Send + Sync + std::fmt::Debug + 'static;
    const MIN: i128;
    const MAX: i128;
}

macro_rules! integer_columns {
    ($($column:ty => $native:ty),*) => {$(
        impl IntegerColumn for $column {
            type Native = $native;
            const MIN: i128 = <$native>::MIN as i128;
            const MAX: i128 = <$native>::MAX as i128;
        }
    )*};
}
integer_columns!(TinyInt => i8, SmallInt => i16, Integer => i32, BigInt => i64);
#[cfg(any(feature = "__mariadb", feature = "__mysql"))]
const _: () = {
    use diesel::sql_types::Unsigned;
    integer_columns!(Unsigned<TinyInt> => u8, Unsigned<SmallInt> => u16, Unsigned<Integer> => u32, Unsigned<BigInt> => u64);
};

pub struct IntegerCodec;

macro_rules! integers {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<ST: IntegerColumn> Fits<$integer, ST> for IntegerCodec {}

        impl<ST: IntegerColumn, DB: RawValues> Codec<$integer, ST, DB> for IntegerCodec {
            #[inline]
            fn read(raw: DB::RawValue<'_>) -> deserialize::Result<$integer> {
                let out_of_range = |_| refusal("range", format!("must be between {} and {}", <$integer>::MIN, <$integer>::MAX));
                DB::read_integer(raw)?.try_into().map_err(out_of_range)
            }

            #[inline]
            fn write<'b>(value: &'b $integer, out: &mut Output<'b, '_, DB>) -> serialize::Result {
                write_integer::<ST, DB>((*value).try_into().unwrap_or(i128::MAX), out)
            }

            #[inline]
            fn size(_: &$integer) -> Option<usize> {
                Some(size_of::<i64>())
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

#[inline]
fn write_integer<ST: IntegerColumn, DB: RawValues>(
    value: i128,
    out: &mut Output<'_, '_, DB>,
) -> serialize::Result {
    if !(ST::MIN..=ST::MAX).contains(&value) {
        return Err(refusal(
            "range",
            format!("must be between {} and {} to fit its column", ST::MIN, ST::MAX),
        ));
    }
    #[allow(clippy::cast_possible_truncation, reason = "an unsigned column takes the same bits")]
    DB::write_number(Number::Integer { bits: value as i64, bytes: size_of::<ST::Native>() }, out)
}

pub struct FloatCodec;

pub trait FloatColumn: 'static {}
impl FloatColumn for Float {}
impl FloatColumn for Double {}

#[diagnostic::do_not_recommend]
impl<ST: FloatColumn> Fits<f64, ST> for FloatCodec {}
#[diagnostic::do_not_recommend]
impl<ST: FloatColumn> Fits<f32, ST> for FloatCodec {}

#[allow(clippy::cast_possible_truncation, reason = "the callers check what the rounding did")]
fn narrow(value: f64) -> f32 {
    value as f32
}

#[inline]
pub(super) fn to_single(wide: f64) -> deserialize::Result<f32> {
    if f64::from(narrow(wide)) == wide || wide.is_nan() {
        return Ok(narrow(wide));
    }
    // Another program's 0.1 means the `f32` 0.1, but that has other bits as a double.
    if narrow(wide).to_string().parse() != Ok(wide) {
        return Err(refusal("precision", "has more digits than a 32-bit float keeps"));
    }
    canonical::report_change();
    Ok(narrow(wide))
}

impl<ST: FloatColumn, DB: RawValues> Codec<f64, ST, DB> for FloatCodec {
    #[inline]
    fn read(raw: DB::RawValue<'_>) -> deserialize::Result<f64> {
        DB::read_float(raw)
    }

    #[inline]
    fn write<'b>(value: &'b f64, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        write_float::<ST, DB>(*value, out)
    }

    #[inline]
    fn size(_: &f64) -> Option<usize> {
        Some(size_of::<f64>())
    }
}

impl<ST: FloatColumn, DB: RawValues> Codec<f32, ST, DB> for FloatCodec {
    #[inline]
    fn read(raw: DB::RawValue<'_>) -> deserialize::Result<f32> {
        to_single(DB::read_float(raw)?)
    }

    #[inline]
    fn write<'b>(value: &'b f32, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        write_float::<ST, DB>((*value).into(), out)
    }

    #[inline]
    fn size(_: &f32) -> Option<usize> {
        Some(size_of::<f64>())
    }
}

#[inline]
fn write_float<ST: FloatColumn, DB: RawValues>(
    value: f64,
    out: &mut Output<'_, '_, DB>,
) -> serialize::Result {
    if DB::DYNAMIC && value.is_nan() {
        Err(refusal("finite", "must not be NaN, which SQLite would store as NULL"))
    } else if DB::DYNAMIC || is::<ST, Double>() {
        DB::write_number(Number::Double(value), out)
    } else if f64::from(narrow(value)) == value || value.is_nan() {
        DB::write_number(Number::Single(narrow(value)), out)
    } else {
        Err(refusal("precision", "would lose digits in a 32-bit column; use DOUBLE PRECISION"))
    }
}
