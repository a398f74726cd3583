//! The way from serde to the gate.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserialize, Deserializer};
use serde::ser::{self, Serialize, Serializer};

#[cfg(feature = "json")]
use super::keys::{KeyLister, Keys};
use super::session::{self, WireField, mask, raise};
use super::watch::{Watch, Watched};
use super::{FalseNulls, format};
use crate::detect::offer::Offer;
use crate::gate::{Names, Report, from_name};
use crate::rules::describe::Probe;
use crate::{Error, ValueObject};

/// Whether serde refuses to do without a field of this type. It accepts an `Option` under any name.
#[doc(hidden)]
#[macro_export]
macro_rules! __vo_needs_key {
    ($ty:ty) => {{
        #[allow(unused_imports)]
        use $crate::__private::wire::{IsRead as _, IsUnread as _};
        (&$crate::__private::describe::Probe::<$ty>::NEW).needs_key()
    }};
}
pub use crate::__vo_needs_key as needs_key;

pub trait IsRead {
    fn needs_key(&self) -> bool;
}

impl<T: de::DeserializeOwned> IsRead for Probe<T> {
    fn needs_key(&self) -> bool {
        T::deserialize(Absent).is_err()
    }
}

pub trait IsUnread {
    fn needs_key(&self) -> bool {
        false
    }
}

impl<T> IsUnread for &Probe<T> {}

struct Absent;

impl<'de> Deserializer<'de> for Absent {
    type Error = de::value::Error;

    fn deserialize_any<V: de::Visitor<'de>>(self, _: V) -> Result<V::Value, Self::Error> {
        Err(de::Error::custom("absent"))
    }

    fn deserialize_option<V: de::Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        visitor.visit_none()
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct
        newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

pub trait Wire: ValueObject {
    const FIELDS: &'static [WireField] = &[];
    /// Whether serde's own errors, which quote the input, must be withheld.
    const MASKED: bool = Self::SENSITIVE;
    /// Whether it has a field with serde's `flatten`.
    const FLATTENS: bool = false;

    /// The mark of its own version, if it has one.
    fn own_mark() -> Option<MarkForm> {
        None
    }

    /// The mark that the documents of a newtype's inner type start with.
    fn inner_mark() -> Option<MarkForm> {
        None
    }

    /// Lists the keys of a struct that flattens a field.
    #[cfg(feature = "json")]
    fn key_lister() -> Option<KeyLister<Self::Parts>> {
        None
    }
}

#[derive(Clone, Copy)]
pub struct MarkForm {
    pub version: u64,
    /// Whether the value stands under `$value`.
    pub wraps: bool,
}

impl<V: Wire> Offer<V> for Option<MarkForm> {
    fn offer() -> Self {
        V::own_mark().or_else(V::inner_mark)
    }
}

/// Reads a type whose form is text, a number or a list, where no version mark can go unseen.
#[inline]
pub fn deserialize<'de, V: Wire, D: Deserializer<'de>>(
    deserializer: D,
    read: impl FnOnce(D) -> Result<V::Parts, D::Error>,
) -> Result<V, D::Error> {
    check(read_parts::<V, _>(|| read(deserializer))?)
}

/// Reads a type that has no version, and refuses the document of one that has gained it since.
#[inline]
pub fn deserialize_unmarked<'de, V: Wire, D: Deserializer<'de>>(
    deserializer: D,
    read: impl FnOnce(Watched<'_, D>) -> Result<V::Parts, D::Error>,
) -> Result<V, D::Error> {
    let watch =
        Watch { refuses_for: (!V::FLATTENS).then_some(V::NAME), flattens: V::FLATTENS, ..Watch::default() };
    let parts = read_parts::<V, _>(|| read(Watched(deserializer, &watch)))?;
    // The mark may be that of a flattened field, or of a neighbour if this type is flattened itself.
    #[cfg(feature = "json")]
    if watch.saw_mark.get()
        && !format::is_flattened::<D>()
        && keys::<V>(&parts).is_some_and(|keys| !keys.has_reserved())
    {
        let message = format!("has a version mark, and this program reads {} at version 1", V::NAME);
        return Err(raise(crate::Violation::built_in("version", message).into(), &[]));
    }
    check(parts)
}

#[cfg(feature = "json")]
fn keys<V: Wire>(parts: &V::Parts) -> Option<Keys> {
    V::key_lister()?.0(parts)
}

/// Refuses to write a struct whose flattened fields could not be told apart again.
#[inline]
pub fn check_written<V: Wire, E: ser::Error>(_parts: &V::Parts) -> Result<(), E> {
    #[cfg(feature = "json")]
    if V::FLATTENS && keys::<V>(_parts).is_some_and(|keys| keys.repeats) {
        return Err(E::custom(format!(
            "{} cannot be written: its flattened fields repeat a key or differ in version",
            V::NAME
        )));
    }
    Ok(())
}

/// Writes an `Option`, unless the format would make `None` of a `Some`.
#[inline]
pub fn write_option<T: Serialize, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    write_unless(value, serializer, FalseNulls::is_hollow)
}

