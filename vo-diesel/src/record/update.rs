//! Writing a record to the row with its key, and deleting that row.

use diesel::QueryResult;
use diesel::result::Error;

use super::columns::Columns;
use super::lists::{ListTask, updating};
use super::writable::Writable;
use crate::backend::{BackendSql, Template};
use crate::error::Stale;
use crate::mapping::{Plan, Role, Scales, check_size};
use crate::run::{Executor, atomically, integers, on_latest_rows};

const UPDATED: &str = "updated; insert it";

pub async fn update<E: Executor>(executor: &mut E, record: &dyn Writable<E>) -> QueryResult<()> {
    let (plan, prerequisites) = (record.plan(), record.first_prerequisites());
    if prerequisites.is_empty() && !plan.layout.has_lists {
        return write_row(executor, record, &[]).await;
    }
    if E::Backend::SYNTAX.locking.snapshot_checks.is_some() && executor.in_transaction() {
        // The checks are about to be suspended, and the caller counts on them for this row.
        let params = record.params(0..1, &[]);
        integers(executor, Columns::new(plan, params.binds()?, UPDATED)?.existence(&plan.row_lock)).await?;
    }
    let occasion = updating(executor, plan);
    on_latest_rows!(executor, async {
        let ids = prerequisites.resolve(executor).await?;
        write_row(executor, record, &ids).await?;
        record.write_lists(executor, ListTask::Write(occasion)).await
    })
}

async fn write_row<E: Executor>(executor: &mut E, record: &dyn Writable<E>, ids: &[i64]) -> QueryResult<()> {
    let (params, syntax) = (record.params(0..1, ids), E::Backend::SYNTAX);
    let columns = Columns::new(record.plan(), params.binds()?, UPDATED)?;
    if !columns.has(Role::Value) && !columns.has(Role::Version) && !columns.plan.layout.has_lists {
        return integers(executor, columns.existence("")).await?.pop().map(drop).ok_or(Error::NotFound);
    }
    check_size(executor, columns.plan, columns.weight()).await?;
    Scales::default().check(executor, columns.plan, &columns.binds).await?;
    if executor.execute(columns.update()).await? > 0 {
        return Ok(());
    }
    if columns.has(Role::Version) {
        return Err(why_untouched(executor, &columns).await?);
    }
    let Some(holds) = syntax.writing.holds else { return Err(Error::NotFound) };
    match integers(executor, columns.comparison(Role::Value, holds, "")).await?.first() {
        None => Err(Error::NotFound),
        Some(1) => Ok(()),
        Some(_) => Err(kept(columns.plan)),
    }
}

pub async fn delete<E: Executor>(executor: &mut E, record: &dyn Writable<E>) -> QueryResult<()> {
    if !record.plan().layout.has_lists || !record.has_key(0) {
        return delete_row(executor, record).await;
    }
    atomically!(executor, async {
        record.write_lists(executor, ListTask::Clear).await?;
        delete_row(executor, record).await
    })
}

async fn delete_row<E: Executor>(executor: &mut E, record: &dyn Writable<E>) -> QueryResult<()> {
    let params = record.params(0..1, &[]);
    let columns = Columns::new(record.plan(), params.binds()?, "deleted")?;
    if executor.execute(columns.delete()).await? > 0 {
        Ok(())
    } else {
        Err(why_untouched(executor, &columns).await?)
    }
}

/// The error of a statement that counted no row.
async fn why_untouched<E: Executor>(
    executor: &mut E,
    columns: &Columns<'_, E::Backend>,
) -> QueryResult<Error> {
    let latest = E::Backend::SYNTAX.locking.to_see_latest();
    let query = columns.comparison(Role::Version, Template("{column} = {value}"), latest);
    Ok(match integers(executor, query).await?.first() {
        None => Error::NotFound,
        Some(1) => kept(columns.plan),
        Some(_) => Error::QueryBuilderError(Box::new(Stale { table: columns.plan.name.name.clone() })),
    })
}

fn kept(plan: &Plan) -> Error {
    let message = format!("a trigger, a rule or row security kept the row of {} from changing", plan.table);
    Error::QueryBuilderError(message.into())
}
