use std::hash::Hash;

use diesel::QueryResult;
use diesel::connection::LoadConnection;
use diesel::result::Error;

use crate::backend::{Backend, BackendSql};
use crate::ddl::{self, SchemaError};
use crate::dialect::Dialect;
use crate::run::{Blocking, Executor, block_on};
use crate::schema::{self, SchemaReport};
use crate::strategy::separate::table::{describe, plan};
use crate::strategy::separate::{Key, KeyOn, ValueTableMap, intern_ids, prune};

/// A table that holds each distinct value once. Derive it with [`ValueTable`](derive@crate::ValueTable).
///
/// Rows are never changed: an owner whose value changes points at another row.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a value table",
    note = "declare it with `#[derive(ValueTable)]`"
)]
pub trait ValueTable: ValueTableMap<Key: Key<Value = <Self as ValueTable>::Value>> + Sized {
    /// The value object in the table.
    type Value: Eq + Hash + Send + Sync + 'static;
    /// The integer type of the table's primary key.
    type Id: TryFrom<i64> + Copy + Send;

    /// Returns the id of the row that holds `value`, which is inserted if it is new.
    ///
    /// Connections that race get the same id, inside or outside a transaction. The row is safe from
    /// [`prune`](Self::prune) until the caller's transaction ends, if the role may lock it.
    ///
    /// # Errors
    ///
    /// Diesel's, or a [`ValueError`](crate::ValueError) if the table cannot hold the value exactly or
    /// takes it for another one. Nothing is inserted then.
    fn intern<C>(conn: &mut C, value: &Self::Value) -> QueryResult<Self::Id>
    where
        C: LoadConnection<Backend: Backend>,
        Self: ValueTableOn<C::Backend>,
    {
        block_on(intern_one::<Self, _>(&mut Blocking::new(conn), value))
    }

    /// Interns any number of values in a few statements, and returns their ids in input order.
    ///
    /// # Errors
    ///
    /// As [`intern`](Self::intern).
    fn intern_all<'v, C>(
        conn: &mut C,
        values: impl IntoIterator<Item = &'v Self::Value>,
    ) -> QueryResult<Vec<Self::Id>>
    where
        C: LoadConnection<Backend: Backend>,
        Self: ValueTableOn<C::Backend>,
    {
        block_on(intern_many::<Self, _>(&mut Blocking::new(conn), values.into_iter().collect()))
    }

    /// Deletes the rows that no foreign key points at, and returns how many.
    ///
    /// The foreign keys are read from the database, so every column that holds one of the table's
    /// ids must be declared as one. Rows that a writer is about to use are left for the next time.
    ///
    /// # Errors
    ///
    /// Diesel's, which names the grants if the role lacks one. A `QueryBuilderError` if no foreign key
    /// refers to the table at all, or if the role cannot see every row that might.
    fn prune<C>(conn: &mut C) -> QueryResult<usize>
    where
        C: LoadConnection<Backend: Backend>,
    {
        block_on(prune::run(&mut Blocking::new(conn), plan::<Self, C::Backend>()))
    }

    /// [`intern`](Self::intern) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn intern_async<C>(
        conn: &mut C,
        value: &Self::Value,
    ) -> impl Future<Output = QueryResult<Self::Id>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: ValueTableOn<C::Backend>,
    {
        async move { intern_one::<Self, _>(&mut crate::run::Asynchronous(conn), value).await }
    }

    /// [`intern_all`](Self::intern_all) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn intern_all_async<'v, C>(
        conn: &mut C,
        values: impl IntoIterator<Item = &'v Self::Value>,
    ) -> impl Future<Output = QueryResult<Vec<Self::Id>>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: ValueTableOn<C::Backend>,
    {
        let values = values.into_iter().collect();
        async move { intern_many::<Self, _>(&mut crate::run::Asynchronous(conn), values).await }
    }

    /// [`prune`](Self::prune) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn prune_async<C>(conn: &mut C) -> impl Future<Output = QueryResult<usize>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
    {
        async move { prune::run(&mut crate::run::Asynchronous(conn), plan::<Self, C::Backend>()).await }
    }

    /// As [`Record::check_schema`](crate::Record::check_schema), for this table alone.
    ///
    /// # Errors
    ///
    /// Diesel's.
    fn check_schema<C: LoadConnection<Backend: Backend>>(conn: &mut C) -> QueryResult<SchemaReport> {
        let table = ddl::Table::of_values(describe::<Self>(), C::Backend::SYNTAX.dialect);
        block_on(schema::check(&mut Blocking::new(conn), vec![table]))
    }

    /// [`check_schema`](Self::check_schema) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn check_schema_async<C>(conn: &mut C) -> impl Future<Output = QueryResult<SchemaReport>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
    {
        let table = ddl::Table::of_values(describe::<Self>(), C::Backend::SYNTAX.dialect);
        async move { schema::check(&mut crate::run::Asynchronous(conn), vec![table]).await }
    }

    /// The statements that create the table, with its unique key and the value's rules.
    ///
    /// # Errors
    ///
    /// If a column's type does not exist in `dialect`, or a natural key could outgrow an index.
    fn create_table_sql(dialect: Dialect) -> Result<String, SchemaError> {
        ddl::Table::of_values(describe::<Self>(), dialect).create()
    }

    /// The statements that add the unique key and the rules to a table that exists.
    ///
    /// # Errors
    ///
    /// As [`create_table_sql`](Self::create_table_sql).
    fn add_constraints_sql(dialect: Dialect) -> Result<String, SchemaError> {
        ddl::Table::of_values(describe::<Self>(), dialect).constrain()
    }
}

/// A [`ValueTable`] whose columns all work on the backend `DB`: the bound for generic code.
#[diagnostic::on_unimplemented(message = "the value table `{Self}` does not work on `{DB}`")]
pub trait ValueTableOn<DB: Backend>: ValueTable<Key: KeyOn<DB>> {}

impl<T: ValueTable<Key: KeyOn<DB>>, DB: Backend> ValueTableOn<DB> for T {}

async fn intern_one<T: ValueTableOn<E::Backend>, E: Executor>(
    executor: &mut E,
    value: &T::Value,
) -> QueryResult<T::Id> {
    intern_many::<T, E>(executor, vec![value]).await?.pop().ok_or(Error::NotFound)
}

async fn intern_many<T: ValueTableOn<E::Backend>, E: Executor>(
    executor: &mut E,
    values: Vec<&T::Value>,
) -> QueryResult<Vec<T::Id>> {
    let too_large =
        |id| Error::DeserializationError(format!("the id {id} does not fit the type of its column").into());
    intern_ids::<T, E>(executor, &values)
        .await?
        .into_iter()
        .map(|id| id.try_into().map_err(|_| too_large(id)))
        .collect()
}