/// As [`write_option`], for a value with `Option`s deeper inside.
pub fn write_options<T: Serialize, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    write_unless(value, serializer, |value| FalseNulls::of(value).hollow > 0)
}

/// Writes a `HashSet`. In JSON its items are sorted, since stored documents are compared.
pub fn write_set<T: Serialize, S: Serializer>(set: &T, serializer: S) -> Result<S::Ok, S::Error> {
    #[cfg(feature = "json")]
    if format::is_json::<S::Error>()
        && let Ok(serde_json::Value::Array(mut items)) = serde_json::to_value(set)
        && FalseNulls::of(set).hollow == 0
    {
        items.sort_by_cached_key(ToString::to_string);
        return items.serialize(serializer);
    }
    write_options(set, serializer)
}

#[inline]
fn write_unless<T: Serialize, S: Serializer>(
    value: &T,
    serializer: S,
    is_hollow: fn(&T) -> bool,
) -> Result<S::Ok, S::Error> {
    if format::drops_some::<S::Error>() && is_hollow(value) {
        return Err(ser::Error::custom(
            "a `Some` around a null cannot be written: it would be read as `None`",
        ));
    }
    value.serialize(serializer)
}

#[inline]
pub(crate) fn read_parts<V: Wire, E: de::Error>(
    read: impl FnOnce() -> Result<V::Parts, E>,
) -> Result<V::Parts, E> {
    let _expected = session::expect_fields(V::FIELDS);
    mask(V::MASKED, read)
}

#[inline]
pub(crate) fn check<V: Wire, E: de::Error>(parts: V::Parts) -> Result<V, E> {
    V::from_parts(parts).map_err(|error| raise(error, V::FIELDS))
}

/// Reads a field that has rules or is sensitive. The rules run here only while a refused input is
/// being diagnosed, so that they are reported even if another field keeps the gate from running.
#[inline]
pub fn read_field<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
    sensitive: bool,
    rules: impl FnOnce(T, &mut Report) -> T,
) -> Result<T, D::Error> {
    let value = mask(sensitive, || T::deserialize(deserializer))?;
    if !session::is_running() {
        return Ok(value);
    }
    let mut report = Report::default();
    let value = rules(value, &mut report);
    report.finish("", value).map_err(|error| raise(error, &[]))
}

/// Reads a sensitive field of an enum's variant.
pub fn read_secret<'de, T: Deserialize<'de>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    mask(true, || T::deserialize(deserializer))
}

/// Reads a sensitive enum with data.
pub fn read_secret_with<T, E: de::Error>(read: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    mask(true, read)
}

pub fn deserialize_name<'de, E: Names, D: Deserializer<'de>>(deserializer: D) -> Result<E, D::Error> {
    struct Name<E>(PhantomData<E>);

    impl<E: Names> de::Visitor<'_> for Name<E> {
        type Value = Result<E, Error>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "the name of a {}", E::NAME)
        }

        fn visit_str<Failure>(self, name: &str) -> Result<Self::Value, Failure> {
            Ok(from_name(name))
        }
    }

    mask(E::SENSITIVE, || deserializer.deserialize_str(Name(PhantomData)))?.map_err(|error| raise(error, &[]))
}
