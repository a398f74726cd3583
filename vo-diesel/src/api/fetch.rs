use diesel::QueryResult;
use diesel::Selectable;
use diesel::connection::LoadConnection;
use diesel::dsl::AsSelect;
use diesel::query_builder::{Query, QueryFragment, QueryId};

use super::RecordOn;
use crate::backend::Backend;
use crate::record::fetch::fetch;
use crate::run::{Blocking, block_on};

/// Runs a query that selects one kind of record: `Order::query()`, or any with `.select(Order::as_select())`.
///
/// Every query has this trait.
pub trait Fetch: Query + Sized {
    /// Loads whole records, with one more statement for each of their lists. `limit` counts records.
    /// On a `PgConnection` it reads the rows as they arrive, which is faster than `load` for many.
    ///
    /// Outside a transaction, all that it loads is of one moment. Inside one, that holds at REPEATABLE READ or
    /// above, and on SQLite.
    ///
    /// # Errors
    ///
    /// Diesel's, with a [`ValueError`](crate::ValueError) inside if a value is not valid.
    fn fetch<R, C>(self, conn: &mut C) -> QueryResult<Vec<R>>
    where
        C: LoadConnection<Backend: Backend> + 'static,
        R: RecordOn<C::Backend> + Selectable<C::Backend>,
        Self: Query<SqlType = AsSelect<R, C::Backend>> + QueryFragment<C::Backend> + QueryId + Send,
    {
        block_on(fetch(&mut Blocking::for_bulk(conn), self))
    }

    /// [`fetch`](Self::fetch) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn fetch_async<R, C>(self, conn: &mut C) -> impl Future<Output = QueryResult<Vec<R>>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        R: RecordOn<C::Backend> + Selectable<C::Backend>,
        Self: Query<SqlType = AsSelect<R, C::Backend>> + QueryFragment<C::Backend> + QueryId + Send,
    {
        async move { fetch(&mut crate::run::Asynchronous(conn), self).await }
    }
}

impl<Q: Query> Fetch for Q {}
