//! Runs the toolkit's own statements.
//!
//! Writing and interning are written once, as `async` code over an [`Executor`]. On a blocking
//! connection no future is ever pending, so [`block_on`] needs no runtime.

#[cfg(feature = "async")]
mod asynchronous;
mod blocking;
pub mod catalogue;
pub mod failure;
mod key;
mod statement;
mod transaction;

use std::any::Any;
use std::pin::Pin;

#[cfg(feature = "async")]
pub use asynchronous::Asynchronous;
pub use blocking::{Blocking, block_on};
use diesel::QueryResult;
use diesel::query_builder::{QueryFragment, QueryId};
use diesel::result::Error;
use diesel::row::{Field, Row};
pub use key::{StoredKey, arguments, stored_key};
pub use statement::Statement;
pub use transaction::{
    TryAgain, begin_snapshot, finish, finish_once, resume_snapshot_checks, suspend_snapshot_checks,
};
pub(crate) use transaction::{atomically, on_latest_rows};

use crate::backend::Backend;
pub use crate::backend::RowReader;

/// Work that is passed on without its type.
pub type Work<'a, T> = Pin<Box<dyn Future<Output = QueryResult<T>> + Send + 'a>>;

/// A connection, blocking or asynchronous.
pub trait Executor: Send {
    type Backend: Backend;

    fn execute(
        &mut self,
        statement: impl QueryFragment<Self::Backend> + QueryId + Send,
    ) -> impl Future<Output = QueryResult<usize>> + Send;
    fn load(
        &mut self,
        statement: impl QueryFragment<Self::Backend> + QueryId + Send,
        reader: &mut impl RowReader<Self::Backend>,
    ) -> impl Future<Output = QueryResult<()>> + Send;

    /// As `load`, for many rows.
    fn stream(
        &mut self,
        statement: impl QueryFragment<Self::Backend> + QueryId + Send,
        reader: &mut impl RowReader<Self::Backend>,
    ) -> impl Future<Output = QueryResult<()>> + Send {
        self.load(statement, reader)
    }

    /// The connection, if the call wants to stream and to copy, and it can.
    fn direct(&mut self) -> Option<&mut dyn Any> {
        None
    }

    fn in_transaction(&mut self) -> bool;
    /// Begins a transaction, or a savepoint inside one.
    fn begin(&mut self) -> impl Future<Output = QueryResult<()>> + Send;
    fn commit(&mut self) -> impl Future<Output = QueryResult<()>> + Send;
    fn rollback(&mut self) -> impl Future<Output = QueryResult<()>> + Send;
}

/// Collects the first column, an integer key.
impl<DB: Backend> RowReader<DB> for Vec<i64> {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        self.push(read_id(row)?);
        Ok(())
    }
}

pub fn read_id<'a, DB: Backend>(row: &impl Row<'a, DB>) -> QueryResult<i64> {
    let id = with_value(row, 0, |raw| Ok(DB::read_integer(raw)?.try_into()?));
    id.unwrap_or_else(|| Err("a value table has a row without an id".into()))
        .map_err(Error::DeserializationError)
}

/// The text in a column, or `None` for NULL.
pub fn read_text<'a, DB: Backend>(row: &impl Row<'a, DB>, at: usize) -> Option<String> {
    let lossy = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let text = with_value(row, at, |raw| DB::read_text(raw, str::to_owned))?;
    text.ok().or_else(|| with_value(row, at, |raw| DB::read_bytes(raw, lossy)))
}

/// Lends the value in a column, unless it is NULL.
#[inline(always)]
pub fn with_value<'a, DB: Backend, T>(
    row: &impl Row<'a, DB>,
    at: usize,
    read: impl FnOnce(DB::RawValue<'_>) -> T,
) -> Option<T> {
    row.get(at)?.value().map(read)
}

/// Runs a query whose first column is an integer.
pub async fn integers<E: Executor>(
    executor: &mut E,
    query: Statement<'_, E::Backend>,
) -> QueryResult<Vec<i64>> {
    let mut found = Vec::new();
    executor.load(query, &mut found).await.map(|()| found)
}
