//! What the codecs need of a database.

use std::any::TypeId;
use std::borrow::Cow;
use std::error::Error as StdError;

use diesel::backend::Backend;
use diesel::deserialize::{self, FromSql};
use diesel::serialize::{self, ToSql};
use diesel::sql_types::{IntoNotNullable, SingleValue, is_nullable};

use super::route::SingleLookup;
use crate::{Error, Violation};

/// The SQL type of a column, nullable or not.
pub trait ColumnType: SingleValue {
    /// The type without `Nullable`.
    type Bare: SingleValue<IsNull = is_nullable::NotNull>;
    const NULLABLE: bool;
}

impl<ST> ColumnType for ST
where
    ST: SingleValue<IsNull: Nullability>
        + IntoNotNullable<NotNullable: SingleValue<IsNull = is_nullable::NotNull>>,
{
    type Bare = ST::NotNullable;
    const NULLABLE: bool = <ST::IsNull as Nullability>::NULLABLE;
}

pub trait Nullability {
    const NULLABLE: bool;
}

impl Nullability for is_nullable::NotNull {
    const NULLABLE: bool = false;
}

impl Nullability for is_nullable::IsNullable {
    const NULLABLE: bool = true;
}

/// A number that already fits its column.
#[derive(Clone, Copy)]
pub enum Number {
    /// The low `bytes` bytes of `bits` hold it, in two's complement if the column is signed.
    Integer {
        bits: i64,
        bytes: usize,
    },
    Single(f32),
    Double(f64),
}

/// A backend's raw values, read and written without the silent conversions of Diesel's own impls. Each
/// backend has a file here that implements it; the codecs call it.
pub trait RawValues: Backend<MetadataLookup: SingleLookup> + 'static {
    /// Whether each value has a type of its own, and every float 64 bits, whatever its column says.
    const DYNAMIC: bool = false;
    const REFUSES_NUL: bool = false;

    fn read_integer(raw: Self::RawValue<'_>) -> deserialize::Result<i128>;
    fn read_float(raw: Self::RawValue<'_>) -> deserialize::Result<f64>;
    fn read_text<T>(raw: Self::RawValue<'_>, read: impl FnOnce(&str) -> T) -> deserialize::Result<T>;

    /// Refuses a value that Diesel's `FromSql<ST, _>` would misread.
    #[inline]
    fn inspect<ST: 'static>(_raw: &mut Self::RawValue<'_>) -> deserialize::Result<()> {
        Ok(())
    }

    /// Diesel's own `FromSql`, for a value that `inspect` let through.
    #[inline]
    fn read_native<ST: 'static, T: FromSql<ST, Self> + ToSql<ST, Self>>(
        raw: Self::RawValue<'_>,
    ) -> deserialize::Result<T> {
        T::from_sql(raw)
    }

    /// Diesel's own `ToSql`, unless the server would store something else in its place.
    #[inline]
    fn write_native<'b, ST: 'static, T: ToSql<ST, Self>>(
        value: &'b T,
        out: &mut serialize::Output<'b, '_, Self>,
    ) -> serialize::Result {
        value.to_sql(out)
    }

    /// Whether the column fills its text up with spaces that mean nothing to it.
    #[inline]
    fn is_padded(_raw: &Self::RawValue<'_>) -> bool {
        false
    }

    /// The text or the bytes that would be sent for a value; none for NULL.
    fn encode<ST, T: ToSql<ST, Self>>(value: &T) -> deserialize::Result<Vec<u8>>;

    fn write_number(number: Number, out: &mut serialize::Output<'_, '_, Self>) -> serialize::Result;
    fn write_text<'b>(text: Cow<'b, str>, out: &mut serialize::Output<'b, '_, Self>) -> serialize::Result;
}

#[inline]
pub fn is<A: 'static, B: 'static>() -> bool {
    TypeId::of::<A>() == TypeId::of::<B>()
}

macro_rules! is_any {
    ($ty:ty: $($other:ty),*) => { ($($crate::sql::is::<$ty, $other>())||*) };
}
pub(super) use is_any;

/// A typed error for Diesel to carry. `message` never holds the value, which may be sensitive.
#[cold]
pub fn refusal(code: &'static str, message: impl Into<Cow<'static, str>>) -> Box<dyn StdError + Send + Sync> {
    Box::new(Error::from(Violation::built_in(code, message)))
}

#[cfg(any(feature = "__sqlite", feature = "__postgres", feature = "__mariadb", feature = "__mysql"))]
#[cold]
pub(super) fn wrong_type(wanted: &str, found: &str) -> Box<dyn StdError + Send + Sync> {
    refusal("type", format!("must be {wanted}, but holds {found}"))
}

#[cfg(any(feature = "__sqlite", feature = "__postgres", feature = "__mariadb", feature = "__mysql"))]
#[inline]
pub(super) fn utf8(bytes: &[u8]) -> deserialize::Result<&str> {
    std::str::from_utf8(bytes).map_err(|_| wrong_type("text", "bytes that are not UTF-8"))
}

/// The violation for an error of another crate's `FromSql` or `ToSql`, which may quote the value.
#[cold]
pub fn foreign(cause: &(dyn StdError + 'static)) -> Violation {
    Violation::new("type", crate::violation::excerpt(&cause.to_string(), 100))
}

/// For a sensitive field, whose own type does not know that it is one.
pub fn redact(error: Error) -> Error {
    error.map(Violation::redacted)
}
