//! The storage suite on MariaDB.

mod live_schema;
mod native_types;
#[path = "../../schemas/mariadb.rs"]
#[rustfmt::skip]
mod schema;
mod set_ups;
#[path = "../storage/mod.rs"]
mod storage;

type Conn = diesel::MariadbConnection;
const DIALECT: vo_diesel::Dialect = vo_diesel::Dialect::Mariadb;
const TABLES: &str = include_str!("../../schemas/mariadb.sql");
const CONFLICT_ON_SHOP_ID: diesel::dsl::DuplicatedKeys = diesel::dsl::DuplicatedKeys;
