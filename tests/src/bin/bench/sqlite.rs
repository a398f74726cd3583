//! What the storage cases need to know of SQLite.

macro_rules! insert_or_skip {
    ($table:expr, $values:expr) => {
        diesel::insert_into($table).values($values).on_conflict_do_nothing()
    };
}

#[path = "storage/mod.rs"]
pub mod storage;

use diesel::deserialize;
use diesel::serialize::{self, IsNull, Output};
use serde::Serialize;

pub const NAME: &str = "SQLite";
const HAS_ROUND_TRIPS: bool = false;

type Conn = diesel::SqliteConnection;
type Db = diesel::sqlite::Sqlite;
type Raw<'a> = <Db as diesel::backend::Backend>::RawValue<'a>;
type RowByRow = diesel::connection::DefaultLoadingMode;
type JsonColumn = diesel::sql_types::Text;

const KEY_TYPE: &str = "INTEGER";
const TEXT_TYPE: &str = "TEXT";
const JSON_TYPE: &str = "TEXT";
const EMPTY_TABLES: &str =
    "DELETE FROM shop; DELETE FROM location; DELETE FROM account; PRAGMA wal_checkpoint(TRUNCATE)";
/// No `ANALYZE`: with its samples, the bundled SQLite plans a statement again for each new value.
const SETTLE: &str = "PRAGMA wal_checkpoint(TRUNCATE)";

const EXPLAIN: &str = "EXPLAIN QUERY PLAN ";
const PLAN_COLUMN: &str = "detail";
const BY_INDEX: &[&str] = &["index"];
const FULL_SCAN: &str = "SCAN";

fn read_text<'r>(raw: &'r mut Raw<'_>) -> deserialize::Result<&'r str> {
    Ok(raw.read_text())
}

fn write_json(value: &impl Serialize, out: &mut Output<'_, '_, Db>) -> serialize::Result {
    out.set_value(serde_json::to_string(value)?);
    Ok(IsNull::No)
}
