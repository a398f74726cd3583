//! What `#[derive(Record)]` says of a struct.
#![allow(missing_docs)]

use super::key::{KeyParts, KeyPartsOn};
use super::lists::{AnyList, Lists, ListsOn};
use crate::backend::Backend;
use crate::dialect::{Relation, TableName};
use crate::mapping::{Layout, Mapping, MappingOn, MaxLength, Members, MembersOn, Place, Plan, Plans};

/// The mapping of a record, which its derive implements.
pub trait RecordMap: Sized + Send + Sync + 'static {
    type Table: Relation;
    type Members: Members<Owner = Self>;
    /// An expression that can be selected exactly where all of the record's columns can.
    type Anchor;
    type Keys: KeyParts;
    type Lists: Lists;
    /// The key's column that the database may fill in.
    type Generated: Mapping;
    type KeyValue: Clone + Send;
    /// The name of the generated column.
    const GENERATED: &'static str;
    const MAX_LENGTHS: &'static [MaxLength];
    /// Whether the database has a say in a field that is not the key.
    const READS_BACK: bool;

    /// `None` if `lists` are not the record's.
    fn assemble(fields: <Self::Members as Members>::Fields, lists: Vec<AnyList>) -> Option<Self>;
    /// The record's key; `None` if it lacks a part and `generated` does not supply it.
    fn key(&self, generated: Option<<Self::Generated as Mapping>::Value>) -> Option<Self::KeyValue>;
    fn __key_parts(key: Self::KeyValue) -> <Self::Keys as KeyParts>::Values;
    /// Takes over the key, and from the record as it is `stored`, the fields that the database has a say in.
    fn __take_over(&mut self, key: Self::KeyValue, stored: Option<Self>);
    fn plans() -> &'static Plans;
}

/// A record whose columns all work on the backend `DB`.
pub trait RecordMapOn<DB: Backend>:
    RecordMap<Members: MembersOn<DB>, Keys: KeyPartsOn<DB>, Lists: ListsOn<Self, DB>, Generated: MappingOn<DB>>
{
}

impl<R, DB: Backend> RecordMapOn<DB> for R where
    R: RecordMap<
            Members: MembersOn<DB>,
            Keys: KeyPartsOn<DB>,
            Lists: ListsOn<R, DB>,
            Generated: MappingOn<DB>,
        >
{
}

pub trait KeyInFields {}

pub type KeyParams<R> = <<R as RecordMap>::Keys as KeyParts>::Params;

#[inline]
pub fn key_params<R: RecordMap>(key: R::KeyValue) -> KeyParams<R> {
    R::Keys::params(&R::__key_parts(key))
}

#[inline]
pub fn plan<R: RecordMap, DB: Backend>() -> &'static Plan {
    R::plans().get::<DB>(describe::<R>)
}

pub fn describe<R: RecordMap>() -> (TableName, Layout) {
    let (mut layout, mut keys) = (Layout::default(), Layout::default());
    R::Members::describe(&Place::default(), &mut layout);
    layout.limit_lengths(R::MAX_LENGTHS);
    R::Keys::describe(&mut keys);
    (TableName::of::<R::Table>(), Layout { keys: keys.columns, has_lists: R::Lists::ANY, ..layout })
}
