//! A record's primary key.
#![allow(missing_docs)]

use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::row::Row;
use diesel::sql_types::Bool;
use vo_core::__private::sql::{IntegerCodec, IntegerColumn};

use crate::backend::Backend;
use crate::mapping::{
    Bare, Layout, Mapping, MappingOn, Owning, ParamSupply, Place, Purpose, Reading, TableColumn, Visitor,
    kind,
};
use crate::strategy::column::{Column, ColumnValue};

/// The primary key of a record that has no field for it.
pub trait GeneratedKey {
    type Value: ColumnValue;
    type Mapping: Mapping<Value = Self::Value>;
    const COLUMN: &'static str;
    /// Its value, if that is the same for every row.
    const KNOWN: Option<Self::Value> = None;
}

impl<C: TableColumn> GeneratedKey for C
where
    Bare<C>: IntegerColumn,
{
    type Value = <Bare<C> as IntegerColumn>::Native;
    type Mapping = Column<C, Self::Value, IntegerCodec>;
    const COLUMN: &'static str = C::NAME;
}

/// The key of a view whose record marks none. It has no columns.
pub struct NoKey;

impl GeneratedKey for NoKey {
    type Value = ();
    type Mapping = Self;
    const COLUMN: &'static str = "";
    const KNOWN: Option<()> = Some(());
}

impl Mapping for NoKey {
    type Value = ();
    type Sql = Bool;
    type Columns = ();
    type Kind = kind::Parts<()>;
    type Params<'h> = ();

    const WIDTH: usize = 0;
    const NULLABLE: bool = true;

    fn describe(_: &Place, _: &mut Layout) {}
    fn params<'v, 'h>(_: Option<&'v ()>, _: &mut impl ParamSupply<'v, 'h>) {}
}

impl<DB: Backend> MappingOn<DB> for NoKey {
    fn read<'a>(_: &impl Row<'a, DB>, _: usize, _: &mut Reading) -> Option<()> {
        Some(())
    }

    fn visit<'b, 'h: 'b>((): &'b (), _: &mut impl Visitor<'b, DB>) -> QueryResult<()> {
        Ok(())
    }
}

/// The mappings of a key's fields: one [`KeyPart`], or a pair of such trees.
pub trait KeyParts {
    /// The key, in the shape of this tree.
    type Values;
    type Params: Send + Sync;

    fn describe(layout: &mut Layout);
    fn params(values: &Self::Values) -> Self::Params;
}

pub trait KeyPartsOn<DB: Backend>: KeyParts {
    fn visit<'b>(params: &'b Self::Params, visitor: &mut impl Visitor<'b, DB>) -> QueryResult<()>;
}

pub struct KeyPart<M>(PhantomData<M>);

impl<M: Mapping> KeyParts for KeyPart<M> {
    type Values = M::Value;
    type Params = M::Params<'static>;

    fn describe(layout: &mut Layout) {
        M::describe(&Place::default(), layout);
    }

    #[inline]
    fn params(value: &M::Value) -> Self::Params {
        M::params(Some(value), &mut Owning::new(Purpose::Filter))
    }
}

impl<DB: Backend, M: MappingOn<DB>> KeyPartsOn<DB> for KeyPart<M> {
    #[inline]
    fn visit<'b>(params: &'b Self::Params, visitor: &mut impl Visitor<'b, DB>) -> QueryResult<()> {
        M::visit(params, visitor)
    }
}

impl<A: KeyParts, B: KeyParts> KeyParts for (A, B) {
    type Values = (A::Values, B::Values);
    type Params = (A::Params, B::Params);

    fn describe(layout: &mut Layout) {
        A::describe(layout);
        B::describe(layout);
    }

    #[inline]
    fn params((a, b): &Self::Values) -> Self::Params {
        (A::params(a), B::params(b))
    }
}

impl<DB: Backend, A: KeyPartsOn<DB>, B: KeyPartsOn<DB>> KeyPartsOn<DB> for (A, B) {
    #[inline]
    fn visit<'b>((a, b): &'b Self::Params, visitor: &mut impl Visitor<'b, DB>) -> QueryResult<()> {
        A::visit(a, visitor)?;
        B::visit(b, visitor)
    }
}

/// The key of a record that is `identifiable`, which promises to have one.
#[track_caller]
pub fn saved<K>(key: Option<&K>) -> &K {
    key.expect("a record must be saved before Diesel can identify it")
}
