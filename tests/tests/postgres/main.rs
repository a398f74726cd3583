//! The storage suite on PostgreSQL.

#[path = "../storage/asynchronous.rs"]
mod asynchronous;
mod copy;
mod live_schema;
mod multi;
mod native_types;
#[path = "../../schemas/postgres.rs"]
#[rustfmt::skip]
mod schema;
mod set_ups;
#[path = "../storage/mod.rs"]
mod storage;

type Conn = diesel::PgConnection;
type AsyncConn = diesel_async::AsyncPgConnection;
const DIALECT: vo_diesel::Dialect = vo_diesel::Dialect::Postgres;
const TABLES: &str = include_str!("../../schemas/postgres.sql");
const CONFLICT_ON_SHOP_ID: schema::shop::id = schema::shop::id;
