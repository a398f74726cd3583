//! One column's value as a bind parameter.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use diesel::expression::{ValidGrouping, is_aggregate};
use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::serialize::{self, IsNull, Output, ToSql};
use diesel::sql_types::{HasSqlType, Jsonb};
use diesel::{AppearsOnTable, Expression, QueryResult};
use vo_core::__private::sql::{ColumnType, is};
use vo_core::Error;
use vo_core::types::Currency;

use super::sharing::keeps_currency;
use super::{Bare, Digits, TableColumn};
use crate::backend::{Argument, Backend, Template};
use crate::dialect::{Relation, TableName};
use crate::error::{BoxedError, ValueError, typed};

/// What a parameter for a column of type `ST` holds, unless it is NULL.
pub trait Source<ST, DB: Backend>: Surroundings + Send + Sync {
    const IS_JSON: bool = false;
    /// What stands between a column and this parameter in a filter.
    const MATCHES: &'static str = " = ";

    fn write<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result;
    /// The most bytes that it sends, where that is known without writing it.
    fn size(&self) -> Option<usize>;

    /// What its column must keep, if it is one that may round.
    fn digits(&self) -> Option<Digits> {
        None
    }

    #[inline]
    fn surround<'b>(
        _source: Option<&'b Self>,
        out: &mut AstPass<'_, 'b, DB>,
        placeholder: impl FnOnce(&mut AstPass<'_, 'b, DB>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        placeholder(out)
    }
}

/// What a [`Source`] is on every backend.
pub trait Surroundings {
    /// Stands for the SQL that it puts around its placeholder, in the id of a cached statement.
    type Id: 'static;
    /// Whether it is an amount of money, around whose placeholder the SQL varies.
    const IS_AMOUNT: bool = false;
    /// Whether it is an amount's currency, in a column that others may share.
    const IS_SHAREABLE: bool = false;

    fn currency(&self) -> Option<Currency> {
        None
    }
}

/// What a statement does with a parameter.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Value,
    /// Finds the row. It is inserted unless it is NULL, and is never updated.
    Key,
    /// Is inserted. An update finds the row by it, and counts it up.
    Version,
    /// The statement does without this column.
    Omitted,
    /// In a filter, matches NULL as well.
    OrNull,
}

/// What few parameters have. An `Arc` holds it, which unlike a `Box` is dropped out of line.
#[derive(Clone)]
pub(super) enum Caveat {
    /// Waits here until the statement runs, as building one cannot fail.
    Refused(Error),
    /// It is a currency, which an update must not change under the `amounts` that it does not write.
    Pinned { amounts: Vec<&'static str>, is_in_changeset: bool },
}

/// A value for the column `C`.
pub struct Param<C, S> {
    pub(super) source: Option<S>,
    pub(super) role: Role,
    pub(super) caveat: Option<Arc<Caveat>>,
    column: PhantomData<fn() -> C>,
}

impl<C, S> Param<C, S> {
    #[inline]
    pub fn new(source: Option<S>) -> Self {
        Self { source, role: Role::Value, caveat: None, column: PhantomData }
    }

    #[inline]
    pub(super) fn holds_null(&self) -> bool {
        self.source.is_none() && !matches!(self.caveat.as_deref(), Some(Caveat::Refused(_)))
    }
}

impl<C, S: Clone> Clone for Param<C, S> {
    fn clone(&self) -> Self {
        Self {
            source: self.source.clone(),
            role: self.role,
            caveat: self.caveat.clone(),
            column: PhantomData,
        }
    }
}

/// Never the value: it may be a sensitive part, and Diesel shows binds in its logs.
impl<C: TableColumn, S> fmt::Debug for Param<C, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.holds_null() { f.write_str("NULL") } else { write!(f, "<{}>", C::NAME) }
    }
}

#[cold]
#[inline(never)]
fn in_column(table: fn() -> TableName, column: &str, cause: BoxedError) -> BoxedError {
    ValueError::in_column(Some(&table().name), Some(column), typed(cause)).into()
}

#[cold]
#[inline(never)]
fn raise(refusal: &Error) -> serialize::Result {
    Err(Box::new(refusal.clone()))
}

impl<C: TableColumn, S: Source<Bare<C>, DB>, DB: Backend> ToSql<C::SqlType, DB> for Param<C, S> {
    #[inline]
    fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        let written = match (self.caveat.as_deref(), &self.source) {
            (Some(Caveat::Refused(refusal)), _) => raise(refusal),
            (_, Some(source)) => source.write(out),
            (_, None) => Ok(IsNull::Yes),
        };
        written.map_err(|cause| in_column(TableName::of::<C::QueryRelation>, C::NAME, cause))
    }
}

