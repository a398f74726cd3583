use diesel::QueryResult;
use diesel::connection::LoadConnection;
use diesel::internal::operators_macro::FieldAliasMapper;
use diesel::query_source::Alias;

use crate::audit::{self, Finding, Progress, Report};
use crate::backend::{Backend, BackendSql};
use crate::ddl;
use crate::ddl::SchemaError;
use crate::dialect::Dialect;
use crate::mapping::{MappingOn, MembersOn};
use crate::record::lists::{Lists, ListsOn};
use crate::record::writable::Records;
use crate::record::{
    KeyInFields, KeyPartsOn, Loaded, RecordMap, Row, Selection, describe, find, save, update, upsert, write,
};
#[cfg(feature = "async")]
use crate::run::Asynchronous;
use crate::run::{Blocking, block_on};
use crate::schema::{self, SchemaReport};

/// A struct that is a row of a table. Derive it with [`Record`](derive@crate::Record), which has
/// the examples.
///
/// Each call that writes is atomic, interning included: it runs in a transaction of its own, or in a
/// savepoint of the caller's. To load, use `query()` of Diesel's `HasQuery`, and [`fetch`](crate::Fetch::fetch).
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
        block_on(write::insert(&mut Blocking::new(conn), self))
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
        block_on(write::insert_all(
            &mut Blocking::new(conn),
            &Records::many(records.into_iter().collect()),
            None,
        ))
    }

    /// [`insert_all`](Self::insert_all) through PostgreSQL's `COPY`, which is faster for many records.
    ///
    /// It inserts what `COPY` would store differently or cannot: see the manual. diesel-async has no `COPY`, so there
    /// is no asynchronous twin.
    ///
    /// # Errors
    ///
    /// As [`insert`](Self::insert).
    #[cfg(feature = "postgres")]
    fn copy_all<'r, C>(conn: &mut C, records: impl IntoIterator<Item = &'r Self>) -> QueryResult<usize>
    where
        C: LoadConnection<Backend = diesel::pg::Pg> + 'static,
        Self: RecordOn<diesel::pg::Pg>,
    {
        block_on(write::insert_all(
            &mut Blocking::for_bulk(conn),
            &Records::many(records.into_iter().collect()),
            None,
        ))
    }

    /// Writes the fields to the row with the record's key. `None` writes NULL, but leaves a `default` field alone.
    /// The row's version is counted up, and the record's is not: [`save`](Self::save) does both.
    ///
    /// # Errors
    ///
    /// `NotFound` if there is no such row; an error for which [`is_stale`](crate::is_stale) holds if it has another
    /// version; a `QueryBuilderError` if the database kept it from changing; else as [`insert`](Self::insert).
    fn update<C>(&self, conn: &mut C) -> QueryResult<()>
    where
        C: LoadConnection<Backend: Backend>,
        Self: RecordOn<C::Backend> + HasKey,
    {
        block_on(update::update(&mut Blocking::new(conn), &Records::one(self)))
    }

    /// Inserts the record if its key is `None`, and else updates it. Then it has its key, and its version and its
    /// `default` and `read_only` fields are as the row has them. After an error the record is as it was.
    ///
    /// # Errors
    ///
    /// As [`insert`](Self::insert) or [`update`](Self::update).
    fn save<C>(&mut self, conn: &mut C) -> QueryResult<()>
    where
        C: LoadConnection<Backend: Backend>,
        Self: RecordOn<C::Backend> + HasKey,
    {
        block_on(save::save(&mut Blocking::new(conn), self))
    }

    /// Loads the record with this key.
    ///
    /// # Errors
    ///
    /// `NotFound` if there is none, and a [`ValueError`](crate::ValueError) inside Diesel's if it is not valid.
    fn find<C>(conn: &mut C, key: Self::Key) -> QueryResult<Self>
    where
        C: LoadConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        block_on(find::find(&mut Blocking::new(conn), key))
    }

    /// Loads the record with this key, and keeps other writers off its row until the transaction ends: outside one,
    /// that is at once. On SQLite it takes the database's write lock.
    ///
    /// # Errors
    ///
    /// As [`find`](Self::find).
    fn lock<C>(conn: &mut C, key: Self::Key) -> QueryResult<Self>
    where
        C: LoadConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        block_on(find::lock(&mut Blocking::new(conn), key))
    }

    /// Deletes the row with the record's key. Its values in separate tables stay until a `prune`.
    ///
    /// # Errors
    ///
    /// As [`update`](Self::update).
    fn delete<C>(&self, conn: &mut C) -> QueryResult<()>
    where
        C: LoadConnection<Backend: Backend>,
        Self: RecordOn<C::Backend> + HasKey,
    {
        block_on(update::delete(&mut Blocking::new(conn), &Records::one(self)))
    }

    /// Updates the rows that have these records' keys and inserts the other records, all or none. Of records
    /// with the same key, only the last is written. Returns how many were.
    ///
    /// A row's version is counted up, and not checked.
    ///
    /// # Errors
    ///
    /// As [`insert`](Self::insert). A record that meets another row in another unique index is a `UniqueViolation`.
    fn upsert_all<'r, C>(conn: &mut C, records: impl IntoIterator<Item = &'r Self>) -> QueryResult<usize>
    where
        C: LoadConnection<Backend: Backend>,
        Self: RecordOn<C::Backend> + HasKey,
    {
        let records = records.into_iter().collect();
        block_on(upsert::upsert_all::<Self, _>(&mut Blocking::new(conn), records))
    }

    /// The record's columns in an `alias!` of its table, to select. `nullable()` makes that an `Option`.
    ///
    /// The expression's type is not meant to be spelt out.
    fn aliased<A>(alias: Alias<A>) -> <Selection<Self> as FieldAliasMapper<A>>::Out
    where
        Selection<Self>: FieldAliasMapper<A>,
    {
        Loaded::<Self>::selection().map(&alias)
    }

    /// Interns the values in separate tables, and returns the columns for a statement of your own,
    /// such as an upsert. Run the two in one transaction to make them atomic. For a record with a list, it fails the build.
    ///
    /// # Errors
    ///
    /// As [`ValueTable::intern`](crate::ValueTable::intern).
    fn to_row<C>(&self, conn: &mut C) -> QueryResult<Row<'_, Self>>
    where
        C: LoadConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        block_on(write::to_params(&mut Blocking::new(conn), self)).map(Row)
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
        let records = Records::many(records.into_iter().collect());
        async move { write::insert_all(&mut Asynchronous(conn), &records, None).await }
    }

    /// [`update`](Self::update) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn update_async<C>(&self, conn: &mut C) -> impl Future<Output = QueryResult<()>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: RecordOn<C::Backend> + HasKey,
    {
        async move { update::update(&mut Asynchronous(conn), &Records::one(self)).await }
    }

    /// [`save`](Self::save) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn save_async<C>(&mut self, conn: &mut C) -> impl Future<Output = QueryResult<()>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: RecordOn<C::Backend> + HasKey,
    {
        async move { save::save(&mut Asynchronous(conn), self).await }
    }

    /// [`find`](Self::find) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn find_async<C>(conn: &mut C, key: Self::Key) -> impl Future<Output = QueryResult<Self>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        async move { find::find(&mut Asynchronous(conn), key).await }
    }

    /// [`lock`](Self::lock) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn lock_async<C>(conn: &mut C, key: Self::Key) -> impl Future<Output = QueryResult<Self>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        async move { find::lock(&mut Asynchronous(conn), key).await }
    }

    /// [`delete`](Self::delete) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn delete_async<C>(&self, conn: &mut C) -> impl Future<Output = QueryResult<()>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: RecordOn<C::Backend> + HasKey,
    {
        async move { update::delete(&mut Asynchronous(conn), &Records::one(self)).await }
    }

    /// [`upsert_all`](Self::upsert_all) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn upsert_all_async<'r, C>(
        conn: &mut C,
        records: impl IntoIterator<Item = &'r Self>,
    ) -> impl Future<Output = QueryResult<usize>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: RecordOn<C::Backend> + HasKey,
    {
        let records = records.into_iter().collect();
        async move { upsert::upsert_all::<Self, _>(&mut Asynchronous(conn), records).await }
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
        block_on(audit::run::<Self, _>(&mut Blocking::new(conn), false, &mut on_finding, &mut on_progress))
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
        block_on(audit::run::<Self, _>(&mut Blocking::new(conn), true, &mut on_finding, &mut on_progress))
    }

    /// Compares the mapping with the table, its value tables and those of its lists as the database has them.
    /// It reads only the catalogue, and writes nothing. [`SchemaReport`] has an example.
    ///
    /// # Errors
    ///
    /// Diesel's, if the connection fails. What the role may not see is a mismatch with the code `unchecked`.
    fn check_schema<C: LoadConnection<Backend: Backend>>(conn: &mut C) -> QueryResult<SchemaReport> {
        block_on(schema::check(&mut Blocking::new(conn), tables::<Self>(C::Backend::SYNTAX.dialect)))
    }

    /// [`audit`](Self::audit) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn audit_async<C>(conn: &mut C) -> impl Future<Output = QueryResult<Report>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        Self::audit_with_async(conn, |_| {}, |_| {})
    }

    /// [`audit_with`](Self::audit_with) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn audit_with_async<C>(
        conn: &mut C,
        mut on_finding: impl FnMut(&Finding) + Send,
        mut on_progress: impl FnMut(Progress) + Send,
    ) -> impl Future<Output = QueryResult<Report>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        async move {
            audit::run::<Self, _>(&mut Asynchronous(conn), false, &mut on_finding, &mut on_progress).await
        }
    }

    /// [`repair`](Self::repair) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn repair_async<C>(conn: &mut C) -> impl Future<Output = QueryResult<Report>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        Self::repair_with_async(conn, |_| {}, |_| {})
    }

    /// [`repair_with`](Self::repair_with) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn repair_with_async<C>(
        conn: &mut C,
        mut on_finding: impl FnMut(&Finding) + Send,
        mut on_progress: impl FnMut(Progress) + Send,
    ) -> impl Future<Output = QueryResult<Report>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
        Self: RecordOn<C::Backend>,
    {
        async move {
            audit::run::<Self, _>(&mut Asynchronous(conn), true, &mut on_finding, &mut on_progress).await
        }
    }

    /// [`check_schema`](Self::check_schema) on an asynchronous connection.
    #[cfg(feature = "async")]
    fn check_schema_async<C>(conn: &mut C) -> impl Future<Output = QueryResult<SchemaReport>> + Send
    where
        C: diesel_async::AsyncConnection<Backend: Backend>,
    {
        async move { schema::check(&mut Asynchronous(conn), tables::<Self>(C::Backend::SYNTAX.dialect)).await }
    }

    /// The statements that create the table and those of its lists, with their foreign keys, their indexes, and a named
    /// `CHECK` for each rule that SQL can express. Create the record's value tables first.
    ///
    /// # Errors
    ///
    /// If a column's type does not exist in `dialect`.
    fn create_table_sql(dialect: Dialect) -> Result<String, SchemaError> {
        tables::<Self>(dialect).iter().map(ddl::Table::create).collect()
    }

    /// The statements that add the constraints to a table that exists. SQLite can add only the
    /// indexes; the rest is listed there in comments.
    ///
    /// # Errors
    ///
    /// As [`create_table_sql`](Self::create_table_sql).
    fn add_constraints_sql(dialect: Dialect) -> Result<String, SchemaError> {
        tables::<Self>(dialect).iter().map(ddl::Table::constrain).collect()
    }
}

