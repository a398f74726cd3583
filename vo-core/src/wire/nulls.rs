//! Finds what JSON would write as `null` although it is there.

use serde::ser::{self, Serialize, Serializer};

/// What a value would lose.
#[derive(Default, PartialEq)]
pub struct FalseNulls {
    /// How many `Some`s hold something that is itself written as `null`.
    pub hollow: usize,
    /// How many floats are infinite or NaN.
    pub not_finite: usize,
    stops_at_containers: bool,
}

impl FalseNulls {
    /// A value that cannot be serialised has those that come before its error.
    pub fn of(value: &(impl Serialize + ?Sized)) -> Self {
        let mut found = Self::default();
        let _ = value.serialize(&mut found);
        found
    }

    /// For a value whose only `Option` is the value itself.
    pub(crate) fn is_hollow(value: &impl Serialize) -> bool {
        let mut found = Self { stops_at_containers: true, ..Self::default() };
        value.serialize(&mut found).is_ok() && found.hollow > 0
    }
}

/// Whether the value is written as `null`.
type IsNull = Result<bool, std::fmt::Error>;

macro_rules! leaves {
    ($($is_null:literal: $($method:ident($($argument:ty),*))*;)*) => {$($(
        fn $method(self, $(_: $argument),*) -> IsNull {
            Ok($is_null)
        }
    )*)*};
}

macro_rules! openings {
    ($($state:ident $method:ident($($argument:ty),*))*) => {$(
        type $state = Self;

        fn $method(self, $(_: $argument),*) -> Result<Self, Self::Error> {
            if self.stops_at_containers { Err(std::fmt::Error) } else { Ok(self) }
        }
    )*};
}

type Name = &'static str;

impl Serializer for &mut FalseNulls {
    type Ok = bool;
    type Error = std::fmt::Error;

    leaves! {
        true: serialize_none() serialize_unit() serialize_unit_struct(Name);
        false: serialize_bool(bool) serialize_char(char) serialize_str(&str) serialize_bytes(&[u8])
            serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
            serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
            serialize_unit_variant(Name, u32, Name);
    }

    openings! {
        SerializeSeq serialize_seq(Option<usize>)
        SerializeTuple serialize_tuple(usize)
        SerializeTupleStruct serialize_tuple_struct(Name, usize)
        SerializeTupleVariant serialize_tuple_variant(Name, u32, Name, usize)
        SerializeMap serialize_map(Option<usize>)
        SerializeStruct serialize_struct(Name, usize)
        SerializeStructVariant serialize_struct_variant(Name, u32, Name, usize)
    }

    fn serialize_f32(self, float: f32) -> IsNull {
        self.serialize_f64(float.into())
    }

    fn serialize_f64(self, float: f64) -> IsNull {
        self.not_finite += usize::from(!float.is_finite());
        Ok(false)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> IsNull {
        let is_null = value.serialize(&mut *self)?;
        self.hollow += usize::from(is_null);
        Ok(is_null)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, value: &T) -> IsNull {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(self, _: Name, _: u32, _: Name, value: &T) -> IsNull {
        value.serialize(self).map(|_| false)
    }

    fn collect_str<T: std::fmt::Display + ?Sized>(self, _: &T) -> IsNull {
        Ok(false)
    }
}

macro_rules! containers {
    ($($container:ident { $($method:ident($($key:ty)?))* })*) => {$(
        impl ser::$container for &mut FalseNulls {
            type Ok = bool;
            type Error = std::fmt::Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $(_: $key,)? value: &T) -> std::fmt::Result {
                value.serialize(&mut **self).map(drop)
            })*

            fn end(self) -> IsNull {
                Ok(false)
            }
        }
    )*};
}

containers! {
    SerializeSeq { serialize_element() }
    SerializeTuple { serialize_element() }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeMap { serialize_key() serialize_value() }
    SerializeStruct { serialize_field(Name) }
    SerializeStructVariant { serialize_field(Name) }
}
