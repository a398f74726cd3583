//! What the storage cases need to know of PostgreSQL.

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

pub const NAME: &str = "PostgreSQL";
const HAS_ROUND_TRIPS: bool = true;

type Conn = diesel::PgConnection;
type Db = diesel::pg::Pg;
type Raw<'a> = diesel::pg::PgValue<'a>;
type RowByRow = diesel::pg::PgRowByRowLoadingMode;
type JsonColumn = diesel::sql_types::Json;

const KEY_TYPE: &str = "SERIAL";
const TEXT_TYPE: &str = "TEXT";
const JSON_TYPE: &str = "JSON";
const EMPTY_TABLES: &str = "TRUNCATE shop, location, account RESTART IDENTITY";
const SETTLE: &str = "VACUUM ANALYZE {tables}";

const EXPLAIN: &str = "EXPLAIN ";
const PLAN_COLUMN: &str = "QUERY PLAN";
const BY_INDEX: &[&str] = &["index"];
const FULL_SCAN: &str = "Seq Scan";

fn read_text<'r>(raw: &'r mut Raw<'_>) -> deserialize::Result<&'r str> {
    Ok(str::from_utf8(raw.as_bytes())?)
}

fn write_json(value: &impl Serialize, out: &mut Output<'_, '_, Db>) -> serialize::Result {
    serde_json::to_writer(out, value)?;
    Ok(IsNull::No)
}
