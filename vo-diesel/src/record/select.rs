//! Loading a record through Diesel's `Selectable` and `Queryable`.
#![allow(missing_docs)]

use std::cell::Cell;
use std::marker::PhantomData;

use diesel::internal::operators_macro::FieldAliasMapper;
use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::query_source::{Alias, AliasSource};
use diesel::result::{UnexpectedEndOfRow, UnexpectedNullError};
use diesel::row::Row;
use diesel::{QueryResult, deserialize};

use super::{RecordMap, RecordMapOn, plan};
use crate::backend::{Backend, for_each_backend};
use crate::error::ValueError;
use crate::mapping::{Members, MembersOn, Reading, TypedSql, all_null, sql_marker};

/// The one-element tuple lets [`Loaded`] see the whole row, while Diesel still counts its columns.
type Sql<R> = (<<R as RecordMap>::Members as Members>::Sql,);
pub type Selection<R> = TypedSql<<R as RecordMap>::Anchor, Sql<R>, Columns<R>>;

thread_local! {
    static HAS_JOINS: Cell<bool> = const { Cell::new(false) };
}

/// Builds a query that joins the record's separate tables, so that its selection uses those joins.
///
/// Anywhere else a selection has subqueries, which give the same. Diesel lets nothing be passed to it.
#[inline]
pub fn with_joins<Q>(build: impl FnOnce() -> Q) -> Q {
    HAS_JOINS.set(true);
    let query = build();
    HAS_JOINS.set(false);
    query
}

pub struct Columns<R> {
    has_joins: bool,
    record: PhantomData<fn() -> R>,
}

impl<R> Clone for Columns<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Columns<R> {}

impl<R: 'static> QueryId for Columns<R> {
    type QueryId = Self;
}

impl<R: RecordMap, DB: Backend> QueryFragment<DB> for Columns<R> {
    #[inline]
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        let plan = plan::<R, DB>();
        out.push_sql(match (out.should_skip_from(), self.has_joins) {
            (true, _) => &plan.returning,
            (false, true) => &plan.selection,
            (false, false) => &plan.standalone,
        });
        Ok(())
    }
}

impl<R: RecordMap, X: FieldAliasMapper<A>, ST, A: AliasSource<Target = R::Table>> FieldAliasMapper<A>
    for TypedSql<X, ST, Columns<R>>
{
    type Out = TypedSql<X::Out, ST, AliasedColumns<R, A>>;

    fn map(self, _: &Alias<A>) -> Self::Out {
        AliasedColumns::new().into()
    }
}

sql_marker!(AliasedColumns[R, A][]);

impl<R: RecordMap, A: AliasSource, DB: Backend> QueryFragment<DB> for AliasedColumns<R, A> {
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        let plan = plan::<R, DB>();
        out.push_sql(&plan.select(&plan.layout.columns, Some(A::NAME)));
        Ok(())
    }
}

pub struct Loaded<R>(pub R);

impl<R: RecordMap> Loaded<R> {
    #[inline]
    pub fn selection() -> Selection<R> {
        Columns { has_joins: HAS_JOINS.get(), record: PhantomData }.into()
    }

    #[inline]
    pub(crate) fn read<'a, DB: Backend>(row: &impl Row<'a, DB>) -> deserialize::Result<Self>
    where
        R: RecordMapOn<DB>,
    {
        let mut reading = Reading::default();
        match R::Members::read(row, 0, &mut reading) {
            Some(fields) => R::assemble(fields, Vec::new())
                .map(Self)
                .ok_or_else(|| "a record with a list is loaded by `fetch`".into()),
            // Diesel turns this error, and no other, into the `None` of a left join.
            None if all_null(row, 0, R::Members::WIDTH) => Err(UnexpectedNullError.into()),
            None => Err(ValueError::new(reading.violations(&plan::<R, DB>().layout.columns, 0)).into()),
        }
    }
}

for_each_backend! {
    DB;

    impl<R: RecordMapOn<DB, Members: Members<Sql = ST>>, ST> deserialize::FromStaticSqlRow<(ST,), DB> for Loaded<R> {
        #[inline]
        fn build_from_row<'a>(row: &impl Row<'a, DB>) -> deserialize::Result<Self> {
            // Diesel cuts a nested tuple short if it holds a field with several columns.
            if row.field_count() < R::Members::WIDTH { Err(UnexpectedEndOfRow.into()) } else { Self::read(row) }
        }
    }
}
