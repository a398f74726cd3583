//! The keys that a value writes at its top level, among which `flatten` may put another type's.

use std::collections::HashSet;
use std::fmt;

use serde::ser::{self, Impossible, Serialize, Serializer};

use crate::detect::offer::Offer;
use crate::wire::watch::{MARK, WRAPPED};

/// What a value that is written as an object has there.
#[derive(Default)]
pub struct Keys {
    seen: HashSet<String>,
    is_at_mark: bool,
    /// The version in its mark.
    pub(crate) version: Option<u64>,
    /// Whether a key comes twice, other than two marks that agree.
    pub(crate) repeats: bool,
}

impl Keys {
    /// `None` if the value is no object.
    pub(crate) fn of(value: &impl Serialize) -> Option<Self> {
        value.serialize(Self::default()).ok()
    }

    pub(crate) fn has_reserved(&self) -> bool {
        self.seen.contains(MARK) || self.seen.contains(WRAPPED)
    }

    fn note(&mut self, key: String) {
        self.is_at_mark = key == MARK;
        self.repeats |= !self.seen.insert(key) && !self.is_at_mark;
    }
}

/// `Keys::of`, for a type that may lack `Serialize`.
pub struct KeyLister<T>(pub(crate) fn(&T) -> Option<Keys>);

impl<T: Serialize> Offer<T> for KeyLister<T> {
    fn offer() -> Self {
        Self(Keys::of)
    }
}

type Outcome<T = Keys> = Result<T, fmt::Error>;
type Name = &'static str;

macro_rules! no_objects {
    ($($method:ident($($argument:ty),*) $(-> $state:ident)?;)*) => {$(
        $(type $state = Impossible<Keys, fmt::Error>;)?

        fn $method(self, $(_: $argument),*) -> Outcome<$(Self::$state)?> {
            Err(fmt::Error)
        }
    )*};
}

impl Serializer for Keys {
    type Ok = Self;
    type Error = fmt::Error;
    type SerializeMap = Self;
    type SerializeStruct = Self;

    no_objects! {
        serialize_bool(bool); serialize_char(char); serialize_str(&str); serialize_bytes(&[u8]); serialize_none();
        serialize_i8(i8); serialize_i16(i16); serialize_i32(i32); serialize_i64(i64); serialize_f32(f32);
        serialize_u8(u8); serialize_u16(u16); serialize_u32(u32); serialize_u64(u64); serialize_f64(f64);
        serialize_unit(); serialize_unit_struct(Name); serialize_unit_variant(Name, u32, Name);
        serialize_seq(Option<usize>) -> SerializeSeq;
        serialize_tuple(usize) -> SerializeTuple;
        serialize_tuple_struct(Name, usize) -> SerializeTupleStruct;
        serialize_tuple_variant(Name, u32, Name, usize) -> SerializeTupleVariant;
        serialize_struct_variant(Name, u32, Name, usize) -> SerializeStructVariant;
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, value: &T) -> Outcome {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(self, _: Name, _: u32, _: Name, _: &T) -> Outcome {
        Ok(self)
    }

    fn serialize_map(self, _: Option<usize>) -> Outcome {
        Ok(self)
    }

    fn serialize_struct(self, _: Name, _: usize) -> Outcome {
        Ok(self)
    }
}

impl ser::SerializeMap for Keys {
    type Ok = Self;
    type Error = fmt::Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> fmt::Result {
        self.note(match serde_json::to_value(key).map_err(|_| fmt::Error)? {
            serde_json::Value::String(text) => text,
            other => other.to_string(),
        });
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> fmt::Result {
        if self.is_at_mark {
            let version = serde_json::to_value(value).ok().and_then(|mark| mark.as_u64()).unwrap_or(0);
            self.repeats |= self.version.replace(version).is_some_and(|earlier| earlier != version);
        }
        Ok(())
    }

    fn end(self) -> Outcome {
        Ok(self)
    }
}

impl ser::SerializeStruct for Keys {
    type Ok = Self;
    type Error = fmt::Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: Name, value: &T) -> fmt::Result {
        ser::SerializeMap::serialize_entry(self, key, value)
    }

    fn end(self) -> Outcome {
        Ok(self)
    }
}
