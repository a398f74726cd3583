//! Reads a field of any `InputType`, with violations in place of async-graphql's errors. Those stop
//! at a list's first bad item, and quote the input whole.

use std::any::type_name;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

use async_graphql::{InputType, Value};
use serde::de::DeserializeOwned;

use super::{Register, refusal, types};
use crate::detect::offer::Offer;
use crate::error::MAX_VIOLATIONS;
use crate::{Error, Violation, json};

type Read<T> = fn(Value) -> Result<T, Error>;

/// The `InputType` of a field's type.
pub struct Reader<T> {
    pub register: Register,
    pub to_value: fn(&T) -> Value,
    pub(super) read: Read<T>,
    pub(super) is_nullable: fn() -> bool,
}

// Keys of `Offer`, for how deep the reader sees into the type. Generated code asks for the deepest first.
pub struct NestedCollection;
pub struct Collection;
pub struct Single;

impl<T: Items<Item: Items>> Offer<NestedCollection> for Reader<T> {
    fn offer() -> Self {
        Self::new(|value| T::read(value, |inner| T::Item::read(inner, single)))
    }
}

impl<T: Items> Offer<Collection> for Reader<T> {
    fn offer() -> Self {
        Self::new(|value| T::read(value, single))
    }
}

impl<T: InputType> Offer<Single> for Reader<T> {
    fn offer() -> Self {
        Self::new(single)
    }
}

impl<T: InputType> Reader<T> {
    fn new(read: Read<T>) -> Self {
        let register: Register = |registry| types::widened::<T>(T::create_type_info(registry), registry);
        Self { register, to_value: T::to_value, read, is_nullable: is_nullable::<T> }
    }
}

fn is_nullable<T: InputType>() -> bool {
    !T::qualified_type_name().ends_with('!')
}

fn required() -> Error {
    Violation::built_in("required", "is required").into()
}

pub(super) fn single<T: InputType>(value: Value) -> Result<T, Error> {
    if value == Value::Null && !is_nullable::<T>() {
        return Err(required());
    }
    refusal::catch(|| T::parse(Some(value)))
        .map_err(|raised| raised.unwrap_or_else(|| Violation::built_in("type", expectation::<T>()).into()))
}

fn expectation<T: InputType>() -> String {
    let between = |min: i64, max: i64| format!("must be a whole number from {min} to {max}");
    match type_name::<T::RawValueType>() {
        "u8" => between(0, u8::MAX.into()),
        "u16" => between(0, u16::MAX.into()),
        "u32" => between(0, u32::MAX.into()),
        "i8" => between(i8::MIN.into(), i8::MAX.into()),
        "i16" => between(i16::MIN.into(), i16::MAX.into()),
        "i32" => between(i32::MIN.into(), i32::MAX.into()),
        "i64" | "isize" => "must be a whole number".to_owned(),
        "u64" | "usize" => "must be a whole number that is not negative".to_owned(),
        _ => format!("must be a valid {}", T::type_name()),
    }
}

/// A type that is read item by item.
pub trait Items: InputType {
    type Item: InputType;

    fn read(value: Value, item: Read<Self::Item>) -> Result<Self, Error>;
}

fn list<T>(value: Value, item: Read<T>) -> Result<Vec<T>, Error> {
    let values = match value {
        Value::Null => return Err(required()),
        Value::List(values) => values,
        // GraphQL takes a lone value for a list of one.
        lone => vec![lone],
    };
    let (mut items, mut violations) = (Vec::with_capacity(values.len()), Vec::new());
    for (index, value) in values.into_iter().enumerate() {
        match item(value) {
            Ok(item) => items.push(item),
            Err(error) => violations.extend(error.at(&format!("[{index}]")).into_violations()),
        }
        if violations.len() >= MAX_VIOLATIONS {
            break;
        }
    }
    Error::check(violations).map(|()| items)
}

macro_rules! lists {
    ($($list:ty $(: $bound:path)?),*) => {$(
        impl<T: InputType $(+ $bound)?> Items for $list {
            type Item = T;

            fn read(value: Value, item: Read<T>) -> Result<Self, Error> {
                list(value, item).map(Self::from_iter)
            }
        }
    )*};
}
lists!(Vec<T>, VecDeque<T>, Box<[T]>, BTreeSet<T>: Ord);

impl<T: InputType, const N: usize> Items for [T; N] {
    type Item = T;

    fn read(value: Value, item: Read<T>) -> Result<Self, Error> {
        let wrong_length = |_| Violation::built_in("type", format!("must be a list of {N} items")).into();
        list(value, item)?.try_into().map_err(wrong_length)
    }
}

impl<L: Items> Items for Option<L> {
    type Item = L::Item;

    fn read(value: Value, item: Read<L::Item>) -> Result<Self, Error> {
        if value == Value::Null { Ok(None) } else { L::read(value, item).map(Some) }
    }
}

// async-graphql reads a map through serde, and so its values have their serde form.
impl<K, V> Items for BTreeMap<K, V>
where
    Self: InputType + DeserializeOwned,
{
    type Item = Self;

    fn read(value: Value, _: Read<Self>) -> Result<Self, Error> {
        from_serde_form(value)
    }
}

pub(super) fn from_serde_form<T: DeserializeOwned>(value: Value) -> Result<T, Error> {
    json::from_value(&value.into_json().map_err(|_| Violation::built_in("type", "must be JSON"))?)
}
