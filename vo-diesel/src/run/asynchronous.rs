use std::pin::pin;

use diesel::QueryResult;
use diesel::query_builder::{QueryFragment, QueryId};
use diesel_async::{AsyncConnection, TransactionManager};
use futures_util::StreamExt;

use super::{Executor, RowReader};
use crate::backend::{AnyRows, Backend};

pub struct Asynchronous<'c, C>(pub &'c mut C);

impl<C: AsyncConnection<Backend: Backend>> Executor for Asynchronous<'_, C> {
    type Backend = C::Backend;

    async fn execute(
        &mut self,
        statement: impl QueryFragment<C::Backend> + QueryId + Send,
    ) -> QueryResult<usize> {
        self.0.execute_returning_count(statement).await
    }

    async fn load(
        &mut self,
        statement: impl QueryFragment<C::Backend> + QueryId + Send,
        reader: &mut impl RowReader<C::Backend>,
    ) -> QueryResult<()> {
        let mut rows = pin!(self.0.load(AnyRows(statement)).await?);
        while let Some(row) = rows.next().await {
            reader.row(&row?)?;
        }
        Ok(())
    }

    fn in_transaction(&mut self) -> bool {
        !matches!(C::TransactionManager::transaction_manager_status_mut(self.0).transaction_depth(), Ok(None))
    }

    fn begin(&mut self) -> impl Future<Output = QueryResult<()>> + Send {
        C::TransactionManager::begin_transaction(self.0)
    }

    fn commit(&mut self) -> impl Future<Output = QueryResult<()>> + Send {
        C::TransactionManager::commit_transaction(self.0)
    }

    fn rollback(&mut self) -> impl Future<Output = QueryResult<()>> + Send {
        C::TransactionManager::rollback_transaction(self.0)
    }
}
