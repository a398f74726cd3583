//! SQL that is put together at run time. Names come from the schema; values are always bound.

use std::fmt::Write;

use diesel::QueryResult;
use diesel::query_builder::{AstPass, QueryFragment, QueryId};

use crate::backend::{Argument, BackendSql};

pub struct Statement<'a, DB> {
    sql: String,
    /// Each argument, with its place in `sql`.
    arguments: Vec<(usize, &'a dyn Argument<DB>)>,
    cached: bool,
}

impl<'a, DB: BackendSql> Statement<'a, DB> {
    pub fn new(pieces: &[&str]) -> Self {
        let mut statement =
            Self { sql: String::with_capacity(256), arguments: Vec::with_capacity(16), cached: true };
        statement.sql(pieces);
        statement
    }

    #[inline]
    pub fn sql(&mut self, pieces: &[&str]) -> &mut Self {
        pieces.iter().for_each(|piece| self.sql.push_str(piece));
        self
    }

    #[inline]
    pub fn bind(&mut self, argument: &'a dyn Argument<DB>) -> &mut Self {
        self.arguments.push((self.sql.len(), argument));
        self
    }

    /// Appends `(1, 2, 3)`.
    pub fn ids(&mut self, ids: &[i64]) -> &mut Self {
        for (index, id) in ids.iter().enumerate() {
            let _ = write!(self.sql, "{}{id}", if index == 0 { "(" } else { ", " });
        }
        self.sql(&[")"]).cache_if(false)
    }

    /// Appends a clause that lets the statement fail after its first row or its column names are sent.
    ///
    /// MariaDB's client library hangs when it reuses a prepared statement that failed so.
    pub fn sql_that_may_fail_late(&mut self, pieces: &[&str]) -> &mut Self {
        self.sql(pieces).cache_if(!DB::SYNTAX.dialect.is_mysql_like())
    }

    /// Appends the clause that locks the selected rows, which may be empty.
    pub fn locking(&mut self, lock: &str) -> &mut Self {
        if lock.is_empty() { self } else { self.sql_that_may_fail_late(&[lock]) }
    }

    /// Keeps a statement whose text rarely repeats out of the connection's cache, which never shrinks.
    pub fn cache_if(&mut self, repeats: bool) -> &mut Self {
        self.cached &= repeats;
        self
    }
}

impl<DB: BackendSql> QueryFragment<DB> for Statement<'_, DB> {
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        if !self.cached {
            out.unsafe_to_cache_prepared();
        }
        let mut done = 0;
        for &(place, argument) in &self.arguments {
            out.push_sql(&self.sql[done..place]);
            argument.push(&mut out)?;
            done = place;
        }
        out.push_sql(&self.sql[done..]);
        Ok(())
    }
}

impl<DB> QueryId for Statement<'_, DB> {
    type QueryId = ();
    const HAS_STATIC_QUERY_ID: bool = false;
}
