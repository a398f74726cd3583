//! An enum with data, for a derive that cannot see its variants.
//!
//! Each field of a variant is a [`Part`] of the enum, whose key is the hash of `Variant.field` or `Variant.0`.

use std::fmt;
use std::marker::PhantomData;

use super::Part;
use crate::gate::{Gate, Names};

pub trait Tagged: Gate + Sized + 'static {
    /// The variants as they are spelt in Rust.
    const IDENTS: &'static [&'static str];
    const STORED_NAMES: &'static [&'static str];
    /// Each name that is read, with its variant's index.
    const ACCEPTED: &'static [(&'static str, usize)];
    /// Whether it is `#[non_exhaustive]`.
    const IS_OPEN: bool;
    /// An `Option` for each field of each variant, in a tree of pairs.
    type Slots: Default;

    fn variant_index(&self) -> usize;
    /// `None` if a field of that variant is missing.
    fn from_slots(index: usize, slots: Self::Slots) -> Option<Self>;
}

/// The variant whose name hashes to `KEY`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no variant of this name",
    label = "not a variant of `{Self}`"
)]
pub trait Variant<const KEY: u64>: Tagged {
    const INDEX: usize;
    /// The names of its fields, which in a tuple variant are numbers.
    const FIELDS: &'static [&'static str];
    const IS_TUPLE: bool;
}

#[diagnostic::on_unimplemented(
    message = "this variant of `{Self}` has no such field",
    label = "not one of its fields"
)]
pub trait Slot<const KEY: u64>: Tagged + Part<KEY> {
    /// The field's type, with its `Option`.
    type Field;

    fn fill(slots: &mut Self::Slots, field: Self::Field);
}

/// Which variant an `E` is. It is stored as a unit enum would be.
pub struct Tag<E>(pub usize, PhantomData<fn() -> E>);

impl<E> Tag<E> {
    #[inline]
    pub fn new(index: usize) -> Self {
        Self(index, PhantomData)
    }
}

impl<E> Clone for Tag<E> {
    fn clone(&self) -> Self {
        Self::new(self.0)
    }
}

impl<E> fmt::Debug for Tag<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<variant>")
    }
}

impl<E: Tagged> Gate for Tag<E> {
    type __Key = crate::gate::NoKey;
    type Unchecked = Self;
    const NAME: &'static str = E::NAME;
    const SENSITIVE: bool = E::SENSITIVE;
}

impl<E: Tagged> Names for Tag<E> {
    const NAMES: &'static [&'static str] = E::STORED_NAMES;

    #[inline]
    fn name(&self) -> &'static str {
        E::STORED_NAMES[self.0]
    }

    #[inline]
    fn find(name: &str) -> Option<Self> {
        E::ACCEPTED.iter().find(|(accepted, _)| *accepted == name).map(|&(_, index)| Self::new(index))
    }

    fn normalize(name: String) -> String {
        name
    }
}
