//! What `#[derive(Record)]` says of a struct.
#![allow(missing_docs)]

use std::marker::PhantomData;

use diesel::Table;
use diesel::query_source::NamedTable;
use vo_core::__private::sql::{IntegerCodec, IntegerColumn};

use crate::backend::Backend;
use crate::dialect::TableName;
use crate::mapping::{
    Bare, ColumnLayout, Layout, Mapping, MappingOn, MaxLength, Members, MembersOn, Place, Plan, Plans,
    TableColumn,
};
use crate::strategy::column::{Column, ColumnValue};

/// The mapping of a record, which its derive implements.
pub trait RecordMap: Sized + Send + Sync + 'static {
    type Table: Table + NamedTable + Default;
    type Members: Members<Owner = Self>;
    /// Expressions that can be selected exactly where all of the record's columns can.
    type Anchors;
    type KeyColumns: KeyColumns;
    /// The key's column that the database may fill in.
    type Generated: Mapping;
    type KeyValue: Send;
    /// The name of the generated column.
    const GENERATED: &'static str;
    const MAX_LENGTHS: &'static [MaxLength];

    fn assemble(fields: <Self::Members as Members>::Fields) -> Self;
    /// The record's key; `None` if it lacks a part and `generated` does not supply it.
    fn key(&self, generated: Option<<Self::Generated as Mapping>::Value>) -> Option<Self::KeyValue>;
    fn plans() -> &'static Plans;
}

/// A record whose columns all work on the backend `DB`.
pub trait RecordMapOn<DB: Backend>: RecordMap<Members: MembersOn<DB>, Generated: MappingOn<DB>> {}

impl<R: RecordMap<Members: MembersOn<DB>, Generated: MappingOn<DB>>, DB: Backend> RecordMapOn<DB> for R {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no key field, so there is no telling which row to update",
    note = "add the field `id`, or mark the key's fields with `#[record(key)]`"
)]
pub trait HasKey {}

/// The primary key of a record that has no field for it.
#[diagnostic::on_unimplemented(
    message = "the record has no field for its table's key, which is not one integer column",
    note = "mark the key's fields with `#[record(key)]`; make one an `Option` if the database generates it"
)]
pub trait GeneratedKey {
    type Value: ColumnValue;
    type Mapping: Mapping<Value = Self::Value>;
}

#[diagnostic::do_not_recommend]
impl<C: TableColumn> GeneratedKey for C
where
    Bare<C>: IntegerColumn,
{
    type Value = <Bare<C> as IntegerColumn>::Native;
    type Mapping = Column<C, Self::Value, IntegerCodec>;
}

pub struct KeyColumn<C>(PhantomData<C>);

pub trait KeyColumns {
    fn describe(keys: &mut Vec<ColumnLayout>);
}

impl<C: TableColumn> KeyColumns for KeyColumn<C> {
    fn describe(keys: &mut Vec<ColumnLayout>) {
        keys.push(ColumnLayout::key::<C>());
    }
}

impl<A: KeyColumns, B: KeyColumns> KeyColumns for (A, B) {
    fn describe(keys: &mut Vec<ColumnLayout>) {
        A::describe(keys);
        B::describe(keys);
    }
}

#[inline]
pub fn plan<R: RecordMap, DB: Backend>() -> &'static Plan {
    R::plans().get::<DB>(describe::<R>)
}

pub fn describe<R: RecordMap>() -> (TableName, Layout) {
    let mut layout = Layout::default();
    R::Members::describe(&Place::default(), &mut layout);
    layout.limit_lengths(R::MAX_LENGTHS);
    R::KeyColumns::describe(&mut layout.keys);
    (TableName::of::<R::Table>(), layout)
}
