//! Value objects that fill one column.

use diesel::deserialize;
use diesel::serialize::{self, Output};
use diesel::sql_types::{BigInt, Bool, Double, Float, Integer, Numeric, SmallInt, Text, TinyInt};

use super::backend::{RawValues, is_any, refusal};
use super::canonical;
use super::codec::{Codec, Fits};
use crate::gate::{Names, from_name};
use crate::{Error, ValueObject, Violation};

/// A newtype, or a struct with one field.
pub trait OnePart: ValueObject {
    type Inner;
    type Codec;

    fn inner(&self) -> &Self::Inner;
    fn from_inner(inner: Self::Inner) -> Result<Self, Error>;
}

/// A value object whose Diesel impls only call `Codec`. A record calls that itself: it then looks at the column's
/// type once, and knows a value's size without writing it.
pub trait OwnCodec {
    type Codec;
}

pub struct OnePartCodec;

#[diagnostic::do_not_recommend]
impl<V: OnePart<Codec: Fits<V::Inner, ST>>, ST> Fits<V, ST> for OnePartCodec {}

impl<V, ST, DB: RawValues> Codec<V, ST, DB> for OnePartCodec
where
    V: OnePart<Inner: Clone + PartialEq, Codec: Codec<V::Inner, ST, DB>>,
{
    #[inline]
    fn read(raw: DB::RawValue<'_>) -> deserialize::Result<V> {
        let inner = V::Codec::read(raw).map_err(named::<V>)?;
        let stored = (V::NORMALIZES && canonical::is_watched()).then(|| inner.clone());
        let value = V::from_inner(inner)?;
        if stored.is_some_and(|stored| stored != *value.inner()) {
            canonical::report_change();
        }
        Ok(value)
    }

    #[inline]
    fn write<'b>(value: &'b V, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        V::Codec::write(value.inner(), out).map_err(named::<V>)
    }

    #[inline]
    fn size(value: &V) -> Option<usize> {
        V::Codec::size(value.inner())
    }
}

/// Makes any failure of the inner type a typed error of `V`.
#[cold]
pub(super) fn named<V: ValueObject>(
    cause: Box<dyn std::error::Error + Send + Sync>,
) -> Box<dyn std::error::Error + Send + Sync> {
    let error = cause.downcast::<Error>().map_or_else(|other| super::foreign(&*other).into(), |error| *error);
    Box::new(if V::SENSITIVE { error.map(Violation::redacted) } else { error }.of(V::NAME))
}

/// A unit enum's name, in a text column.
pub struct NameCodec;

#[diagnostic::do_not_recommend]
impl<E: Names> Fits<E, Text> for NameCodec {}

impl<E: Names, DB: RawValues> Codec<E, Text, DB> for NameCodec {
    #[inline]
    fn read(mut raw: DB::RawValue<'_>) -> deserialize::Result<E> {
        DB::inspect::<Text>(&mut raw)?;
        <LabelCodec as Codec<E, Text, DB>>::read(raw)
    }

    #[inline]
    fn write<'b>(value: &'b E, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        <LabelCodec as Codec<E, Text, DB>>::write(value, out)
    }

    #[inline]
    fn size(value: &E) -> Option<usize> {
        Some(value.name().len())
    }
}

#[cfg(feature = "__postgres")]
const _: () = {
    use diesel::pg::Pg;
    use diesel::sql_types::Bpchar;

    #[diagnostic::do_not_recommend]
    impl<E: Names> Fits<E, Bpchar> for NameCodec {}

    impl<E: Names> Codec<E, Bpchar, Pg> for NameCodec {
        fn read(mut raw: diesel::pg::PgValue<'_>) -> deserialize::Result<E> {
            Pg::inspect::<Bpchar>(&mut raw)?;
            <LabelCodec as Codec<E, Bpchar, Pg>>::read(raw)
        }

        fn write<'b>(value: &'b E, out: &mut Output<'b, '_, Pg>) -> serialize::Result {
            <LabelCodec as Codec<E, Bpchar, Pg>>::write(value, out)
        }
    }
};

/// A unit enum's name, in a column of the database's own enum type.
pub struct LabelCodec;

#[diagnostic::do_not_recommend]
impl<E: Names, ST> Fits<E, ST> for LabelCodec {}

impl<E: Names, ST: 'static, DB: RawValues> Codec<E, ST, DB> for LabelCodec {
    #[inline]
    fn read(raw: DB::RawValue<'_>) -> deserialize::Result<E> {
        let is_padded = DB::is_padded(&raw);
        DB::read_text(raw, |stored| {
            let is_padded = is_padded && E::find(stored).is_none();
            let stored = if is_padded { stored.trim_end_matches(' ') } else { stored };
            let value: E = from_name(stored)?;
            if canonical::is_watched() && value.name() != stored {
                canonical::report_change();
            }
            Ok(value)
        })?
    }

    #[inline]
    fn write<'b>(value: &'b E, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        // A server would take the name's bytes for a number.
        if !DB::DYNAMIC && is_number::<ST>() {
            return Err(refusal("type", "is a name, which a numeric column cannot hold"));
        }
        DB::write_text(value.name().into(), out)
    }

    #[inline]
    fn size(value: &E) -> Option<usize> {
        Some(value.name().len())
    }
}

#[inline]
fn is_number<ST: 'static>() -> bool {
    #[cfg(any(feature = "__mariadb", feature = "__mysql"))]
    {
        use diesel::sql_types::Unsigned;
        if is_any!(ST: Unsigned<TinyInt>, Unsigned<SmallInt>, Unsigned<Integer>, Unsigned<BigInt>) {
            return true;
        }
    }
    is_any!(ST: Bool, TinyInt, SmallInt, Integer, BigInt, Float, Double, Numeric)
}
