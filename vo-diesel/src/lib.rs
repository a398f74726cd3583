//! Stores value objects with Diesel.
//!
//! A value object does not know how it is stored. A [`Record`](derive@Record) chooses, field by
//! field, among one column, a composite of columns, a separate deduplicated table and JSON. Every
//! load passes the value's rules.
//!
//! ```
//! use vo_core::value_object;
//! use vo_diesel::prelude::*;
//!
//! #[value_object]
//! pub struct Size {
//!     #[value(validate(range(1..)))]
//!     width: u32,
//!     #[value(validate(range(1..)))]
//!     height: u32,
//! }
//!
//! diesel::table! {
//!     poster (id) { id -> Integer, size_width -> Integer, size_height -> Integer }
//! }
//!
//! #[derive(Record, Debug)]
//! #[record(table = poster)]
//! pub struct Poster {
//!     id: Option<i32>,
//!     #[record(composite(width, height))]
//!     size: Size,
//! }
//!
//! # use diesel::connection::SimpleConnection;
//! let conn = &mut SqliteConnection::establish(":memory:")?;
//! conn.batch_execute(&Poster::create_table_sql(Dialect::Sqlite)?)?;
//!
//! let size = Size::try_new(50, 70)?;
//! let id = Poster { id: None, size: size.clone() }.insert(conn)?;
//! let found: Poster = Poster::query().filter(Poster::size().eq(&size)).first(conn)?;
//! assert_eq!((found.id, found.size), (Some(id), size));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! `sqlite`, `postgres`, `mariadb` and `mysql` add a backend. `async` adds an `…_async` twin, on
//! diesel-async, of each call that takes a connection, but for `copy_all`.

// With no backend there is nothing to run statements on.
#![cfg_attr(
    not(any(feature = "sqlite", feature = "postgres", feature = "mariadb", feature = "mysql")),
    allow(dead_code, unused_imports, unused_macros)
)]

mod api;
pub mod audit;
mod backend;
mod ddl;
mod dialect;
mod error;
mod mapping;
mod query;
mod record;
mod run;
mod schema;
mod strategy;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use api::{Fetch, HasKey, Record, RecordOn, ValueList, ValueTable, ValueTableOn};
pub use backend::Backend;
pub use ddl::SchemaError;
pub use dialect::Dialect;
pub use error::{ColumnViolation, ValueError, is_stale};
pub use query::{Field, JsonExpressionMethods, ListField, Operand};
pub use record::Row;
pub use schema::{Mismatch, SchemaReport};
pub use strategy::converted::{AsText, Convert};
#[doc = include_str!("api/record.md")]
pub use vo_derive::Record;
#[doc = include_str!("api/value_list.md")]
pub use vo_derive::ValueList;
#[doc = include_str!("api/value_table.md")]
pub use vo_derive::ValueTable;

/// Diesel's prelude, and this crate's derives and traits.
pub mod prelude {
    #[doc(no_inline)]
    pub use diesel::prelude::*;

    #[doc(no_inline)]
    pub use crate::{Dialect, Fetch, JsonExpressionMethods, Record, ValueList, ValueTable};
    // Keeps the trait's methods in scope where another glob, such as `diesel::sql_types::*`, has a `Record`.
    #[doc(hidden)]
    pub use crate::api::Record as _;
}