/// A parameter of any type, for statements that are put together at run time.
pub trait Bind<DB: Backend>: Argument<DB> {
    fn is_null(&self) -> bool;
    fn role(&self) -> Role;
    /// For a document, the template that gives its column as JSON.
    fn as_json(&self) -> Option<Template>;
    fn is_nullable(&self) -> bool;
    fn is_currency(&self) -> bool;
    /// What its column must keep, if it is one that may round.
    fn digits(&self) -> Option<Digits>;
    /// A condition for an update to evaluate, which fails the statement if the row must not take this value.
    fn precondition(&self) -> Option<String>;
    /// What stands between its column and it in a filter.
    fn matches(&self) -> &'static str;
    /// How many bytes it sends.
    fn size(&self) -> usize;
    /// The bytes that it sends; `None` if it is NULL or cannot be written.
    fn encoded(&self) -> Option<Vec<u8>>;
    /// Pushes the column's name, with its table's or with `alias`.
    fn push_column(&self, alias: Option<&str>, out: &mut AstPass<'_, '_, DB>) -> QueryResult<()>;

    #[inline]
    fn is_inserted(&self) -> bool {
        let role = self.role();
        role == Role::Value || (role != Role::Omitted && !(role == Role::Key && self.is_null()))
    }
}

impl<C: TableColumn, S: Source<Bare<C>, DB>, DB: Backend + HasSqlType<C::SqlType>> Argument<DB>
    for Param<C, S>
{
    #[inline]
    fn push<'b>(&'b self, out: &mut AstPass<'_, 'b, DB>) -> QueryResult<()> {
        S::surround(self.source.as_ref(), out, |out| out.push_bind_param::<C::SqlType, _>(self))
    }
}

impl<C: TableColumn, S: Source<Bare<C>, DB>, DB: Backend + HasSqlType<C::SqlType>> Bind<DB> for Param<C, S> {
    #[inline]
    fn is_null(&self) -> bool {
        self.holds_null()
    }

    #[inline]
    fn role(&self) -> Role {
        self.role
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

    fn is_currency(&self) -> bool {
        self.source.as_ref().and_then(S::currency).is_some()
    }

    fn digits(&self) -> Option<Digits> {
        self.source.as_ref()?.digits()
    }

    #[inline]
    fn precondition(&self) -> Option<String> {
        let Caveat::Pinned { amounts, .. } = self.caveat.as_deref()? else { return None };
        Some(keeps_currency(
            (TableName::of::<C::QueryRelation>(), C::NAME),
            amounts,
            self.source.as_ref().and_then(S::currency),
            DB::SYNTAX,
        ))
    }

    #[inline]
    fn matches(&self) -> &'static str {
        S::MATCHES
    }

    #[inline]
    fn size(&self) -> usize {
        // A value that cannot be written has its error when the statement runs.
        let measured = || Bind::<DB>::encoded(self).map_or(0, |bytes| bytes.len());
        self.source.as_ref().map_or(0, |source| source.size().unwrap_or_else(measured))
    }

    fn encoded(&self) -> Option<Vec<u8>> {
        self.source.as_ref().and_then(|_| DB::encode::<C::SqlType, _>(self).ok())
    }

    #[inline]
    fn push_column(&self, alias: Option<&str>, out: &mut AstPass<'_, '_, DB>) -> QueryResult<()> {
        push_column::<C, DB>(alias, out)
    }
}

#[inline]
pub fn push_table<T: Relation, DB: Backend>(out: &mut AstPass<'_, '_, DB>) -> QueryResult<()> {
    T::with_name(|schema, name| {
        if let Some(schema) = schema {
            out.push_identifier(schema)?;
            out.push_sql(".");
        }
        out.push_identifier(name)
    })
}

#[inline]
pub fn push_column<C: TableColumn, DB: Backend>(
    alias: Option<&str>,
    out: &mut AstPass<'_, '_, DB>,
) -> QueryResult<()> {
    match alias {
        Some(alias) => out.push_identifier(alias)?,
        None => push_table::<C::QueryRelation, DB>(out)?,
    }
    out.push_sql(".");
    out.push_identifier(C::NAME)
}

impl<C: TableColumn, S> Expression for Param<C, S> {
    type SqlType = C::SqlType;
}

impl<C: TableColumn, S, QS> AppearsOnTable<QS> for Param<C, S> {}

impl<C, S, GB> ValidGrouping<GB> for Param<C, S> {
    type IsAggregate = is_aggregate::Never;
}

impl<C: 'static, S: Surroundings> QueryId for Param<C, S> {
    type QueryId = Param<C, S::Id>;
    const HAS_STATIC_QUERY_ID: bool = !S::IS_AMOUNT;
}

impl<C, S, DB: Backend> QueryFragment<DB> for Param<C, S>
where
    Self: Bind<DB>,
{
    #[inline]
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        let is_update = matches!(self.caveat.as_deref(), Some(Caveat::Pinned { is_in_changeset: true, .. }));
        let Some(condition) = self.precondition().filter(|_| is_update) else { return self.push(&mut out) };
        out.push_sql(&format!("CASE WHEN {condition} THEN "));
        self.push(&mut out)?;
        out.push_sql(" END");
        Ok(())
    }
}
