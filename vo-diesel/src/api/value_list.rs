use diesel::QueryResult;
use diesel::connection::LoadConnection;

use crate::backend::{Backend, BackendSql};
use crate::ddl::Table;
use crate::record::lists::ChildLayout;
use crate::run::{Blocking, Executor, block_on};
use crate::schema::{self, SchemaReport};
use crate::strategy::list::ValueListMap;

/// A child table, in which records keep a list. Derive it with [`ValueList`](derive@crate::ValueList).
pub trait ValueList: ValueListMap + Sized {
    /// As [`Record::check_schema`](crate::Record::check_schema), for this table and its value tables. The record's
    /// check covers its lists too, and also knows the table that they must point at.
    ///
    /// # Errors
    ///
    /// Diesel's.
    fn check_schema<C: LoadConnection<Backend: Backend>>(conn: &mut C) -> QueryResult<SchemaReport> {
        block_on(check::<Self, _>(&mut Blocking::new(conn)))
    }

    /// [`check_schema`](Self::check_schema) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn check_schema_async<C>(conn: &mut C) -> impl Future<Output = QueryResult<SchemaReport>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
    {
        async move { check::<Self, _>(&mut crate::run::Asynchronous(conn)).await }
    }
}

impl<L: ValueListMap> ValueList for L {}

async fn check<L: ValueListMap, E: Executor>(executor: &mut E) -> QueryResult<SchemaReport> {
    schema::check(executor, vec![Table::of_list(ChildLayout::of::<L>(), None, E::Backend::SYNTAX.dialect)])
        .await
}