fn tables<R: RecordMap>(dialect: Dialect) -> Vec<ddl::Table> {
    let mut children = Vec::new();
    R::Lists::describe(&mut children);
    ddl::Table::of_records(describe::<R>(), dialect).with_lists(children)
}

/// A [`Record`] whose columns all work on the backend `DB`: the bound for generic code.
#[diagnostic::on_unimplemented(message = "the record `{Self}` does not work on `{DB}`")]
pub trait RecordOn<DB: Backend>:
    Record<Members: MembersOn<DB>, Keys: KeyPartsOn<DB>, Lists: ListsOn<Self, DB>, Generated: MappingOn<DB>>
{
}

impl<R, DB: Backend> RecordOn<DB> for R where
    R: Record<Members: MembersOn<DB>, Keys: KeyPartsOn<DB>, Lists: ListsOn<R, DB>, Generated: MappingOn<DB>>
{
}

/// A [`Record`] with a field for its key. Generic code needs this bound to update, save, upsert or delete.
///
/// ```
/// use vo_diesel::prelude::*;
/// use vo_diesel::{HasKey, RecordOn};
///
/// fn remove<R: RecordOn<diesel::sqlite::Sqlite> + HasKey>(conn: &mut SqliteConnection, key: R::Key) -> QueryResult<()> {
///     R::find(conn, key)?.delete(conn)
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no key field, so there is no telling which row to update",
    note = "add the field `id`, or mark the key's fields with `#[record(key)]`"
)]
pub trait HasKey: KeyInFields {}

#[diagnostic::do_not_recommend]
impl<R: KeyInFields> HasKey for R {}
