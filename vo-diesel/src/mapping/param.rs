//! One column's value as a bind parameter.

use std::fmt;
use std::marker::PhantomData;

use diesel::expression::{ValidGrouping, is_aggregate};
use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::query_source::NamedTable;
use diesel::serialize::{self, IsNull, Output, ToSql};
use diesel::sql_types::{HasSqlType, Jsonb};
use diesel::{AppearsOnTable, Expression, ExpressionMethods, QueryResult, dsl};
use vo_core::__private::sql::{ColumnType, is};

use super::{Bare, TableColumn};
use crate::backend::{Argument, Backend, Template};
use crate::error::ValueError;
use crate::error::typed;

/// What a parameter for a column of type `ST` holds, unless it is NULL.
pub trait Source<ST, DB: Backend>: Send + Sync {
    const IS_JSON: bool = false;
    /// What stands between a column and this parameter in a filter.
    const MATCHES: &'static str = " = ";

    fn write<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result;
    /// The most bytes that it sends, where that is known without writing it.
    fn size(&self) -> Option<usize>;

    #[inline]
    fn surround<'b>(
        _source: Option<&'b Self>,
        out: AstPass<'_, 'b, DB>,
        placeholder: impl FnOnce(AstPass<'_, 'b, DB>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        placeholder(out)
    }
}

/// Stands for the SQL that a [`Source`] puts around its placeholder, in the id of a cached statement.
pub trait Surroundings {
    type Id: 'static;
}

/// A value for the column `C`, which is part of the primary key if `KEY` is set.
pub struct Param<C, S, const KEY: bool = false>(Option<S>, PhantomData<fn() -> C>);

impl<C, S, const KEY: bool> Param<C, S, KEY> {
    #[inline]
    pub fn new(source: Option<S>) -> Self {
        Self(source, PhantomData)
    }
}

impl<C, S: Clone, const KEY: bool> Clone for Param<C, S, KEY> {
    fn clone(&self) -> Self {
        Self::new(self.0.clone())
    }
}

/// Never the value: it may be a sensitive part, and Diesel shows binds in its logs.
impl<C: TableColumn, S, const KEY: bool> fmt::Debug for Param<C, S, KEY> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_some() { write!(f, "<{}>", C::NAME) } else { f.write_str("NULL") }
    }
}

impl<C: TableColumn, S: Source<Bare<C>, DB>, DB: Backend, const KEY: bool> ToSql<C::SqlType, DB>
    for Param<C, S, KEY>
{
    #[inline]
    fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        let Some(source) = &self.0 else { return Ok(IsNull::Yes) };
        source.write(out).map_err(|cause| {
            ValueError::in_column(Some(C::Table::default().table()), Some(C::NAME), typed(cause)).into()
        })
    }
}

/// A parameter of any type, for statements that are put together at run time.
pub trait Bind<DB: Backend>: Argument<DB> {
    fn is_null(&self) -> bool;
    fn is_key(&self) -> bool;
    /// For a document, the template that gives its column as JSON.
    fn as_json(&self) -> Option<Template>;
    fn is_nullable(&self) -> bool;
    /// What stands between its column and it in a filter.
    fn matches(&self) -> &'static str;
    /// The bytes that it sends.
    fn size(&self) -> usize;
    /// Pushes the column's name, with its table's.
    fn push_column(&self, out: AstPass<'_, '_, DB>) -> QueryResult<()>;
}

impl<C: TableColumn, S: Source<Bare<C>, DB>, DB: Backend + HasSqlType<C::SqlType>, const KEY: bool>
    Argument<DB> for Param<C, S, KEY>
{
    #[inline]
    fn push<'b>(&'b self, out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        S::surround(self.0.as_ref(), out, |mut out| out.push_bind_param::<C::SqlType, _>(self))
    }
}

impl<C: TableColumn, S: Source<Bare<C>, DB>, DB: Backend + HasSqlType<C::SqlType>, const KEY: bool> Bind<DB>
    for Param<C, S, KEY>
{
    #[inline]
    fn is_null(&self) -> bool {
        self.0.is_none()
    }

    #[inline]
    fn is_key(&self) -> bool {
        KEY
    }

    #[inline]
    fn as_json(&self) -> Option<Template> {
        S::IS_JSON
            .then(|| if is::<Bare<C>, Jsonb>() { DB::SYNTAX.json.select_jsonb } else { Template("{column}") })
    }

    #[inline]
    fn is_nullable(&self) -> bool {
        C::SqlType::NULLABLE
    }

    #[inline]
    fn matches(&self) -> &'static str {
        S::MATCHES
    }

    #[inline]
    fn size(&self) -> usize {
        // A value that cannot be written has its error when the statement runs.
        let measured = || DB::encode::<C::SqlType, _>(self).map_or(0, |bytes| bytes.len());
        self.0.as_ref().map_or(0, |source| source.size().unwrap_or_else(measured))
    }

    #[inline]
    fn push_column(&self, out: AstPass<'_, '_, DB>) -> QueryResult<()> {
        push_column::<C, DB>(out)
    }
}

#[inline]
pub fn push_table<T: NamedTable + Default, DB: Backend>(mut out: AstPass<'_, '_, DB>) -> QueryResult<()> {
    let table = T::default();
    if let Some(schema) = table.schema() {
        out.push_identifier(schema)?;
        out.push_sql(".");
    }
    out.push_identifier(table.table())
}

#[inline]
pub fn push_column<C: TableColumn, DB: Backend>(mut out: AstPass<'_, '_, DB>) -> QueryResult<()> {
    push_table::<C::Table, DB>(out.reborrow())?;
    out.push_sql(".");
    out.push_identifier(C::NAME)
}

impl<C: TableColumn, S, const KEY: bool> Expression for Param<C, S, KEY> {
    type SqlType = C::SqlType;
}

impl<C: TableColumn, S, QS, const KEY: bool> AppearsOnTable<QS> for Param<C, S, KEY> {}

impl<C, S, GB, const KEY: bool> ValidGrouping<GB> for Param<C, S, KEY> {
    type IsAggregate = is_aggregate::Never;
}

impl<C: 'static, S: Surroundings, const KEY: bool> QueryId for Param<C, S, KEY> {
    type QueryId = Param<C, S::Id>;
}

impl<C, S, DB: Backend, const KEY: bool> QueryFragment<DB> for Param<C, S, KEY>
where
    Self: Argument<DB>,
{
    #[inline]
    fn walk_ast<'b>(&'b self, out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        self.push(out)
    }
}

/// Turns parameters into Diesel's `column.eq(value)`, which both inserts and updates take.
pub trait Assign {
    type Assignments;

    /// A key is inserted if it has a value, and is never updated.
    fn assign(self, inserting: bool) -> Self::Assignments;
}

impl<C: TableColumn, S> Assign for Param<C, S, false> {
    type Assignments = dsl::Eq<C, Self>;

    #[inline]
    fn assign(self, _: bool) -> Self::Assignments {
        C::default().eq(self)
    }
}

impl<C: TableColumn, S> Assign for Param<C, S, true> {
    type Assignments = Option<dsl::Eq<C, Self>>;

    #[inline]
    fn assign(self, inserting: bool) -> Self::Assignments {
        (inserting && self.0.is_some()).then(|| C::default().eq(self))
    }
}

impl<A: Assign, B: Assign> Assign for (A, B) {
    type Assignments = (A::Assignments, B::Assignments);

    #[inline]
    fn assign(self, inserting: bool) -> Self::Assignments {
        (self.0.assign(inserting), self.1.assign(inserting))
    }
}
