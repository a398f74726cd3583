use std::future::ready;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use diesel::QueryResult;
use diesel::connection::{LoadConnection, TransactionManager};
use diesel::query_builder::{QueryFragment, QueryId};

use super::statement::AnyRows;
use super::{Executor, RowReader};
use crate::backend::Backend;

pub struct Blocking<'c, C>(pub &'c mut C);

impl<C: LoadConnection<Backend: Backend>> Executor for Blocking<'_, C> {
    type Backend = C::Backend;

    fn execute(
        &mut self,
        statement: impl QueryFragment<C::Backend> + QueryId + Send,
    ) -> impl Future<Output = QueryResult<usize>> + Send {
        ready(self.0.execute_returning_count(&statement))
    }

    fn load(
        &mut self,
        statement: impl QueryFragment<C::Backend> + QueryId + Send,
        reader: &mut impl RowReader<C::Backend>,
    ) -> impl Future<Output = QueryResult<()>> + Send {
        ready(self.0.load(AnyRows(statement)).and_then(|mut rows| rows.try_for_each(|row| reader.row(&row?))))
    }

    fn in_transaction(&mut self) -> bool {
        !matches!(C::TransactionManager::transaction_manager_status_mut(self.0).transaction_depth(), Ok(None))
    }

    fn begin(&mut self) -> impl Future<Output = QueryResult<()>> + Send {
        ready(C::TransactionManager::begin_transaction(self.0))
    }

    fn commit(&mut self) -> impl Future<Output = QueryResult<()>> + Send {
        ready(C::TransactionManager::commit_transaction(self.0))
    }

    fn rollback(&mut self) -> impl Future<Output = QueryResult<()>> + Send {
        ready(C::TransactionManager::rollback_transaction(self.0))
    }
}

/// Runs work that awaits nothing but a [`Blocking`] executor.
pub fn block_on<T>(work: impl Future<Output = T>) -> T {
    match pin!(work).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(outcome) => outcome,
        Poll::Pending => unreachable!("a blocking executor's futures are always ready"),
    }
}
