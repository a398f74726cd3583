//! Runs the toolkit's own statements.
//!
//! Writing and interning are written once, as `async` code over an [`Executor`]. On a blocking
//! connection no future is ever pending, so [`block_on`] needs no runtime.

#[cfg(feature = "async")]
mod asynchronous;
mod blocking;
mod insert;
mod statement;

#[cfg(feature = "async")]
pub use asynchronous::Asynchronous;
pub use blocking::{Blocking, block_on};
use diesel::QueryResult;
use diesel::query_builder::{QueryFragment, QueryId};
use diesel::result::{DatabaseErrorKind, Error, SqlState};
use diesel::row::{Field, Row};
pub use insert::{insert, rows_per_insert};
pub use statement::{Argument, RawBytes, Statement, TextArgument};

use crate::Backend;

/// How often a transaction of our own is tried when the server picks it as a deadlock's victim.
/// Each deadlock has a winner, so only a long run of bad luck on one contended value gets this far.
const ATTEMPTS: u32 = 64;

pub trait Executor: Send {
    type Backend: Backend;

    fn execute(
        &mut self,
        statement: impl QueryFragment<Self::Backend> + QueryId + Send,
    ) -> impl Future<Output = QueryResult<usize>> + Send;
    fn load(
        &mut self,
        statement: Statement<'_, Self::Backend>,
        reader: &mut impl RowReader<Self::Backend>,
    ) -> impl Future<Output = QueryResult<()>> + Send;

    fn in_transaction(&mut self) -> bool;
    /// Begins a transaction, or a savepoint inside one.
    fn begin(&mut self) -> impl Future<Output = QueryResult<()>> + Send;
    fn commit(&mut self) -> impl Future<Output = QueryResult<()>> + Send;
    fn rollback(&mut self) -> impl Future<Output = QueryResult<()>> + Send;
}

pub trait RowReader<DB: Backend>: Send {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()>;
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
    with_value(row, at, |raw| DB::read_bytes(raw, |bytes| String::from_utf8_lossy(bytes).into_owned()))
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

/// Awaits `$work` in a transaction, so that all of it happens or none. It may be evaluated again.
macro_rules! atomically {
    ($executor:ident, $work:expr) => {{
        let mut attempts = 0;
        loop {
            attempts += 1;
            let is_outermost = !$executor.in_transaction();
            $executor.begin().await?;
            let outcome = $work.await;
            if let Some(outcome) = $crate::run::finish($executor, outcome, is_outermost, attempts).await {
                break outcome;
            }
        }
    }};
}
pub(crate) use atomically;

/// Ends a transaction. `None` asks for another attempt, which only the outermost one can make.
pub async fn finish<T>(
    executor: &mut impl Executor,
    outcome: QueryResult<T>,
    is_outermost: bool,
    attempts: u32,
) -> Option<QueryResult<T>> {
    let outcome = match outcome {
        Ok(value) => executor.commit().await.map(|()| value),
        Err(error) => {
            // A failure here leaves Diesel's transaction manager broken, which the next call reports.
            let _ = executor.rollback().await;
            Err(error)
        }
    };
    let lost_a_race = match &outcome {
        Err(Error::DatabaseError(DatabaseErrorKind::SerializationFailure, _)) => true,
        // PostgreSQL's deadlock, for which Diesel has no kind.
        Err(Error::DatabaseError(_, cause)) => cause.sqlstate() == SqlState::new(*b"40P01"),
        _ => false,
    };
    (!(lost_a_race && is_outermost && attempts < ATTEMPTS)).then_some(outcome)
}
