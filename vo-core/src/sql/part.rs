//! A struct's fields, for a derive that cannot see them.

use crate::rules::describe::Nested;

/// The field whose name hashes to `KEY`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no part of this name",
    label = "not a field of `{Self}`",
    note = "parts are the named fields of a `#[value_object]` struct"
)]
pub trait Part<const KEY: u64> {
    /// The field's type, without its `Option`.
    type Value;
    type Presence: Presence;
    type Codec;
    const NAME: &'static str;
    const SENSITIVE: bool = false;

    fn part(&self) -> Option<&Self::Value>;
    fn description() -> Nested;
}

pub trait Presence: 'static {
    /// The field's type, given that of its value.
    type Field<T: Send>: Send;
    const OPTIONAL: bool;

    /// `None` if the field cannot be absent and is.
    fn field<T: Send>(value: Option<T>) -> Option<Self::Field<T>>;
}

pub struct Required;

impl Presence for Required {
    type Field<T: Send> = T;
    const OPTIONAL: bool = false;

    #[inline]
    fn field<T: Send>(value: Option<T>) -> Option<T> {
        value
    }
}

pub struct Optional;

impl Presence for Optional {
    type Field<T: Send> = Option<T>;
    const OPTIONAL: bool = true;

    #[inline]
    fn field<T: Send>(value: Option<T>) -> Option<Option<T>> {
        Some(value)
    }
}
