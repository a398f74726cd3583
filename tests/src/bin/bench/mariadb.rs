//! What the storage cases need to know of MariaDB.

macro_rules! insert_or_skip {
    ($table:expr, $values:expr) => {
        diesel::insert_or_ignore_into($table).values($values)
    };
}

#[path = "storage/mod.rs"]
pub mod storage;

use diesel::deserialize;
use diesel::serialize::{self, IsNull, Output};
use serde::Serialize;

pub const NAME: &str = "MariaDB";
const HAS_ROUND_TRIPS: bool = true;

type Conn = diesel::MariadbConnection;
type Db = diesel::mariadb::Mariadb;
type Raw<'a> = <Db as diesel::backend::Backend>::RawValue<'a>;
type RowByRow = diesel::connection::DefaultLoadingMode;
type JsonColumn = diesel::sql_types::Text;

const KEY_TYPE: &str = "INTEGER AUTO_INCREMENT";
const TEXT_TYPE: &str = "VARCHAR(254)";
const JSON_TYPE: &str = "JSON";
const EMPTY_TABLES: &str = "SET foreign_key_checks = 0; TRUNCATE shop; TRUNCATE location; TRUNCATE account; SET foreign_key_checks = 1";
const SETTLE: &str = "ANALYZE TABLE {tables}";

const EXPLAIN: &str = "EXPLAIN ";
const PLAN_COLUMN: &str = "type";
const BY_INDEX: &[&str] = &["const", "ref"];
const FULL_SCAN: &str = "ALL";

fn read_text<'r>(raw: &'r mut Raw<'_>) -> deserialize::Result<&'r str> {
    Ok(str::from_utf8(raw.as_bytes())?)
}

fn write_json(value: &impl Serialize, out: &mut Output<'_, '_, Db>) -> serialize::Result {
    serde_json::to_writer(out, value)?;
    Ok(IsNull::No)
}
