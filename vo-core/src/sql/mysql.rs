//! MariaDB and MySQL, whose client library hands over numbers in the machine's byte order.

use std::borrow::Cow;
use std::io::Write;

use diesel::deserialize;
use diesel::mysql_like::{MysqlType, MysqlValue};
use diesel::serialize::{self, IsNull, Output, ToSql};
use diesel::sql_types::{Bool, Text};

use super::backend::{Number, RawValues, is, refusal, utf8, wrong_type};
use super::{encode, mysql_time};

fn integer(raw: &MysqlValue<'_>) -> Option<i128> {
    let bytes = raw.as_bytes();
    Some(match raw.value_type() {
        MysqlType::Tiny => i8::from_ne_bytes(*bytes.first_chunk()?).into(),
        MysqlType::Short => i16::from_ne_bytes(*bytes.first_chunk()?).into(),
        MysqlType::Long => i32::from_ne_bytes(*bytes.first_chunk()?).into(),
        MysqlType::LongLong => i64::from_ne_bytes(*bytes.first_chunk()?).into(),
        MysqlType::UnsignedTiny => u8::from_ne_bytes(*bytes.first_chunk()?).into(),
        MysqlType::UnsignedShort => u16::from_ne_bytes(*bytes.first_chunk()?).into(),
        MysqlType::UnsignedLong => u32::from_ne_bytes(*bytes.first_chunk()?).into(),
        MysqlType::UnsignedLongLong => u64::from_ne_bytes(*bytes.first_chunk()?).into(),
        // `SUM` and `sql_query` give decimals.
        MysqlType::Numeric => utf8(bytes).ok()?.parse().ok()?,
        _ => return None,
    })
}

fn float(raw: &MysqlValue<'_>) -> Option<f64> {
    let bytes = raw.as_bytes();
    match raw.value_type() {
        MysqlType::Float => Some(f32::from_ne_bytes(*bytes.first_chunk()?).into()),
        MysqlType::Double => Some(f64::from_ne_bytes(*bytes.first_chunk()?)),
        MysqlType::Numeric => utf8(bytes).ok()?.parse().ok(),
        _ => i32::try_from(integer(raw)?).ok().map(f64::from),
    }
}

fn expect_text(raw: &MysqlValue<'_>) -> deserialize::Result<()> {
    use MysqlType::{Bit, Blob, Enum, Numeric, Set, String};
    match raw.value_type() {
        String | Blob | Enum | Set | Numeric | Bit => Ok(()),
        _ => Err(wrong_type("text", "another type")),
    }
}

fn write_number(number: Number, out: &mut impl Write) -> serialize::Result {
    match number {
        Number::Integer { bits, bytes } if cfg!(target_endian = "little") => {
            out.write_all(&bits.to_le_bytes()[..bytes])
        }
        Number::Integer { bits, bytes } => out.write_all(&bits.to_be_bytes()[8 - bytes..]),
        Number::Single(float) => out.write_all(&float.to_ne_bytes()),
        Number::Double(float) => out.write_all(&float.to_ne_bytes()),
    }?;
    Ok(IsNull::No)
}

macro_rules! raw_values {
    ($backend:ty) => {
        impl RawValues for $backend {
            fn read_integer(raw: MysqlValue<'_>) -> deserialize::Result<i128> {
                integer(&raw).ok_or_else(|| wrong_type("a whole number", "another type"))
            }

            fn read_float(raw: MysqlValue<'_>) -> deserialize::Result<f64> {
                float(&raw).ok_or_else(|| wrong_type("a number", "another type"))
            }

            fn read_text<T>(raw: MysqlValue<'_>, read: impl FnOnce(&str) -> T) -> deserialize::Result<T> {
                expect_text(&raw)?;
                utf8(raw.as_bytes()).map(read)
            }

            fn inspect<ST: 'static>(raw: &mut MysqlValue<'_>) -> deserialize::Result<()> {
                // `BOOLEAN` is `TINYINT(1)`, which holds any byte.
                if is::<ST, Bool>() && integer(raw).is_some_and(|flag| flag != 0 && flag != 1) {
                    return Err(refusal("range", "must be between 0 and 1"));
                }
                if is::<ST, Text>() { expect_text(raw) } else { Ok(()) }
            }

            #[inline]
            fn write_native<'b, ST: 'static, T: ToSql<ST, Self>>(
                value: &'b T,
                out: &mut Output<'b, '_, Self>,
            ) -> serialize::Result {
                if mysql_time::is_temporal::<ST>() {
                    mysql_time::check::<ST, Self>(&Self::encode(value)?)?;
                }
                value.to_sql(out)
            }

            fn encode<ST, T: ToSql<ST, Self>>(value: &T) -> deserialize::Result<Vec<u8>> {
                encode::bytes::<ST, T, Self>(value, &mut ())
            }

            fn write_number(number: Number, out: &mut Output<'_, '_, Self>) -> serialize::Result {
                write_number(number, out)
            }

            fn write_text<'b>(text: Cow<'b, str>, out: &mut Output<'b, '_, Self>) -> serialize::Result {
                out.write_all(text.as_bytes())?;
                Ok(IsNull::No)
            }
        }
    };
}

#[cfg(feature = "__mariadb")]
raw_values!(diesel::mariadb::Mariadb);
#[cfg(feature = "__mysql")]
raw_values!(diesel::mysql::Mysql);
