//! What makes a value table's rows unique, and the order in which new ones are inserted.
//!
//! Writers that insert in the same order cannot wait for each other in a circle. InnoDB also locks
//! the gaps between keys, so there the order must be that of the index.
#![allow(missing_docs)]

use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use vo_core::__private::Floats;
use vo_core::__private::sql::{
    DecimalCodec, FloatCodec, IntegerCodec, LabelCodec, NameCodec, NativeCodec, OnePartCodec, Part, Required,
    TextCodec,
};

use crate::backend::Backend;
use crate::mapping::{Mapping, MappingOn, Member, Members};
use crate::strategy::column::Column;
use crate::strategy::composite::Composite;

/// The columns of a value table, and which of them are unique.
pub trait Key {
    type Value: Eq + Hash + Send + Sync + 'static;
    /// All the columns but the id.
    type Stored: Mapping<Value = Self::Value>;
    /// The columns of the unique index, which are the last of the stored ones.
    type Unique: Mapping<Value = Self::Value>;
    /// The same, as a filter compares them.
    type Sought: Mapping<Value = Self::Value>;
}

pub trait KeyOn<DB: Backend>:
    Key<Stored: MappingOn<DB>, Unique: MappingOn<DB> + Ordered, Sought: MappingOn<DB>>
{
}

impl<K: Key<Stored: MappingOn<DB>, Unique: MappingOn<DB> + Ordered, Sought: MappingOn<DB>>, DB: Backend>
    KeyOn<DB> for K
{
}

pub struct NaturalKey<M>(PhantomData<M>);

impl<M: Mapping<Value: Eq + Hash>> Key for NaturalKey<M> {
    type Value = M::Value;
    type Stored = M;
    type Unique = M;
    type Sought = M;
}

#[diagnostic::on_unimplemented(
    message = "these columns cannot be a unique key",
    label = "has an optional part, a JSON part or a part with no `Hash`",
    note = "a unique index lets rows with a NULL repeat; add a binary column and `digest = its_name`"
)]
pub trait Ordered: Mapping {
    fn order(value: &Self::Value, key: &mut SortKey);
}

pub trait OrderedMembers: Members {
    fn order(owner: &Self::Owner, key: &mut SortKey);
}

macro_rules! ordered_columns {
    ($($codec:ty: $bound:ident::$method:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<C, T: $bound> Ordered for Column<C, T, $codec> where Self: Mapping<Value = T> {
            fn order(value: &T, key: &mut SortKey) {
                value.$method(key);
            }
        }
    )*};
}
ordered_columns!(
    OnePartCodec: Hash::hash, NameCodec: Hash::hash,
    NativeCodec: Hash::hash, TextCodec: Hash::hash, IntegerCodec: Hash::hash, DecimalCodec: Hash::hash, LabelCodec: Hash::hash,
    FloatCodec: Floats::hash_floats
);

#[diagnostic::do_not_recommend]
impl<M: OrderedMembers, A> Ordered for Composite<M, A>
where
    Self: Mapping<Value = M::Owner>,
{
    fn order(value: &M::Owner, key: &mut SortKey) {
        M::order(value, key);
    }
}

pub trait IsRequired {}
impl IsRequired for Required {}

impl<O: Part<KEY, Value: Send, Presence: IsRequired> + 'static, const KEY: u64, M: Ordered<Value = O::Value>>
    OrderedMembers for Member<O, KEY, M>
{
    fn order(owner: &O, key: &mut SortKey) {
        owner.part().into_iter().for_each(|part| M::order(part, key));
    }
}

impl<A: OrderedMembers, B: OrderedMembers<Owner = A::Owner>> OrderedMembers for (A, B) {
    fn order(owner: &A::Owner, key: &mut SortKey) {
        A::order(owner, key);
        B::order(owner, key);
    }
}

/// Bytes that sort as a binary index does. `Hash` is the one view into a value of any type, so this
/// is a `Hasher` that keeps what it is fed.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct SortKey {
    bytes: Vec<u8>,
    after_text: bool,
}

impl Default for SortKey {
    fn default() -> Self {
        Self { bytes: Vec::with_capacity(64), after_text: false }
    }
}

impl SortKey {
    fn push(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
        self.after_text = false;
    }
}

macro_rules! big_endian {
    ($($method:ident($integer:ty))*) => {$(
        fn $method(&mut self, integer: $integer) {
            self.push(&(integer ^ <$integer>::MIN).to_be_bytes());
        }
    )*};
}

impl Hasher for SortKey {
    fn write(&mut self, bytes: &[u8]) {
        self.push(bytes);
        self.after_text = true;
    }

    fn write_u8(&mut self, byte: u8) {
        // `str` ends its bytes with 0xFF, but a prefix must come first.
        self.push(&[if self.after_text && byte == 0xFF { 0 } else { byte }]);
    }

    /// A slice's length, which an index does not sort by.
    fn write_usize(&mut self, _: usize) {}

    big_endian!(write_u16(u16) write_u32(u32) write_u64(u64) write_i8(i8) write_i16(i16) write_i32(i32) write_i64(i64));

    fn finish(&self) -> u64 {
        0
    }
}
