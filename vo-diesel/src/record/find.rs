//! Loading one record by its key.

use diesel::QueryResult;
use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::result::Error;

use super::lists::Lists;
use super::map::{KeyParams, key_params};
use super::{KeyPartsOn, RecordMap, RecordMapOn, fetch, plan};
use crate::backend::{Backend, BackendSql};
use crate::mapping::{Bind, Binds, Plan, gather, inlined};
use crate::run::{Executor, Statement, integers, on_latest_rows};

#[inline]
pub async fn find<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    key: R::KeyValue,
) -> QueryResult<R> {
    let (plan, key) = (plan::<R, E::Backend>(), key_params::<R>(key));
    plan.require_key()?;
    only(plan, fetch::fetch(executor, ByKey::<R>(&key)).await?)
}

/// Its type fixes its SQL, so Diesel finds the prepared statement without building and hashing the text.
struct ByKey<'k, R: RecordMap>(&'k KeyParams<R>);

impl<R: RecordMap> QueryId for ByKey<'_, R> {
    type QueryId = ByKey<'static, R>;
}

impl<R: RecordMapOn<DB>, DB: Backend> QueryFragment<DB> for ByKey<'_, R> {
    #[inline]
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        let mut before = plan::<R, DB>().select_by_key.iter();
        let push = inlined!(|bind: &'b dyn Bind<DB>| {
            let Some(sql) = before.next() else { return Ok(()) };
            out.push_sql(sql);
            bind.push(&mut out)
        });
        R::Keys::visit(self.0, push)
    }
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
        return select(executor, key, &plan.row_lock).await;
    }
    // The row alone: after a wait, PostgreSQL would join its new version to the rows that the old one found.
    hold(executor, plan, &key_binds::<R, E::Backend>(key)?).await?;
    latest(executor, key).await
}

pub(super) fn key_binds<R: RecordMapOn<DB>, DB: Backend>(key: &KeyParams<R>) -> QueryResult<Binds<'_, DB>> {
    let mut binds = Vec::new();
    R::Keys::visit(key, &mut gather(&mut binds))?;
    Ok(binds)
}

/// Locks the row with this key.
pub(super) async fn hold<E: Executor>(
    executor: &mut E,
    plan: &Plan,
    key: &[&dyn Bind<E::Backend>],
) -> QueryResult<()> {
    if let Some(lock) = &plan.lock {
        return executor.execute(Statement::new(&[lock])).await.map(drop);
    }
    let query = by_key(&["SELECT 1 FROM ", &plan.table], plan, key, &plan.row_lock)?;
    integers(executor, query).await?.pop().map(drop).ok_or(Error::NotFound)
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
    let (plan, key) = (plan::<R, E::Backend>(), key_binds::<R, E::Backend>(key)?);
    let query = by_key(&["SELECT ", &plan.selection, " FROM ", &plan.from], plan, &key, lock)?;
    only(plan, fetch::load(executor, query, E::Backend::SYNTAX.locking.to_see_latest()).await?)
}

#[inline]
fn only<R>(plan: &Plan, mut found: Vec<R>) -> QueryResult<R> {
    if found.len() > 1 {
        return Err(Error::QueryBuilderError(format!("several rows of {} have this key", plan.table).into()));
    }
    found.pop().ok_or(Error::NotFound)
}

fn by_key<'b, DB: Backend>(
    start: &[&str],
    plan: &Plan,
    key: &[&'b dyn Bind<DB>],
    lock: &str,
) -> QueryResult<Statement<'b, DB>> {
    plan.require_key()?;
    let mut query = Statement::new(start);
    for (index, (column, &bind)) in plan.keys.iter().zip(key).enumerate() {
        query.sql(&[if index == 0 { " WHERE " } else { " AND " }, column, " = "]).bind(bind);
    }
    query.locking(lock);
    Ok(query)
}
