//! The way from serde to the gate.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserialize, Deserializer};

use super::describe::Probe;
use super::{Names, Report, from_name};
#[cfg(feature = "json")]
use crate::json::diagnosis;
use crate::{Error, ValueObject};

/// A struct's field as serde reads it.
pub struct WireField {
    pub name: &'static str,
    /// The key, then its aliases.
    pub keys: &'static [&'static str],
    pub required: fn() -> bool,
}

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
}

#[inline]
pub fn deserialize<'de, V: Wire, D: Deserializer<'de>>(
    deserializer: D,
    read: impl FnOnce(D) -> Result<V::Parts, D::Error>,
) -> Result<V, D::Error> {
    check(read_parts::<V, _>(|| read(deserializer))?)
}

#[inline]
pub(crate) fn read_parts<V: Wire, E: de::Error>(
    read: impl FnOnce() -> Result<V::Parts, E>,
) -> Result<V::Parts, E> {
    #[cfg(feature = "json")]
    let _expected = diagnosis::expect_fields(V::FIELDS);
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
    if !diagnosing() {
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

#[inline]
fn diagnosing() -> bool {
    #[cfg(feature = "json")]
    return diagnosis::is_running();
    #[cfg(not(feature = "json"))]
    false
}

#[inline]
fn mask<T, E: de::Error>(sensitive: bool, read: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    if !sensitive {
        return read();
    }
    #[cfg(feature = "json")]
    if diagnosing() {
        return diagnosis::in_secret(read);
    }
    read().map_err(|_| E::custom("a sensitive value is missing or not valid"))
}

/// Turns violations into serde's error, which holds only text.
#[cold]
pub(crate) fn raise<E: de::Error>(error: Error, fields: &[WireField]) -> E {
    #[cfg(feature = "json")]
    if diagnosing() {
        return diagnosis::raise(error, fields);
    }
    let _ = fields;
    E::custom(error)
}
