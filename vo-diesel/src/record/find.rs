//! Loading one record by its key.

use diesel::QueryResult;
use diesel::result::Error;

use super::lists::Lists;
use super::map::{KeyParams, key_params};
use super::{KeyPartsOn, RecordMapOn, fetch, plan};
use crate::backend::{Backend, BackendSql};
use crate::mapping::{Bind, Plan};
use crate::run::{Executor, Statement, integers, on_latest_rows};

pub async fn find<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    key: R::KeyValue,
) -> QueryResult<R> {
    let key = key_params::<R>(key);
    only::<R, E::Backend>(fetch::fetch(executor, selection::<R, E::Backend>(&key, "")?).await?)
}

pub async fn lock<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    key: R::KeyValue,
) -> QueryResult<R> {
    let key = key_params::<R>(key);
    if R::Lists::ANY && !executor.in_transaction() {
        return on_latest_rows!(executor, lock_and_read(executor, &key));
    }
    lock_and_read(executor, &key).await
}

async fn lock_and_read<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    key: &KeyParams<R>,
) -> QueryResult<R> {
    let plan = plan::<R, E::Backend>();
    if plan.lock.is_none() && plan.from == plan.table {
        return select(executor, key, &row_lock::<E::Backend>(plan)).await;
    }
    // The row alone: after a wait, PostgreSQL would join its new version to the rows that the old one found.
    hold::<R, E>(executor, key).await?;
    latest(executor, key).await
}

/// Locks the row with this key.
pub(super) async fn hold<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    key: &KeyParams<R>,
) -> QueryResult<()> {
    let plan = plan::<R, E::Backend>();
    if let Some(lock) = &plan.lock {
        return executor.execute(Statement::new(&[lock])).await.map(drop);
    }
    let query = Statement::new(&["SELECT 1 FROM ", &plan.table]);
    let query = by_key::<R, E::Backend>(query, plan, key, &row_lock::<E::Backend>(plan))?;
    integers(executor, query).await?.pop().map(drop).ok_or(Error::NotFound)
}

fn row_lock<DB: Backend>(plan: &Plan) -> String {
    DB::SYNTAX.locking.update.with(&DB::SYNTAX.dialect.quote(&plan.name.name))
}

/// A row that this transaction holds, which on InnoDB may be newer than its snapshot.
pub(super) async fn latest<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    key: &KeyParams<R>,
) -> QueryResult<R> {
    select(executor, key, E::Backend::SYNTAX.locking.to_see_latest()).await
}

async fn select<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    key: &KeyParams<R>,
    lock: &str,
) -> QueryResult<R> {
    let query = selection::<R, E::Backend>(key, lock)?;
    only::<R, E::Backend>(fetch::load(executor, query, E::Backend::SYNTAX.locking.to_see_latest()).await?)
}

fn selection<'b, R: RecordMapOn<DB>, DB: Backend>(
    key: &'b KeyParams<R>,
    lock: &str,
) -> QueryResult<Statement<'b, DB>> {
    let plan = plan::<R, DB>();
    by_key::<R, DB>(Statement::new(&["SELECT ", &plan.selection, " FROM ", &plan.from]), plan, key, lock)
}

fn only<R: RecordMapOn<DB>, DB: Backend>(mut found: Vec<R>) -> QueryResult<R> {
    if found.len() > 1 {
        return Err(Error::QueryBuilderError(
            format!("several rows of {} have this key", plan::<R, DB>().table).into(),
        ));
    }
    found.pop().ok_or(Error::NotFound)
}

fn by_key<'b, R: RecordMapOn<DB>, DB: Backend>(
    mut query: Statement<'b, DB>,
    plan: &Plan,
    key: &'b KeyParams<R>,
    lock: &str,
) -> QueryResult<Statement<'b, DB>> {
    plan.require_key()?;
    let mut columns = plan.keys.iter().enumerate();
    R::Keys::visit(key, &mut |bind: &'b dyn Bind<DB>| {
        if let Some((index, column)) = columns.next() {
            query.sql(&[if index == 0 { " WHERE " } else { " AND " }, column, " = "]).bind(bind);
        }
        Ok(())
    })?;
    if !lock.is_empty() {
        query.sql_that_may_fail_late(&[lock]);
    }
    Ok(query)
}
