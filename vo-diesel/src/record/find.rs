//! Loading one record by its key.

use diesel::QueryResult;
use diesel::result::Error;
use diesel::row::Row;

use super::map::{KeyParams, key_params};
use super::{KeyPartsOn, Loaded, RecordMapOn, plan};
use crate::backend::{Backend, BackendSql};
use crate::mapping::{Bind, Plan};
use crate::run::{Executor, RowReader, Statement, integers};

pub async fn find<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    key: R::KeyValue,
) -> QueryResult<R> {
    select(executor, &key_params::<R>(key), "").await
}

pub async fn lock<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    key: R::KeyValue,
) -> QueryResult<R> {
    let (plan, syntax, key) = (plan::<R, E::Backend>(), E::Backend::SYNTAX, key_params::<R>(key));
    if let Some(lock) = &plan.lock {
        executor.execute(Statement::new(&[lock])).await?;
        return select(executor, &key, "").await;
    }
    let lock = syntax.locking.update.with(&syntax.dialect.quote(&plan.name.name));
    if plan.from == plan.table {
        return select(executor, &key, &lock).await;
    }
    // The row alone: after a wait, PostgreSQL would join its new version to the rows that the old one found.
    let query = by_key::<R, E::Backend>(Statement::new(&["SELECT 1 FROM ", &plan.table]), plan, &key, &lock)?;
    if integers(executor, query).await?.is_empty() {
        return Err(Error::NotFound);
    }
    latest(executor, &key).await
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
    let (plan, mut found) = (plan::<R, E::Backend>(), Found(None));
    let query = Statement::new(&["SELECT ", &plan.selection, " FROM ", &plan.from]);
    executor.load(by_key::<R, E::Backend>(query, plan, key, lock)?, &mut found).await?;
    found.0.ok_or(Error::NotFound)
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

struct Found<R>(Option<R>);

impl<R: RecordMapOn<DB>, DB: Backend> RowReader<DB> for Found<R> {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        if self.0.is_some() {
            return Err(Error::QueryBuilderError(
                format!("several rows of {} have this key", plan::<R, DB>().table).into(),
            ));
        }
        self.0 = Some(Loaded::read(row).map_err(Error::DeserializationError)?.0);
        Ok(())
    }
}
