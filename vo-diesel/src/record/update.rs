//! Writing a record to the row with its key, and deleting that row.

use diesel::QueryResult;
use diesel::result::Error;

use super::columns::Columns;
use super::lists::{Lists, lists, owner_key, updating, write_lists};
use super::map::key_params;
use super::row::Params;
use super::{RecordMapOn, find, params, prerequisites};
use crate::backend::{BackendSql, Template};
use crate::error::Stale;
use crate::mapping::{MembersOn, Plan, Role, Scales, check_size};
use crate::run::{Executor, atomically, integers, on_latest_rows};
use crate::strategy::list;

const UPDATED: &str = "updated; insert it";

pub async fn update<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    record: &R,
) -> QueryResult<()> {
    let (prerequisites, syntax) = (prerequisites::<R, E>(&[record]), E::Backend::SYNTAX);
    if prerequisites.is_empty() && !R::Lists::ANY {
        return write_row::<R, E>(executor, &params(record, &[])).await;
    }
    if syntax.locking.snapshot_checks.is_some() && executor.in_transaction() {
        // The checks are about to be suspended, and the caller counts on them for this row.
        let params = params(record, &[]);
        let columns = Columns::of::<R>(&params, UPDATED)?;
        let lock = syntax.locking.update.with(&syntax.dialect.quote(&columns.plan.name.name));
        integers(executor, columns.existence(&lock)).await?;
    }
    let occasion = updating::<R, E>(executor);
    on_latest_rows!(executor, async {
        let params = params(record, &prerequisites.resolve(executor).await?);
        write_row::<R, E>(executor, &params).await?;
        match record.key(None).filter(|_| R::Lists::ANY) {
            Some(key) => write_lists(executor, vec![(key, record)], occasion).await,
            None => Ok(()),
        }
    })
}

async fn write_row<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    params: &Params<'_, R>,
) -> QueryResult<()> {
    let (columns, syntax) = (Columns::of::<R>(params, UPDATED)?, E::Backend::SYNTAX);
    if !columns.has(Role::Value) && !columns.has(Role::Version) && !R::Lists::ANY {
        return integers(executor, columns.existence("")).await?.pop().map(drop).ok_or(Error::NotFound);
    }
    check_size(executor, columns.plan, columns.weight()).await?;
    Scales::default()
        .check(executor, columns.plan, std::slice::from_ref(params), |row, mut binds| {
            R::Members::visit(row, &mut binds)
        })
        .await?;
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

pub async fn delete<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    record: &R,
) -> QueryResult<()> {
    let Some(key) = record.key(None).filter(|_| R::Lists::ANY).map(key_params::<R>) else {
        return delete_row(executor, record).await;
    };
    atomically!(executor, async {
        // The owner first, as every writer of its lists takes that.
        find::hold::<R, E>(executor, &key).await?;
        let owner = owner_key::<R, E::Backend>(&key)?;
        for list in lists::<R, E>() {
            list::clear(executor, list.child, &owner).await?;
        }
        delete_row(executor, record).await
    })
}

async fn delete_row<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    record: &R,
) -> QueryResult<()> {
    let params = params(record, &[]);
    let columns = Columns::of::<R>(&params, "deleted")?;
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
