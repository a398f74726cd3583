//! The values of scalars and enums.

use async_graphql::{InputType, Name, Value};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Single, Typed, read};
use crate::detect::offer::Offer;
use crate::gate::Names;
use crate::rules::validate::not_a_name;
use crate::{Error, ValueObject, Violation};

/// Gives `None` for a value that JSON cannot hold.
pub struct Encoder<V>(pub(super) fn(&V) -> Option<Value>);

pub struct Decoder<V>(pub(super) fn(Value) -> Result<V, Error>);

impl<V: Serialize> Offer<()> for Encoder<V> {
    fn offer() -> Self {
        Self(|value| serde_json::to_value(value).and_then(Value::from_json).ok())
    }
}

impl<V: DeserializeOwned> Offer<()> for Decoder<V> {
    fn offer() -> Self {
        Self(read::from_serde_form)
    }
}

// A newtype without a serde form goes by the GraphQL value of its inside.
impl<V: ValueObject<Parts: InputType>> Offer<Single> for Encoder<V> {
    fn offer() -> Self {
        Self(|value| Some(value.as_parts().to_value()))
    }
}

impl<V: ValueObject<Parts: InputType>> Offer<Single> for Decoder<V> {
    fn offer() -> Self {
        Self(|value| V::from_parts(read::single(value)?))
    }
}

impl<E: Typed + Names> Encoder<E> {
    pub fn by_name() -> Option<Self> {
        Some(Self(|value| {
            let index = E::NAMES.iter().position(|&stored| stored == value.name())?;
            Some(Value::Enum(Name::new(E::VALUES.get(index)?)))
        }))
    }
}

impl<E: Typed + Names> Decoder<E> {
    pub fn by_name() -> Option<Self> {
        Some(Self(|value| {
            // A variable brings an enum's value as a string.
            let name = match &value {
                Value::Enum(name) => name.as_str(),
                Value::String(name) => name,
                _ => return Err(Violation::built_in("type", "must be a name").into()),
            };
            let index = E::VALUES.iter().position(|&known| known == name);
            index
                .and_then(|index| E::find(E::NAMES.get(index)?))
                .ok_or_else(|| not_a_name(name, E::VALUES).into())
        }))
    }
}
