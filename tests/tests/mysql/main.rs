//! The storage suite through Diesel's MySQL backend, against a MariaDB server.

#[path = "../mariadb/native_types.rs"]
mod native_types;
#[path = "../../schemas/mariadb.rs"]
#[rustfmt::skip]
mod schema;
#[path = "../mariadb/set_ups.rs"]
mod set_ups;
#[path = "../storage/mod.rs"]
mod storage;

type Conn = diesel::MysqlConnection;
const DIALECT: vo_diesel::Dialect = vo_diesel::Dialect::Mysql;
const TABLES: &str = include_str!("../../schemas/mariadb.sql");
const CONFLICT_ON_SHOP_ID: diesel::dsl::DuplicatedKeys = diesel::dsl::DuplicatedKeys;
