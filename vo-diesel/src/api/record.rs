use diesel::QueryResult;
use diesel::connection::LoadConnection;

use crate::audit::{self, Finding, Progress, Report};
use crate::backend::Backend;
use crate::ddl;
use crate::ddl::SchemaError;
use crate::dialect::Dialect;
use crate::mapping::{MappingOn, MembersOn};
use crate::record::{HasKey, RecordMap, Row, describe, update, write};
#[cfg(feature = "async")]
use crate::run::{Asynchronous, Blocking, block_on};

/// A struct that is a row of a table. Derive it with [`Record`](derive@crate::Record), which has
/// the examples.
///
/// Each call that writes is atomic, interning included: it runs in a transaction of its own, or in a
/// savepoint of the caller's. To load, use `query()` of Diesel's `HasQuery`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a record",
    note = "declare it with `#[derive(Record)]`"
)]
pub trait Record: RecordMap<KeyValue = <Self as Record>::Key> {
    /// The primary key: the key field's type without its `Option`, a tuple for several, or the
    /// column's integer type if the record has no key field.
    type Key: Send;

    /// Inserts the record and returns its key. A key that is `None`, or has no field, is left to the
    /// database.
    ///
    /// # Errors
    ///
    /// Diesel's, with a [`ValueError`](crate::ValueError) inside if a value does not fit its column.
    fn insert<C>(&self, conn: &mut C) -> QueryResult<Self::Key>
    where
        C: LoadConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        block_on(write::insert(&mut Blocking(conn), self))
    }

    /// Inserts any number of records, all or none, and returns how many.
    ///
    /// # Errors
    ///
    /// As [`insert`](Self::insert).
    fn insert_all<'r, C>(conn: &mut C, records: impl IntoIterator<Item = &'r Self>) -> QueryResult<usize>
    where
        C: LoadConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        block_on(write::insert_all(&mut Blocking(conn), records.into_iter().collect()))
    }

    /// Writes every field to the row with the record's key; `None` writes NULL.
    ///
    /// # Errors
    ///
    /// `NotFound` if there is no such row, a `QueryBuilderError` if the database kept it from changing, else as [`insert`](Self::insert).
    fn update<C>(&self, conn: &mut C) -> QueryResult<()>
    where
        C: LoadConnection<Backend: Backend>,
        Self: RecordOn<C::Backend> + HasKey,
    {
        block_on(update::update(&mut Blocking(conn), self))
    }

    /// Interns the values in separate tables, and returns the columns for a statement of your own,
    /// such as an upsert. Run the two in one transaction to make them atomic.
    ///
    /// # Errors
    ///
    /// As [`ValueTable::intern`](crate::ValueTable::intern).
    fn to_row<C>(&self, conn: &mut C) -> QueryResult<Row<'_, Self>>
    where
        C: LoadConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        block_on(write::to_params(&mut Blocking(conn), self)).map(Row)
    }

    /// [`insert`](Self::insert) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn insert_async<C>(&self, conn: &mut C) -> impl Future<Output = QueryResult<Self::Key>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        async move { write::insert(&mut Asynchronous(conn), self).await }
    }

    /// [`insert_all`](Self::insert_all) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn insert_all_async<'r, C>(
        conn: &mut C,
        records: impl IntoIterator<Item = &'r Self>,
    ) -> impl Future<Output = QueryResult<usize>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        let records = records.into_iter().collect();
        async move { write::insert_all::<Self, _>(&mut Asynchronous(conn), records).await }
    }

    /// [`update`](Self::update) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn update_async<C>(&self, conn: &mut C) -> impl Future<Output = QueryResult<()>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: RecordOn<C::Backend> + HasKey,
    {
        async move { update::update(&mut Asynchronous(conn), self).await }
    }

    /// [`to_row`](Self::to_row) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn to_row_async<C>(&self, conn: &mut C) -> impl Future<Output = QueryResult<Row<'_, Self>>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        async move { write::to_params(&mut Asynchronous(conn), self).await.map(Row) }
    }

    /// Goes through the table and reports the values that would not load, and those that load but
    /// are not stored in canonical form. It writes nothing. See the [`audit`] module.
    ///
    /// The report counts every finding and keeps the first 1,000 of each kind.
    ///
    /// # Errors
    ///
    /// Diesel's, if the table cannot be read. A bad value is a finding, not an error.
    fn audit<C>(conn: &mut C) -> QueryResult<Report>
    where
        C: LoadConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        Self::audit_with(conn, |_| {}, |_| {})
    }

    /// [`audit`](Self::audit), which also hands over each finding as it is made, and the progress
    /// after each batch of rows.
    ///
    /// # Errors
    ///
    /// As [`audit`](Self::audit).
    fn audit_with<C>(
        conn: &mut C,
        mut on_finding: impl FnMut(&Finding),
        mut on_progress: impl FnMut(Progress),
    ) -> QueryResult<Report>
    where
        C: LoadConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        block_on(audit::run::<Self, _>(&mut Blocking(conn), false, &mut on_finding, &mut on_progress))
    }

    /// Audits the table and rewrites the values that are not in canonical form, one transaction for
    /// each batch. A row with an invalid value is left alone. Each row is read again under a lock,
    /// so a concurrent change is never overwritten.
    ///
    /// The report's findings are those that remain.
    ///
    /// # Errors
    ///
    /// Diesel's. The batches before the error stay repaired.
    fn repair<C>(conn: &mut C) -> QueryResult<Report>
    where
        C: LoadConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        Self::repair_with(conn, |_| {}, |_| {})
    }

    /// [`repair`](Self::repair), with the callbacks of [`audit_with`](Self::audit_with).
    ///
    /// # Errors
    ///
    /// As [`repair`](Self::repair).
    fn repair_with<C>(
        conn: &mut C,
        mut on_finding: impl FnMut(&Finding),
        mut on_progress: impl FnMut(Progress),
    ) -> QueryResult<Report>
    where
        C: LoadConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        block_on(audit::run::<Self, _>(&mut Blocking(conn), true, &mut on_finding, &mut on_progress))
    }

    /// The statements that create the table, with its foreign keys, their indexes, and a named
    /// `CHECK` for each rule that SQL can express. Create the record's value tables first.
    ///
    /// # Errors
    ///
    /// If a column's type does not exist in `dialect`.
    fn create_table_sql(dialect: Dialect) -> Result<String, SchemaError> {
        ddl::Table::of_records(describe::<Self>(), dialect).create()
    }

    /// The statements that add the constraints to a table that exists. SQLite can add only the
    /// indexes; the rest is listed there in comments.
    ///
    /// # Errors
    ///
    /// As [`create_table_sql`](Self::create_table_sql).
    fn add_constraints_sql(dialect: Dialect) -> Result<String, SchemaError> {
        ddl::Table::of_records(describe::<Self>(), dialect).constrain()
    }
}

/// A [`Record`] whose columns all work on the backend `DB`: the bound for generic code.
#[diagnostic::on_unimplemented(message = "the record `{Self}` does not work on `{DB}`")]
pub trait RecordOn<DB: Backend>: Record<Members: MembersOn<DB>, Generated: MappingOn<DB>> {}

impl<R, DB: Backend> RecordOn<DB> for R where R: Record<Members: MembersOn<DB>, Generated: MappingOn<DB>> {}
