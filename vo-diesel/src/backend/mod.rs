//! What differs between databases at run time, one file each.

#[cfg(any(feature = "mariadb", feature = "mysql"))]
mod mysql;
#[cfg(feature = "postgres")]
mod postgres;
#[cfg(feature = "sqlite")]
mod sqlite;

use diesel::query_builder::AstPass;
use diesel::sql_types::HasSqlType;
use diesel::{QueryResult, deserialize, serialize};
use vo_core::__private::sql::Storage;

use crate::Dialect;
use crate::run::Argument;

/// A Diesel backend that value objects can be stored on: each has a feature of this crate.
///
/// The trait is sealed. It serves as a bound in code that is generic over the database.
#[diagnostic::on_unimplemented(
    message = "`vo-diesel` was built without the backend `{Self}`",
    note = "turn on its feature: `sqlite`, `postgres`, `mariadb` or `mysql`"
)]
pub trait Backend: Flavour {}

pub trait Flavour: Storage + Send + Sync {
    const SYNTAX: &'static Syntax;

    /// Lends the JSON text in a column of type `ST`.
    fn read_json<ST: 'static, T>(
        raw: Self::RawValue<'_>,
        read: impl FnOnce(&str) -> T,
    ) -> deserialize::Result<T> {
        Self::read_text(raw, read)
    }

    fn write_json<'b, ST: 'static>(
        text: &'b str,
        out: &mut serialize::Output<'b, '_, Self>,
    ) -> serialize::Result {
        Self::write_text(text.into(), out)
    }

    /// Surrounds the placeholder of a document. `number` is set if the document is a lone float.
    fn push_json<'b, ST: 'static>(
        _number: &'b Option<f64>,
        out: AstPass<'_, 'b, Self>,
        placeholder: impl FnOnce(AstPass<'_, 'b, Self>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        placeholder(out)
    }

    fn read_bytes<T>(raw: Self::RawValue<'_>, read: impl FnOnce(&[u8]) -> T) -> T;
    fn write_bytes<'b>(bytes: &'b [u8], out: &mut serialize::Output<'b, '_, Self>) -> serialize::Result;

    /// Whether `ORDER BY` and `>` disagree about values of this one's type.
    fn sorts_unlike_it_compares(_raw: Self::RawValue<'_>) -> bool {
        false
    }

    /// Keeps a value exactly as stored, valid or not, to be bound again.
    fn snapshot<ST: 'static>(raw: Self::RawValue<'_>) -> Box<dyn Argument<Self>>
    where
        Self: HasSqlType<ST>,
    {
        Box::new(crate::run::RawBytes::<ST>::new(Self::read_bytes(raw, <[u8]>::to_vec)))
    }
}

/// A backend's SQL. In templates, `@c` stands for a column, `@p` for a parameter, `@t` for a table,
/// `@v` for [`json_at`](Self::json_at) and `@k` for [`json_kind`](Self::json_kind).
pub struct Syntax {
    pub dialect: Dialect,
    pub max_binds: usize,
    /// The most bytes of parameters in one statement, where the server has a limit worth minding.
    pub max_bytes: Option<usize>,
    /// Rows in one `INSERT`: few enough for the statement to be prepared once and run many times.
    pub insert_rows: usize,
    /// Values in one look-up.
    pub lookup_rows: usize,
    /// Stands between `IN (` and a list of rows.
    pub row_list: &'static str,
    pub returning: bool,
    /// The verb of an `INSERT` that stores every key as it is given.
    pub insert: &'static str,
    /// The verb of an `UPDATE` that fails on a conflict, whatever the table says to do then.
    pub strict_update: &'static str,

    /// Takes the write lock before a transaction's first read, where upgrading later cannot wait.
    pub lock_for_writing: Option<&'static str>,
    /// The two ends of an `INSERT` that passes over rows whose key is taken.
    pub tolerant_insert: (&'static str, &'static str),
    /// Ends a `SELECT` that sees the latest rows and keeps them from being deleted.
    pub share_lock: &'static str,
    /// Whether locking reads also lock the gaps between keys, and so must go by a unique key only.
    pub locks_gaps: bool,
    /// Ends a `SELECT` whose rows of `@t` are about to change.
    pub update_lock: &'static str,
    /// Ends a `SELECT` that locks the rows that nobody else holds.
    pub lock_if_free: &'static str,
    /// Starts a statement that fails rather than wait for a lock.
    pub never_wait: &'static str,
    /// The schema, table, column and target column of each foreign key to a table, whose schema is
    /// `@s`, name `@n` and quoted name `@q`.
    pub referrers: &'static str,

    /// Any key `@c` as text, and a binary one.
    pub key_as_text: (&'static str, &'static str),
    /// How to select a `Jsonb` column as text.
    pub select_jsonb: &'static str,
    pub json_equals: &'static str,
    pub json_at: &'static str,
    pub json_kind: &'static str,
    pub json_text: &'static str,
    pub json_integer: &'static str,
    pub json_float: &'static str,
    pub json_bool: &'static str,
}

/// Goes through a template: `emit` gets each run of SQL with the letter of the slot after it.
#[inline]
pub fn fill(template: &str, mut emit: impl FnMut(&str, Option<char>) -> QueryResult<()>) -> QueryResult<()> {
    let mut rest = template;
    while let Some((sql, after)) = rest.split_once('@') {
        let mut letters = after.chars();
        emit(sql, letters.next())?;
        rest = letters.as_str();
    }
    emit(rest, None)
}

/// Impls that would overlap one of Diesel's if the backend were a parameter.
macro_rules! backend {
    ($backend:ty) => {
        impl crate::Backend for $backend {}

        impl<R, ST> diesel::deserialize::FromStaticSqlRow<(ST,), $backend> for crate::record::Loaded<R>
        where
            R: crate::RecordOn<$backend>,
            R::Members: crate::mapping::Members<Sql = ST>,
        {
            #[inline]
            fn build_from_row<'a>(
                row: &impl diesel::row::Row<'a, $backend>,
            ) -> diesel::deserialize::Result<Self> {
                Self::read(row)
            }
        }
    };
}
use backend;
