use std::any::Any;
use std::future::ready;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use diesel::QueryResult;
use diesel::connection::{LoadConnection, TransactionManager};
use diesel::query_builder::{QueryFragment, QueryId};

use super::{Executor, RowReader};
use crate::backend::{AnyRows, Backend, BackendSql};

pub struct Blocking<'c, C>(&'c mut C, Option<fn(&mut C) -> &mut dyn Any>);

impl<'c, C: LoadConnection<Backend: Backend>> Blocking<'c, C> {
    #[inline]
    pub fn new(conn: &'c mut C) -> Self {
        Self(conn, None)
    }

    /// One that streams and copies, if the connection can.
    pub fn for_bulk(conn: &'c mut C) -> Self
    where
        C: 'static,
    {
        let is_direct = C::Backend::is_direct(conn);
        Self(conn, is_direct.then_some(|conn| conn))
    }
}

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

    fn stream(
        &mut self,
        statement: impl QueryFragment<C::Backend> + QueryId + Send,
        reader: &mut impl RowReader<C::Backend>,
    ) -> impl Future<Output = QueryResult<()>> + Send {
        ready(match self.direct() {
            Some(conn) => C::Backend::stream(conn, statement, reader),
            None => block_on(self.load(statement, reader)),
        })
    }

    fn direct(&mut self) -> Option<&mut dyn Any> {
        self.1.map(|as_any| as_any(self.0))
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
