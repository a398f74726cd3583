//! Watches the keys of a struct go by, for a version mark that serde's derive would pass over.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Visitor};

use super::session::raise;
use crate::Violation;

pub const MARK: &str = "$v";
pub const WRAPPED: &str = "$value";

pub fn too_new(found: u64, name: &str, max: u64) -> Violation {
    let message = format!("is a version {found} document, and this program reads {name} up to version {max}");
    Violation::built_in("version", message).with_param("found", found).with_param("max", max)
}

/// The number in a mark, which a query string has as text. `None` for anything else.
pub struct Mark(pub Option<u64>);

impl<'de> de::Deserialize<'de> for Mark {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(serde::Deserialize)]
        #[serde(untagged)]
        enum Spelt {
            Number(u64),
            Text(String),
            Other(de::IgnoredAny),
        }
        Ok(Self(match Spelt::deserialize(deserializer)? {
            Spelt::Number(number) => Some(number),
            Spelt::Text(text) => text.parse().ok(),
            Spelt::Other(_) => None,
        }))
    }
}

#[derive(Default)]
pub struct Watch {
    /// The name of a type that has no version and flattens nothing, so that any later mark is refused.
    pub refuses_for: Option<&'static str>,
    /// Whether the struct flattens a field, and so asks for a map.
    pub flattens: bool,
    /// Whether the struct is read from what was written as a map. In RON, its keys are then no identifiers.
    pub is_in_map: bool,
    pub saw_mark: Cell<bool>,
    pub saw_wrapped: Cell<bool>,
}

/// A deserializer, a visitor or a map of the struct itself, or with `KEY` of one of its keys.
pub struct Watched<'w, T, const KEY: bool = false>(pub T, pub &'w Watch);

macro_rules! hints {
    ($($method:ident($($argument:ident: $ty:ty),*))*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $($argument: $ty,)* visitor: V) -> Result<V::Value, D::Error> {
            self.0.$method($($argument,)* visitor)
        }
    )*};
}

type Name = &'static str;
type Names = &'static [&'static str];

impl<'de, D: Deserializer<'de>, const KEY: bool> Deserializer<'de> for Watched<'_, D, KEY> {
    type Error = D::Error;

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: Name,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        // A struct may have a field of that name.
        let unwatched = Watch { is_in_map: self.1.is_in_map, ..Watch::default() };
        let watch =
            if fields.iter().any(|field| [MARK, WRAPPED].contains(field)) { &unwatched } else { self.1 };
        self.0.deserialize_struct(name, fields, Watched::<_, KEY>(visitor, watch))
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        if self.1.flattens {
            self.0.deserialize_map(Watched::<_, KEY>(visitor, self.1))
        } else {
            self.0.deserialize_map(visitor)
        }
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        let visitor = Watched::<_, KEY>(visitor, self.1);
        if KEY && self.1.is_in_map {
            self.0.deserialize_str(visitor)
        } else {
            self.0.deserialize_identifier(visitor)
        }
    }

    hints! {
        deserialize_any() deserialize_ignored_any() deserialize_bool() deserialize_char() deserialize_str()
        deserialize_string() deserialize_bytes() deserialize_byte_buf() deserialize_option() deserialize_unit()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128() deserialize_f32()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128() deserialize_f64()
        deserialize_seq() deserialize_tuple(len: usize) deserialize_tuple_struct(name: Name, len: usize)
        deserialize_unit_struct(name: Name) deserialize_newtype_struct(name: Name)
        deserialize_enum(name: Name, variants: Names)
    }
}

macro_rules! visits {
    ($($method:ident($ty:ty))*) => {$(
        #[inline]
        fn $method<E: de::Error>(self, value: $ty) -> Result<V::Value, E> {
            self.0.$method(value)
        }
    )*};
}

macro_rules! text_visits {
    ($($method:ident($ty:ty))*) => {$(
        #[inline]
        fn $method<E: de::Error>(self, text: $ty) -> Result<V::Value, E> {
            if KEY && text.starts_with('$') {
                self.1.saw_mark.set(self.1.saw_mark.get() || text == MARK);
                self.1.saw_wrapped.set(self.1.saw_wrapped.get() || text == WRAPPED);
            }
            self.0.$method(text)
        }
    )*};
}

impl<'de, V: Visitor<'de>, const KEY: bool> Visitor<'de> for Watched<'_, V, KEY> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    text_visits!(visit_str(&str) visit_borrowed_str(&'de str) visit_string(String));
    visits! {
        visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_u128(u128) visit_f64(f64)
        visit_bytes(&[u8]) visit_borrowed_bytes(&'de [u8]) visit_byte_buf(Vec<u8>)
    }

    fn visit_unit<E: de::Error>(self) -> Result<V::Value, E> {
        self.0.visit_unit()
    }

    #[inline]
    fn visit_seq<A: de::SeqAccess<'de>>(self, items: A) -> Result<V::Value, A::Error> {
        self.0.visit_seq(items)
    }

    #[inline]
    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<V::Value, A::Error> {
        self.0.visit_map(Watched::<_, KEY>(entries, self.1))
    }
}

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Watched<'_, S, true> {
    type Value = S::Value;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(Watched::<_, true>(deserializer, self.1))
    }
}

impl<'de, A: MapAccess<'de>, const KEY: bool> MapAccess<'de> for Watched<'_, A, KEY> {
    type Error = A::Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        self.0.next_key_seed(Watched::<_, true>(seed, self.1))
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        let Some(name) = self.1.refuses_for.filter(|_| self.1.saw_mark.take()) else {
            return self.0.next_value_seed(seed);
        };
        match self.0.next_value()? {
            Mark(Some(found @ 2..)) => Err(raise(too_new(found, name, 1).into(), &[])),
            _ => seed.deserialize(().into_deserializer()),
        }
    }

    fn size_hint(&self) -> Option<usize> {
        self.0.size_hint()
    }
}
