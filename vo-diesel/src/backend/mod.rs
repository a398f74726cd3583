//! What differs between databases at run time, one file each.

mod argument;
mod each;
#[cfg(feature = "postgres")]
mod libpq;
#[cfg(any(feature = "mariadb", feature = "mysql"))]
mod mysql;
#[cfg(feature = "postgres")]
mod postgres;
#[cfg(feature = "postgres")]
mod postgres_copy;
#[cfg(feature = "postgres")]
mod postgres_numeric;
mod rows;
#[cfg(feature = "sqlite")]
mod sqlite;
mod syntax;
mod template;

use std::any::Any;

pub use argument::{Argument, IntegerArgument, TextArgument};
use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::{QueryResult, deserialize, serialize};
pub use each::for_each_backend;
pub use rows::{AnyRows, Copying, RowReader, TakeRow};
pub use syntax::{Duplicates, Setting, Syntax};
pub use template::{Slot, Template};
use vo_core::__private::sql::RawValues;

use crate::dialect::Dialect;

/// A Diesel backend that value objects can be stored on: each has a feature of this crate.
///
/// The trait is sealed. It serves as a bound in code that is generic over the database.
#[diagnostic::on_unimplemented(
    message = "`vo-diesel` was built without the backend `{Self}`",
    note = "turn on its feature: `sqlite`, `postgres`, `mariadb` or `mysql`"
)]
pub trait Backend: BackendSql {}

/// A backend's SQL, and how documents, decimals, bytes and keys go in and out of it. Each backend's file implements it;
/// every floor above asks it rather than know a database.
pub trait BackendSql: RawValues + Send + Sync {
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
        out: &mut AstPass<'_, 'b, Self>,
        placeholder: impl FnOnce(&mut AstPass<'_, 'b, Self>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        placeholder(out)
    }

    /// The digits of a number, such as `-1.98`, from a column of any type that can hold one.
    fn read_decimal(raw: Self::RawValue<'_>) -> deserialize::Result<String>;

    /// A number times ten to the power of `decimals`, where that is whole and quick to tell. Otherwise its digits decide.
    fn read_scaled(_raw: &mut Self::RawValue<'_>, _decimals: u32) -> Option<i64> {
        None
    }

    /// Writes digits such as those of `read_decimal` to a `Numeric` column that is no float.
    fn write_decimal(digits: String, out: &mut serialize::Output<'_, '_, Self>) -> serialize::Result {
        Self::write_text(digits.into(), out)
    }

    fn read_bytes<T>(raw: Self::RawValue<'_>, read: impl FnOnce(&[u8]) -> T) -> T;
    fn write_bytes<'b>(bytes: &'b [u8], out: &mut serialize::Output<'b, '_, Self>) -> serialize::Result;

    /// Whether `ORDER BY` and `>` disagree about values of this one's type.
    fn sorts_unlike_it_compares(_raw: Self::RawValue<'_>) -> bool {
        false
    }

    /// Keeps a value to be bound again: valid or not, and as the type that its column really has.
    fn snapshot(raw: Self::RawValue<'_>) -> Box<dyn Argument<Self>>;

    /// Whether this blocking connection can `stream` and `copy`.
    fn is_direct(_conn: &mut dyn Any) -> bool {
        false
    }

    /// Gives `reader` each row as it arrives, where the connection would otherwise wait for all of them.
    fn stream(
        _conn: &mut dyn Any,
        _query: impl QueryFragment<Self> + QueryId,
        _reader: &mut impl RowReader<Self>,
    ) -> QueryResult<()> {
        Err(diesel::result::Error::QueryBuilderError("this connection cannot stream".into()))
    }

    /// Returns how many rows it wrote; `None` if they must be inserted instead.
    fn copy(_conn: &mut dyn Any, _copying: &Copying<'_, Self>) -> QueryResult<Option<usize>> {
        Ok(None)
    }
}

impl Syntax {
    /// `None` if that backend's feature is off.
    pub fn of(dialect: Dialect) -> Option<&'static Self> {
        let enabled: &[&Self] = &[
            #[cfg(feature = "sqlite")]
            diesel::sqlite::Sqlite::SYNTAX,
            #[cfg(feature = "postgres")]
            diesel::pg::Pg::SYNTAX,
            #[cfg(feature = "mariadb")]
            diesel::mariadb::Mariadb::SYNTAX,
            #[cfg(feature = "mysql")]
            diesel::mysql::Mysql::SYNTAX,
        ];
        enabled.iter().copied().find(|syntax| syntax.dialect == dialect)
    }
}
