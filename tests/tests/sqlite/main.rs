//! The storage suite on SQLite.

mod attached;
mod dynamic_types;
mod hygiene;
#[path = "../../schemas/sqlite.rs"]
#[rustfmt::skip]
mod printed;
#[path = "../storage/mod.rs"]
mod storage;

type Conn = diesel::SqliteConnection;
const DIALECT: vo_diesel::Dialect = vo_diesel::Dialect::Sqlite;
const TABLES: &str = include_str!("../../schemas/sqlite.sql");
const CONFLICT_ON_SHOP_ID: schema::shop::id = schema::shop::id;

mod schema {
    pub use crate::printed::*;

    // `diesel print-schema` cannot read a table with a column declared JSON.
    diesel::table! {
        document (id) { id -> Integer, as_json -> Nullable<Json>, as_jsonb -> Nullable<Jsonb>, as_text -> Nullable<Text> }
    }
}
