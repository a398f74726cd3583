//! What the derives assert at each field, so that a mistake is reported there, once, and not in a query.
//!
//! Each check is a constant. All that is built on it is spelt through [`Checked`], and the compiler says no
//! more about a type whose constant has an error.
#![allow(missing_docs)]

pub mod misfit;
pub mod probe;
pub mod variants;

use std::hash::Hash;

use diesel::Table;
use vo_core::__private::sql::{
    Collection, ColumnType, DecimalCodec, FloatCodec, IntegerCodec, IntegerColumn, NativeCodec, OwnCodec,
    Part, Presence, TextCodec,
};

use crate::mapping::{Bare, Mapping, TableColumn};
use crate::strategy::list::{ItemOf, ValueListMap};
use crate::strategy::separate::Ordered;

/// Gives `T` back, unless `Self` has an error.
pub trait Then<T> {
    type Same;
}

impl<S, T> Then<T> for S {
    type Same = T;
}

pub struct Flag<const IS_SET: bool>;

pub type Checked<T, const FITS: bool> = <Flag<FITS> as Then<T>>::Same;

pub trait Choose<A, B> {
    type Chosen;
}

impl<A, B> Choose<A, B> for Flag<true> {
    type Chosen = A;
}

impl<A, B> Choose<A, B> for Flag<false> {
    type Chosen = B;
}

pub type If<const IS_SET: bool, A, B> = <Flag<IS_SET> as Choose<A, B>>::Chosen;

/// The type without its `Option`, given whether it has one.
pub trait Inside<const IS_OPTION: bool> {
    type Value;
}

impl<T> Inside<true> for Option<T> {
    type Value = T;
}

impl<T> Inside<false> for T {
    type Value = T;
}

/// The primary key of a table, or `Otherwise` for a view.
pub trait KeyOr<const IS_TABLE: bool, Otherwise> {
    type Key;
}

impl<T: Table, Otherwise> KeyOr<true, Otherwise> for T {
    type Key = T::PrimaryKey;
}

impl<V, Otherwise> KeyOr<false, Otherwise> for V {
    type Key = Otherwise;
}

/// A value object's own codec if that suits its column, or else the one that its spelling gives.
pub trait CodecOr<const SUITS: bool, Spelt> {
    type Codec;
}

impl<V: OwnCodec, Spelt> CodecOr<true, Spelt> for V {
    type Codec = V::Codec;
}

impl<V, Spelt> CodecOr<false, Spelt> for V {
    type Codec = Spelt;
}

/// The codec of a type whose spelling the macro does not see.
pub type CodecIf<const INTEGER: bool, const FLOAT: bool, const TEXT: bool, const DECIMAL: bool> = If<
    INTEGER,
    IntegerCodec,
    If<FLOAT, FloatCodec, If<TEXT, TextCodec, If<DECIMAL, DecimalCodec, NativeCodec>>>,
>;

#[diagnostic::on_unimplemented(
    message = "this table tells its values apart by `Eq` and `Hash`, and `{Self}` lacks them",
    label = "needs `Eq` and `Hash`",
    note = "remove `without(Hash)` or `without(Eq)`, write those impls, or store the value with `json`"
)]
pub trait Hashable {
    const HOLDS: bool = true;
}

#[diagnostic::do_not_recommend]
impl<V: Eq + Hash> Hashable for V {}

pub const fn is_natural_key<M: Ordered>() -> bool {
    true
}

/// Whether the field is optional but some column of it refuses NULL.
pub const fn refuses_absence<O: Part<KEY>, const KEY: u64, M: Mapping>() -> bool {
    O::Presence::OPTIONAL && !M::NULLABLE
}

/// Whether the field is optional and a value that is present could look like an absent one.
pub const fn hides_presence<O: Part<KEY>, const KEY: u64, M: Mapping>() -> bool {
    O::Presence::OPTIONAL && M::CAN_BE_ALL_NULL
}

pub const fn has_optional_parts<M: Mapping>() -> bool {
    M::HAS_OPTIONAL_PARTS
}

#[diagnostic::on_unimplemented(
    message = "the record's key is `{Self}`, but the table's is `{PrimaryKey}`",
    note = "mark the fields of the primary key, in its order, with `#[record(key)]`"
)]
pub trait SameKey<PrimaryKey> {}

impl<K> SameKey<K> for K {}

pub const fn is_primary_key<PrimaryKey, K: SameKey<PrimaryKey>>() {}

#[diagnostic::on_unimplemented(
    message = "the record has no field for its table's key, which is not one integer column",
    note = "mark the key's fields with `#[record(key)]`; make one an `Option` if the database generates it"
)]
pub trait CanBeGenerated {}

#[diagnostic::do_not_recommend]
impl CanBeGenerated for Flag<true> {}

pub const fn is_generated_key<F: CanBeGenerated>() -> bool {
    true
}

pub const fn is_named<C: TableColumn>(name: &str) -> bool {
    same_text(C::NAME, name)
}

pub const fn is_nullable<C: TableColumn>() -> bool {
    C::SqlType::NULLABLE
}

const fn same_text(a: &str, b: &str) -> bool {
    let (a, b) = (a.as_bytes(), b.as_bytes());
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

pub const fn is_value_of<T: SameValue<Table::Value>, Table: super::ValueTable>() -> bool {
    true
}

/// An integer that can be a version.
pub trait Counter {
    const MAX: i128;
}

macro_rules! counters {
    ($($integer:ty)*) => {$(
        impl Counter for $integer {
            const MAX: i128 = <$integer>::MAX as i128;
        }
    )*};
}
counters!(i8 i16 i32 i64 u8 u16 u32 u64);

/// The last version that both the field and its column hold.
#[allow(clippy::cast_possible_truncation, reason = "it is at most `i64::MAX`")]
pub const fn last_version<T: Counter, C: TableColumn>() -> i64
where
    Bare<C>: IntegerColumn,
{
    let last = if T::MAX < Bare::<C>::MAX { T::MAX } else { Bare::<C>::MAX };
    if last < i64::MAX as i128 { last as i64 } else { i64::MAX }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list's table",
    note = "declare it with `#[derive(ValueList)]`"
)]
pub trait IsList: ValueListMap {}

#[diagnostic::do_not_recommend]
impl<L: ValueListMap> IsList for L {}

pub const fn is_list_of<C: Collection<Item: SameValue<ItemOf<L>>>, L: IsList>() -> bool {
    true
}
