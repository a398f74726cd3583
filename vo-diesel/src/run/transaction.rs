//! Transactions of our own.

use std::fmt;

use diesel::QueryResult;
use diesel::result::{DatabaseErrorKind, Error};

use super::failure::has_state;
use super::{Executor, Statement, integers};
use crate::backend::{BackendSql, Setting};

/// How often a transaction of our own is tried when the server picks it as a deadlock's victim.
/// Each deadlock has a winner, so only a long run of bad luck on one contended value gets this far.
const ATTEMPTS: u32 = 64;

/// Awaits `$work` in a transaction, so that all of it happens or none. It may be evaluated again.
macro_rules! atomically {
    ($executor:ident, $work:expr) => {{
        let mut attempts = 0;
        loop {
            attempts += 1;
            let is_outermost = !$executor.in_transaction();
            if let Err(error) = $executor.begin().await {
                break Err(error);
            }
            let outcome = $work.await;
            if let Some(outcome) = $crate::run::finish($executor, outcome, is_outermost, attempts).await {
                break outcome;
            }
        }
    }};
}
pub(crate) use atomically;

/// As [`atomically!`], for work that must be able to lock rows that are newer than its snapshot.
macro_rules! on_latest_rows {
    ($executor:ident, $work:expr) => {{
        match $crate::run::suspend_snapshot_checks($executor).await {
            Ok(suspended) => {
                let outcome = $crate::run::atomically!($executor, $work);
                $crate::run::resume_snapshot_checks($executor, suspended, outcome).await
            }
            Err(error) => Err(error),
        }
    }};
}
pub(crate) use on_latest_rows;

/// From work that has learnt a better way: undo it and start again, also inside the caller's transaction.
#[derive(Debug)]
pub struct TryAgain;

impl fmt::Display for TryAgain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the transaction must be run again")
    }
}

impl std::error::Error for TryAgain {}

/// Ends a transaction. `None` asks for another attempt.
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
    let may_work_now = match &outcome {
        Ok(_) => false,
        Err(Error::QueryBuilderError(cause)) => cause.is::<TryAgain>(),
        Err(Error::DatabaseError(DatabaseErrorKind::SerializationFailure, _)) => is_outermost,
        // PostgreSQL's deadlock, for which Diesel has no kind.
        Err(error) => is_outermost && has_state(error, *b"40P01"),
    };
    (!(may_work_now && attempts < ATTEMPTS)).then_some(outcome)
}

/// Turns the checks off, and returns their setting if they were on.
pub async fn suspend_snapshot_checks<E: Executor>(executor: &mut E) -> QueryResult<Option<Setting>> {
    let Some(setting) = E::Backend::SYNTAX.locking.snapshot_checks else { return Ok(None) };
    match integers(executor, Statement::new(&[setting.ask])).await {
        Ok(answer) if answer == [1] => {
            executor.execute(Statement::new(&[setting.turn_off])).await.map(|_| Some(setting))
        }
        // A server that lacks the setting. Any other trouble will meet the next statement too.
        Ok(_) | Err(Error::DatabaseError(..)) => Ok(None),
        Err(error) => Err(error),
    }
}

pub async fn resume_snapshot_checks<T>(
    executor: &mut impl Executor,
    suspended: Option<Setting>,
    outcome: QueryResult<T>,
) -> QueryResult<T> {
    if let Some(setting) = suspended {
        // This fails only on a lost connection, which must not make a committed write look failed.
        let _ = executor.execute(Statement::new(&[setting.turn_on])).await;
    }
    outcome
}

/// Begins a transaction whose reads all see one state of the database. [`finish_once`] ends it.
pub async fn begin_snapshot<E: Executor>(executor: &mut E) -> QueryResult<()> {
    let [before, after] = E::Backend::SYNTAX.locking.one_state;
    if let Some(before) = before {
        executor.execute(Statement::new(&[before])).await?;
    }
    executor.begin().await?;
    let Some(after) = after else { return Ok(()) };
    match executor.execute(Statement::new(&[after])).await {
        Ok(_) => Ok(()),
        Err(error) => finish_once(executor, Err(error)).await,
    }
}

/// Ends a transaction whose work cannot be run again.
pub async fn finish_once<T>(executor: &mut impl Executor, outcome: QueryResult<T>) -> QueryResult<T> {
    finish(executor, outcome, false, ATTEMPTS).await.unwrap_or(Err(Error::RollbackTransaction))
}
