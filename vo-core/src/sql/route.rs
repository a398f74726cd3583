//! The way from a value object's `ToSql` and `FromSql` to its codec.
//!
//! The backend of `#[derive(MultiConnection)]` is the user's own type, so it cannot have `RawValues`. It is
//! told from the others by its metadata lookup, which is `dyn Any`.

use std::any::Any;
use std::fmt::Display;
use std::str::FromStr;

use diesel::backend::Backend;
use diesel::deserialize::{self, FromSql};
use diesel::query_builder::BindCollector;
use diesel::serialize::{self, IsNull, Output};
use diesel::sql_types::{Double, Float, Numeric, Text};

use super::backend::refusal;
use super::number::to_single;
use super::value::named;
use super::{
    Codec, DecimalCodec, FloatCodec, IntegerCodec, IntegerColumn, NameCodec, NativeCodec, OnePart,
    OnePartCodec, TextCodec, decimal,
};
use crate::gate::{Names, from_name};

/// Implemented by the metadata lookup of `DB`.
#[diagnostic::on_unimplemented(message = "`{V}` cannot be stored in a column of type `{ST}` on `{DB}`")]
pub trait Route<K, V, ST, DB: Backend> {
    fn read(raw: DB::RawValue<'_>) -> deserialize::Result<V>;
    fn write<'b>(value: &'b V, out: &mut Output<'b, '_, DB>) -> serialize::Result;
}

/// The metadata lookup of a backend that is one database.
pub trait SingleLookup {}

impl SingleLookup for () {}
#[cfg(feature = "__postgres")]
impl SingleLookup for dyn diesel::pg::PgMetadataLookup {}

impl<L: SingleLookup + ?Sized, K: Codec<V, ST, DB>, V, ST, DB: Backend> Route<K, V, ST, DB> for L {
    #[inline]
    fn read(raw: DB::RawValue<'_>) -> deserialize::Result<V> {
        K::read(raw)
    }

    #[inline]
    fn write<'b>(value: &'b V, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        K::write(value, out)
    }
}

impl<K: ViaDiesel<V, ST, DB>, V: 'static, ST: Default, DB: Backend> Route<K, V, ST, DB> for dyn Any
where
    for<'b> <DB::BindCollector<'b> as BindCollector<'b, DB>>::Buffer: From<(ST, &'b V)>,
{
    fn read(raw: DB::RawValue<'_>) -> deserialize::Result<V> {
        K::read(raw)
    }

    /// The connection hands the value on to its `ToSql` for the real backend.
    fn write<'b>(value: &'b V, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        out.set_value((ST::default(), value));
        Ok(IsNull::No)
    }
}

/// A codec's reading where the raw value is out of reach: Diesel reads the column's own Rust type.
pub trait ViaDiesel<T, ST, DB: Backend> {
    fn read(raw: DB::RawValue<'_>) -> deserialize::Result<T>;
}

macro_rules! via_diesel {
    ($([$($bounds:tt)*] $codec:ty: $value:ty, $sql:ty, |$stored:ident: $native:ty| $read:expr;)*) => {$(
        impl<DB: Backend, $($bounds)*> ViaDiesel<$value, $sql, DB> for $codec
        where
            $native: FromSql<$sql, DB>,
        {
            fn read(raw: DB::RawValue<'_>) -> deserialize::Result<$value> {
                let $stored = <$native as FromSql<$sql, DB>>::from_sql(raw)?;
                $read
            }
        }
    )*};
}

via_diesel! {
    [T, ST] NativeCodec: T, ST, |value: T| Ok(value);
    [ST] TextCodec: String, ST, |text: String| Ok(text);
    [ST] TextCodec: Box<str>, ST, |text: String| Ok(text.into());
    [ST] TextCodec: std::sync::Arc<str>, ST, |text: String| Ok(text.into());
    [E: Names] NameCodec: E, Text, |name: String| Ok(from_name(&name)?);
    [T: TryFrom<i128>, ST: IntegerColumn] IntegerCodec: T, ST, |number: ST::Native| {
        T::try_from(number.into()).map_err(|_| refusal("range", "must be in the range of its integer type"))
    };
    [] FloatCodec: f64, Double, |number: f64| Ok(number);
    [] FloatCodec: f64, Float, |number: f32| Ok(number.into());
    [] FloatCodec: f32, Double, |number: f64| to_single(number);
    [] FloatCodec: f32, Float, |number: f32| Ok(number);
    [T: Display + FromStr] DecimalCodec: T, Text, |text: String| decimal::parse(&text);
    [T: Display + FromStr] DecimalCodec: T, Double, |number: f64| decimal::parse(&number.to_string());
    [T] DecimalCodec: T, Numeric, |value: T| Ok(value);
}

impl<V: OnePart<Codec: ViaDiesel<V::Inner, ST, DB>>, ST, DB: Backend> ViaDiesel<V, ST, DB> for OnePartCodec {
    fn read(raw: DB::RawValue<'_>) -> deserialize::Result<V> {
        Ok(V::from_inner(<V::Codec as ViaDiesel<V::Inner, ST, DB>>::read(raw).map_err(named::<V>)?)?)
    }
}
