//! Hands a type the value whose start was read to look for a version mark.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, SeqAccess, Visitor,
};
use serde_json::Value;

use crate::wire::watch::{MARK, WRAPPED};

/// A value or a key that has been read whole.
pub enum Scalar {
    Null,
    Bool(bool),
    Signed(i128),
    Unsigned(u128),
    Float(f64),
    Text(String),
    Bytes(Vec<u8>),
    /// The key of a mark, or of a wrapped value, which cost no allocation.
    Mark,
    Wrapped,
}

/// The methods of a `Visitor` that hand each scalar to `self.scalar`.
macro_rules! visit_scalars {
    () => {
        $crate::json::version::replay::visit_scalars! {
            visit_bool(bool) Bool; visit_i64(i64) Signed; visit_i128(i128) Signed; visit_u64(u64) Unsigned;
            visit_u128(u128) Unsigned; visit_f64(f64) Float; visit_bytes(&[u8]) Bytes;
        }

        #[inline]
        fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
            self.scalar(Scalar::from(text))
        }

        fn visit_unit<E: de::Error>(self) -> Result<Self::Value, E> {
            self.scalar(Scalar::Null)
        }

        fn visit_none<E: de::Error>(self) -> Result<Self::Value, E> {
            self.scalar(Scalar::Null)
        }
    };
    ($($method:ident($ty:ty) $variant:ident;)+) => {$(
        #[inline]
        fn $method<E: de::Error>(self, value: $ty) -> Result<Self::Value, E> {
            self.scalar(Scalar::$variant(value.into()))
        }
    )+};
}
pub(crate) use visit_scalars;

impl From<&str> for Scalar {
    #[inline]
    fn from(text: &str) -> Self {
        match text {
            MARK => Self::Mark,
            WRAPPED => Self::Wrapped,
            _ => Self::Text(text.to_owned()),
        }
    }
}

impl Scalar {
    pub fn into_json<E: de::Error>(self) -> Result<Value, E> {
        Value::deserialize(Replay::<E>::scalar(self))
    }

    pub fn into_key<E: de::Error>(self) -> Result<String, E> {
        self.into_json().map(|key| if let Value::String(text) = key { text } else { key.to_string() })
    }
}

impl<'de> Deserialize<'de> for Scalar {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Keep)
    }
}

struct Keep;

impl Keep {
    #[inline]
    fn scalar<E>(self, scalar: Scalar) -> Result<Scalar, E> {
        Ok(scalar)
    }
}

impl Visitor<'_> for Keep {
    type Value = Scalar;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    visit_scalars!();
}

/// The entries of a map, of which the first key may have been taken out.
pub struct Resumed<A> {
    /// `Some(None)` if the map was found to be at its end.
    pub taken: Option<Option<Scalar>>,
    pub rest: A,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Resumed<A> {
    type Error = A::Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        match self.taken.take() {
            Some(key) => key.map(|key| seed.deserialize(Replay::<A::Error>::scalar(key))).transpose(),
            None => self.rest.next_key_seed(seed),
        }
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.rest.next_value_seed(seed)
    }
}

/// Makes what was read look as a binary format's own deserializer would show it.
pub struct Replay<E, D = Lone<E>>(D, PhantomData<E>);

impl<E> Replay<E> {
    pub fn scalar(scalar: Scalar) -> Self {
        Self(Lone(scalar, PhantomData), PhantomData)
    }
}

impl<'de, A: SeqAccess<'de>> Replay<A::Error, SeqAccessDeserializer<A>> {
    pub fn items(items: A) -> Self {
        Self(SeqAccessDeserializer::new(items), PhantomData)
    }
}

impl<'de, A: MapAccess<'de>> Replay<A::Error, MapAccessDeserializer<A>> {
    pub fn entries(entries: A) -> Self {
        Self(MapAccessDeserializer::new(entries), PhantomData)
    }
}

/// Whether a deserializer holds nothing.
pub trait MaybeNull {
    fn is_null(&self) -> bool {
        false
    }
}

impl<A> MaybeNull for SeqAccessDeserializer<A> {}
impl<A> MaybeNull for MapAccessDeserializer<A> {}

impl<E> MaybeNull for Lone<E> {
    fn is_null(&self) -> bool {
        matches!(self.0, Scalar::Null)
    }
}

type Name = &'static str;

impl<'de, E: de::Error, D: Deserializer<'de, Error = E> + MaybeNull> Deserializer<'de> for Replay<E, D> {
    type Error = E;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        self.0.deserialize_any(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: Name, visitor: V) -> Result<V::Value, E> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: Name,
        variants: &'static [Name],
        visitor: V,
    ) -> Result<V::Value, E> {
        self.0.deserialize_enum(name, variants, visitor)
    }

    fn deserialize_i128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        self.0.deserialize_i128(visitor)
    }

    fn deserialize_u128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        self.0.deserialize_u128(visitor)
    }

    fn is_human_readable(&self) -> bool {
        false
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct seq tuple
        tuple_struct map struct identifier ignored_any
    }
}

pub struct Lone<E>(Scalar, PhantomData<E>);

/// MessagePack has a 128-bit integer as 16 bytes.
macro_rules! wide_integers {
    ($($method:ident $visit:ident $integer:ty;)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
            match &self.0 {
                Scalar::Bytes(bytes) => match bytes.as_slice().try_into() {
                    Ok(bytes) => visitor.$visit(<$integer>::from_be_bytes(bytes)),
                    Err(_) => self.deserialize_any(visitor),
                },
                _ => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de, E: de::Error> Deserializer<'de> for Lone<E> {
    type Error = E;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        match self.0 {
            Scalar::Null => visitor.visit_unit(),
            Scalar::Bool(flag) => visitor.visit_bool(flag),
            Scalar::Signed(wide) => match wide.try_into() {
                Ok(narrow) => visitor.visit_i64(narrow),
                Err(_) => visitor.visit_i128(wide),
            },
            Scalar::Unsigned(wide) => match wide.try_into() {
                Ok(narrow) => visitor.visit_u64(narrow),
                Err(_) => visitor.visit_u128(wide),
            },
            Scalar::Float(float) => visitor.visit_f64(float),
            Scalar::Text(text) => visitor.visit_string(text),
            Scalar::Bytes(bytes) => visitor.visit_byte_buf(bytes),
            Scalar::Mark => visitor.visit_str(MARK),
            Scalar::Wrapped => visitor.visit_str(WRAPPED),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: Name,
        _: &'static [Name],
        visitor: V,
    ) -> Result<V::Value, E> {
        match self.0 {
            Scalar::Text(name) => visitor.visit_enum(name.into_deserializer()),
            _ => self.deserialize_any(visitor),
        }
    }

    wide_integers! {
        deserialize_i128 visit_i128 i128;
        deserialize_u128 visit_u128 u128;
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
