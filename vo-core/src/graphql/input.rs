//! `InputType`.

use std::borrow::Cow;

use async_graphql::registry::{MetaTypeId, Registry};
use async_graphql::{InputType, InputValueResult, Name, Value};

use super::{Decoder, Encoder, Entries, Member, Typed, form_an_object, formless, refusal, types};
use crate::gate::Gate;
use crate::label;
use crate::{Error, Violation};

pub trait Input: Typed + Gate {
    const FIELDS: &'static [Member] = &[];

    fn decoder() -> Option<Decoder<Self>>;
    fn encoder() -> Option<Encoder<Self>>;

    /// Whether the plain name may belong to an output type of another kind.
    fn name_is_taken() -> bool;

    /// Whether the fields that are not read can be made up.
    fn can_fill_in() -> bool {
        true
    }

    /// Builds a struct. On `None`, `entries` holds the violations.
    fn read(_entries: &mut Entries) -> Option<Self> {
        None
    }

    fn entries(&self) -> Vec<(&'static str, Option<Value>)> {
        Vec::new()
    }
}

fn is_object<V: Input>() -> bool {
    form_an_object(V::FIELDS) && V::can_fill_in()
}

pub fn input_name<V: Input>() -> Cow<'static, str> {
    let name = label::name::<V>();
    if is_object::<V>() || V::name_is_taken() { name + "Input" } else { name }
}

pub fn register_input<V: Input + InputType>(registry: &mut Registry) -> String {
    let name = || V::type_name().into_owned();
    if is_object::<V>() {
        let object = |registry: &mut Registry| types::input_object::<V>(name(), V::FIELDS, registry);
        return registry.create_input_type::<V, _>(MetaTypeId::InputObject, object);
    }
    if V::decoder().is_none() {
        formless::<V>(V::FIELDS, "Deserialize");
    }
    let leaf = types::leaf::<V>(name());
    registry.create_input_type::<V, _>(leaf.type_id(), |_| leaf.clone())
}

pub fn parse<V: Input + InputType>(value: Option<Value>) -> InputValueResult<V> {
    let wrong = |message| Err(Error::from(Violation::built_in("type", message)));
    let read = match (value.unwrap_or_default(), is_object::<V>()) {
        (Value::Object(object), true) => {
            let mut entries = Entries::new(object, V::FIELDS);
            let value = V::read(&mut entries);
            entries.finish(value)
        }
        (_, true) => wrong("must be an object"),
        (value, false) => V::decoder().map_or_else(|| wrong("cannot be read"), |decoder| decoder.0(value)),
    };
    read.map_err(|error| refusal::raise(if V::SENSITIVE { error.map(Violation::redacted) } else { error }))
}

pub fn to_value<V: Input>(value: &V) -> Value {
    if !is_object::<V>() {
        return V::encoder().and_then(|encoder| encoder.0(value)).unwrap_or_default();
    }
    let entries = value.entries().into_iter();
    Value::Object(entries.filter_map(|(name, value)| Some((Name::new(name), value?))).collect())
}
