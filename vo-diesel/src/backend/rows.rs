//! Rows that are read or copied without Diesel's types.

use diesel::QueryResult;
use diesel::query_builder::{AstPass, Query, QueryFragment, QueryId};
use diesel::row::Row;
use diesel::sql_types::Untyped;

use super::{Argument, BackendSql};

/// Takes the rows of a statement, one at a time.
pub trait RowReader<DB: BackendSql>: Send {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()>;
}

pub type TakeRow<'t, DB> = &'t mut dyn FnMut(&[&dyn Argument<DB>]) -> QueryResult<()>;

/// Rows to be written with `COPY`.
#[cfg_attr(not(feature = "postgres"), allow(dead_code))]
pub struct Copying<'c, DB> {
    /// Quoted, as are the columns.
    pub table: &'c str,
    pub columns: &'c [&'c str],
    /// The id of each column's type.
    pub types: &'c [u32],
    pub first: &'c [&'c dyn Argument<DB>],
    /// Hands over every row, the first included.
    pub feed: &'c dyn Fn(TakeRow<'_, DB>) -> QueryResult<()>,
}

/// A query whose columns have no declared types.
pub struct AnyRows<Q>(pub Q);

impl<Q: QueryFragment<DB>, DB: BackendSql> QueryFragment<DB> for AnyRows<Q> {
    #[inline]
    fn walk_ast<'b>(&'b self, out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        self.0.walk_ast(out)
    }
}

impl<Q: QueryId> QueryId for AnyRows<Q> {
    type QueryId = AnyRows<Q::QueryId>;
    const HAS_STATIC_QUERY_ID: bool = Q::HAS_STATIC_QUERY_ID;
}

impl<Q> Query for AnyRows<Q> {
    type SqlType = Untyped;
}
