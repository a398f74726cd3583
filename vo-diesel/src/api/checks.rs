//! What the derives assert at each field, so that a mistake is reported there and not in a query.
#![allow(missing_docs)]

use diesel::query_source::Table;
use vo_core::__private::sql::{Fits, Part, Presence};

use crate::mapping::{Bare, Mapping, TableColumn};
use crate::strategy::separate::Ordered;

pub const fn fits<Codec: Fits<T, Bare<C>>, T, C: TableColumn>() {}

/// Gives `T` back. A type spelt through this is left unchecked when `Self` has an error, which is
/// then not reported a second time in Diesel's words.
pub trait Then<T> {
    type Same;
}

impl<S, T> Then<T> for S {
    type Same = T;
}

pub const fn is_natural_key<M: Ordered>() {}

/// Whether the field is optional but some column of it refuses NULL.
pub const fn refuses_absence<O: Part<KEY>, const KEY: u64, M: Mapping>() -> bool {
    O::Presence::OPTIONAL && !M::NULLABLE
}

/// Whether the field is optional and a value that is present could look like an absent one.
pub const fn hides_presence<O: Part<KEY>, const KEY: u64, M: Mapping>() -> bool {
    O::Presence::OPTIONAL && M::CAN_BE_ALL_NULL
}

#[diagnostic::on_unimplemented(
    message = "the record's key is `{Self}`, but the table's is `{PrimaryKey}`",
    note = "mark the fields of the primary key, in its order, with `#[record(key)]`"
)]
pub trait SameKey<PrimaryKey> {}

impl<K> SameKey<K> for K {}

pub const fn is_primary_key<T: Table, K: SameKey<T::PrimaryKey>>() {}

pub const fn same_column<A: diesel::Column, B: diesel::Column>() -> bool {
    let (a, b) = (A::NAME.as_bytes(), B::NAME.as_bytes());
    let mut index = 0;
    while index < a.len() && index < b.len() && a[index] == b[index] {
        index += 1;
    }
    index == a.len() && index == b.len()
}

#[diagnostic::on_unimplemented(
    message = "this field is of type `{Self}`, but its table holds `{V}`",
    label = "another type"
)]
pub trait SameValue<V> {}

impl<V> SameValue<V> for V {}

pub const fn is_value_of<T: SameValue<Table::Value>, Table: super::ValueTable>() {}
