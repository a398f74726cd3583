//! The storage suite on MariaDB.

#[path = "../storage/asynchronous.rs"]
mod asynchronous;
mod live_schema;
mod native_types;
#[path = "../../schemas/mariadb.rs"]
#[rustfmt::skip]
mod schema;
mod set_ups;
#[path = "../storage/mod.rs"]
mod storage;

type Conn = diesel::MariadbConnection;
type AsyncConn = diesel_async::AsyncMariadbConnection;
const DIALECT: vo_diesel::Dialect = vo_diesel::Dialect::Mariadb;
const TABLES: &str = include_str!("../../schemas/mariadb.sql");
const CONFLICT_ON_SHOP_ID: diesel::dsl::DuplicatedKeys = diesel::dsl::DuplicatedKeys;
