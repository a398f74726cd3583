//! How values lie in columns, as types that the derives put together.
//!
//! A [`Mapping`] is one strategy for one value. [`Members`] are the fields of a record or the parts
//! of a composite, as a tree of pairs. Both are free of any backend; their `…On` twins add one.
#![allow(missing_docs)]

mod assign;
mod compare;
mod copy;
mod given;
mod insert;
pub mod kind;
mod layout;
mod members;
mod param;
mod plan;
mod prerequisites;
mod reading;
mod rearranged;
mod scale;
mod sharing;
mod size;
mod supply;
mod typed_sql;

pub use assign::{Assign, Omissible};
pub use compare::{Comparable, ComparableOn, InPlace, Nullifiable, compare};
pub use copy::{Copier, TakeBinds};
use diesel::QueryResult;
use diesel::expression::TypedExpressionType;
use diesel::query_source::QueryRelationField;
use diesel::row::Row;
pub use given::Given;
pub use insert::{Batch, Binds, UsualInsert, gather, insert, rows_per_insert};
pub use layout::{
    ColumnLayout, Content, Declared, Duty, Encoding, Layout, MaxLength, Place, Unlimited, When,
};
pub use members::{Member, Members, MembersOn};
pub use param::{Bind, Param, Role, Source, Surroundings, push_column, push_table};
pub use plan::{Plan, Plans};
pub use prerequisites::{AnyValue, Ids, Prerequisites};
pub use reading::{Reading, Staleness};
pub use rearranged::Rearranged;
pub use scale::{Digits, ScaleOf, Scales};
pub use sharing::{cleared, currency_code, settled};
pub use size::{check_size, is_heavy, weight};
pub use supply::{Borrowing, Owning, ParamSupply, Purpose};
pub use typed_sql::TypedSql;
pub(crate) use typed_sql::sql_marker;
use vo_core::__private::sql::ColumnType;

use crate::backend::Backend;
use crate::dialect::Relation;
use crate::run::{Executor, with_value};

/// A column that `table!` or `view!` declared.
pub trait TableColumn:
    QueryRelationField<SqlType: ColumnType, QueryRelation: Relation> + Default + 'static
{
}

impl<C: QueryRelationField<SqlType: ColumnType, QueryRelation: Relation> + Default + 'static> TableColumn
    for C
{
}

/// A column's SQL type without `Nullable`.
pub type Bare<C> = <<C as diesel::Expression>::SqlType as ColumnType>::Bare;

/// One value, stored one way. Each strategy implements it for a type that is never built, and a record is a
/// tree of those types.
pub trait Mapping: 'static {
    type Value: Send + Sync + 'static;
    /// The SQL types of the selected columns.
    type Sql: TypedExpressionType + 'static;
    /// Its columns in the owner's table, as a tree of pairs.
    type Columns;
    /// One of the types in `kind`.
    type Kind;
    /// A value as parameters for the columns of the owner's table.
    type Params<'h>: Assign + Clone + Send + Sync;

    /// How many columns are selected, those of a joined table included.
    const WIDTH: usize;
    /// Whether every column of the owner's table takes NULL.
    const NULLABLE: bool;
    /// Whether a value that is present may have nothing but NULLs.
    const CAN_BE_ALL_NULL: bool = false;
    const HAS_OPTIONAL_PARTS: bool = false;

    fn describe(place: &Place, layout: &mut Layout);
    fn params<'v, 'h>(
        value: Option<&'v Self::Value>,
        supply: &mut impl ParamSupply<'v, 'h>,
    ) -> Self::Params<'h>;
}

/// What a [`Mapping`] does on the backend `DB`.
pub trait MappingOn<DB: Backend>: Mapping {
    /// Reads the columns from `at` on. `None` means that a fault was noted.
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<Self::Value>;

    #[inline]
    fn is_absent<'a>(row: &impl Row<'a, DB>, at: usize) -> bool {
        all_null(row, at, Self::WIDTH)
    }

    /// As `read`, for a value that may be absent.
    #[inline]
    fn read_optional<'a>(
        row: &impl Row<'a, DB>,
        at: usize,
        reading: &mut Reading,
    ) -> Option<Option<Self::Value>> {
        if Self::is_absent(row, at) { Some(None) } else { Self::read(row, at, reading).map(Some) }
    }

    fn visit<'b, 'h: 'b>(params: &'b Self::Params<'h>, visitor: &mut impl Visitor<'b, DB>)
    -> QueryResult<()>;

    /// Names the values whose ids must be known before `params` is called, in the order it takes them.
    #[inline]
    fn require<'v, E: Executor<Backend = DB>>(
        _value: &'v Self::Value,
        _prerequisites: &mut Prerequisites<'v, E>,
    ) {
    }
}

/// Is shown each parameter, in the order of the columns.
pub trait Visitor<'b, DB: Backend>: FnMut(&'b dyn Bind<DB>) -> QueryResult<()> {}

impl<'b, DB: Backend, F: FnMut(&'b dyn Bind<DB>) -> QueryResult<()>> Visitor<'b, DB> for F {}

/// A visitor for the paths that run most. It is inlined at each parameter, which it then calls directly.
macro_rules! inlined {
    ($visitor:expr) => {
        &mut std::convert::identity(
            #[cfg_attr(not(debug_assertions), inline(always))]
            $visitor,
        )
    };
}
pub(crate) use inlined;

#[inline]
pub fn all_null<'a, DB: Backend>(row: &impl Row<'a, DB>, at: usize, width: usize) -> bool {
    (at..at + width).all(|column| with_value(row, column, |_| ()).is_none())
}
