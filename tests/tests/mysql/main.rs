//! Diesel's MySQL backend, against a MariaDB server.
//!
//! It shares MariaDB's code except for having no `RETURNING`, interning row by row and naming a collation. So only the
//! parts of the storage suite that meet those are compiled again.

#[path = "../mariadb/native_types.rs"]
mod native_types;
#[path = "../../schemas/mariadb.rs"]
#[rustfmt::skip]
mod schema;

#[path = "../storage"]
#[allow(dead_code, reason = "some helpers are for the other parts")]
mod storage {
    mod list_items;
    pub mod model;
    mod races;
    mod records;
    mod separate;
    mod support;

    pub use support::*;
}

type Conn = diesel::MysqlConnection;
const DIALECT: vo_diesel::Dialect = vo_diesel::Dialect::Mysql;
const TABLES: &str = include_str!("../../schemas/mariadb.sql");
const CONFLICT_ON_SHOP_ID: diesel::dsl::DuplicatedKeys = diesel::dsl::DuplicatedKeys;
