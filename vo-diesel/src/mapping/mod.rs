//! How values lie in columns, as types that the derives put together.
//!
//! A [`Mapping`] is one strategy for one value. [`Members`] are the fields of a record or the parts
//! of a composite, as a tree of pairs. Both are free of any backend; their `…On` twins add one.
#![allow(missing_docs)]

mod compare;
mod insert;
mod layout;
mod members;
mod param;
mod plan;
mod prerequisites;
mod reading;
mod size;
mod typed_sql;

use std::borrow::Cow;

pub use compare::{Comparable, ComparableOn, InPlace};
use diesel::QueryResult;
use diesel::expression::TypedExpressionType;
use diesel::query_source::NamedTable;
use diesel::row::Row;
pub use insert::{insert, rows_per_insert};
pub use layout::{ColumnLayout, Content, Declared, Layout, MaxLength, Place, Unlimited};
pub use members::{Member, Members, MembersOn};
pub use param::{Assign, Bind, Param, Source, Surroundings, push_column, push_table};
pub use plan::{Plan, Plans};
pub use prerequisites::{AnyValue, Ids, Prerequisites};
pub use reading::{Reading, Staleness};
pub use size::{check_size, is_heavy, weight};
pub use typed_sql::TypedSql;
use vo_core::__private::sql::ColumnType;

use crate::backend::Backend;
use crate::run::{Executor, with_value};

/// A column that `table!` declared.
pub trait TableColumn:
    diesel::Column<SqlType: ColumnType, Table: NamedTable + Default> + Default + 'static
{
}

impl<C: diesel::Column<SqlType: ColumnType, Table: NamedTable + Default> + Default + 'static> TableColumn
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

    /// As `read`, but a value with nothing but NULLs is absent.
    #[inline]
    fn read_optional<'a>(
        row: &impl Row<'a, DB>,
        at: usize,
        reading: &mut Reading,
    ) -> Option<Option<Self::Value>> {
        if all_null(row, at, Self::WIDTH) { Some(None) } else { Self::read(row, at, reading).map(Some) }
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

#[inline]
pub fn all_null<'a, DB: Backend>(row: &impl Row<'a, DB>, at: usize, width: usize) -> bool {
    (at..at + width).all(|column| with_value(row, column, |_| ()).is_none())
}

/// Supplies a mapping's parameters with their values, borrowed or owned, and with the ids of its [`Prerequisites`].
pub trait ParamSupply<'v, 'h> {
    fn hold<T: Clone + 'static>(&self, value: &'v T) -> Cow<'h, T>;
    fn next_id(&mut self) -> Option<i64>;
}

/// For a statement that runs at once.
pub struct Borrowing<'i>(pub std::slice::Iter<'i, i64>);

impl Borrowing<'_> {
    pub fn without_ids() -> Self {
        Self([].iter())
    }
}

impl<'v> ParamSupply<'v, 'v> for Borrowing<'_> {
    #[inline]
    fn hold<T: Clone + 'static>(&self, value: &'v T) -> Cow<'v, T> {
        Cow::Borrowed(value)
    }

    #[inline]
    fn next_id(&mut self) -> Option<i64> {
        self.0.next().copied()
    }
}

/// For an expression that the caller keeps, perhaps in a boxed query.
pub struct Owning(pub Option<i64>);

impl<'v> ParamSupply<'v, 'static> for Owning {
    #[inline]
    fn hold<T: Clone + 'static>(&self, value: &'v T) -> Cow<'static, T> {
        Cow::Owned(value.clone())
    }

    fn next_id(&mut self) -> Option<i64> {
        self.0
    }
}
