//! Deletes the rows of a value table that nothing points at.
//!
//! A writer holds a shared lock on each row from finding it until it commits. So rows are first
//! locked, skipping those that are held, and then checked again by the statement that deletes them.

use diesel::QueryResult;
use diesel::result::Error;

use super::lookup::lock_rows;
use super::referrers::unreferenced;
use crate::backend::BackendSql;
use crate::mapping::Plan;
use crate::run::failure::{Condition, advise, is_denied};
use crate::run::{Executor, Statement, integers, on_latest_rows};

const BATCH: &str = "500";

pub async fn run<E: Executor>(executor: &mut E, plan: &Plan) -> QueryResult<usize> {
    batches(executor, plan).await.map_err(|error| {
        if !is_denied::<E::Backend>(&error) {
            return error;
        }
        advise(
            error,
            &format!("prune needs {}", E::Backend::SYNTAX.catalogue.grants_to_prune.with(&plan.table)),
        )
    })
}

async fn batches<E: Executor>(executor: &mut E, plan: &Plan) -> QueryResult<usize> {
    let unreferenced = unreferenced(executor, plan).await?;
    let (id, mut after, mut deleted) = (&plan.keys[0], String::new(), 0);
    loop {
        let mut query =
            Statement::new(&["SELECT ", id, " FROM ", &plan.table, " WHERE ", &after, &unreferenced]);
        query.sql(&[" ORDER BY ", id, " LIMIT ", BATCH]).cache_if(false);
        let candidates = integers(executor, query).await?;
        let Some(last) = candidates.last() else { return Ok(deleted) };
        after = format!("{id} > {last} AND ");
        deleted += on_latest_rows!(executor, delete(executor, plan, &candidates))?;
    }
}

async fn delete<E: Executor>(executor: &mut E, plan: &Plan, candidates: &[i64]) -> QueryResult<usize> {
    let (locking, id) = (&E::Backend::SYNTAX.locking, &plan.keys[0]);
    if let Some(lock) = locking.before_writing.or(locking.against_new_keys) {
        executor.execute(Statement::new(&[&lock.with(&plan.table)])).await?;
    }
    let free = match locking.if_free {
        "" => candidates.to_vec(),
        lock => lock_rows(executor, plan, candidates, lock).await?,
    };
    // Asked again under the locks, as a migration may have added a referrer.
    let unreferenced = unreferenced(executor, plan).await?;
    // With a list of ids, InnoDB would wait for rows that are not in it.
    let mut deleted = 0;
    for ids in free.chunks(if locking.locks_gaps { 1 } else { candidates.len() }) {
        let mut statement =
            Statement::new(&[locking.never_wait, "DELETE FROM ", &plan.table, " WHERE ", id, " IN "]);
        statement.ids(ids).sql(&[" AND ", &unreferenced]);
        deleted += match executor.execute(statement).await {
            // A writer holds the row's index entry, and is about to want the row: waiting would deadlock.
            Err(Error::DatabaseError(..)) if !locking.never_wait.is_empty() && gave_way(executor).await => 0,
            outcome => outcome?,
        };
    }
    Ok(deleted)
}

/// Whether the last statement gave up waiting for a lock, and its transaction lives on.
async fn gave_way<E: Executor>(executor: &mut E) -> bool {
    Condition::last(executor).await.is_ok_and(|conditions| conditions.iter().any(Condition::is_lock_timeout))
        && integers(executor, Statement::new(&["SELECT @@in_transaction"]))
            .await
            .is_ok_and(|answer| answer == [1])
}
