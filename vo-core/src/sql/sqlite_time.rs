//! Dates and times on SQLite, which are text in many spellings.
//!
//! Diesel reads any number, even `NaN`, as a Julian day, and drops the offset of a `Timestamp`.

use diesel::deserialize::{self, FromSql};
use diesel::serialize::ToSql;
use diesel::sql_types::{Date, Time, Timestamp, TimestamptzSqlite};
use diesel::sqlite::{Sqlite, SqliteType, SqliteValue};

use super::backend::{RawValues, is, wrong_type};
use super::canonical;

#[inline]
pub fn is_temporal<ST: 'static>() -> bool {
    is::<ST, Date>() || is::<ST, Time>() || is::<ST, Timestamp>() || is::<ST, TimestamptzSqlite>()
}

pub fn read<ST: 'static, T: FromSql<ST, Sqlite> + ToSql<ST, Sqlite>>(
    mut raw: SqliteValue<'_, '_, '_>,
) -> deserialize::Result<T> {
    let is_text = raw.value_type() == Some(SqliteType::Text);
    let text = raw.read_text();
    if !is_text || text.parse::<f64>().is_ok() {
        return Err(wrong_type("a date or a time as text", "a number or a blob"));
    }
    let offset = text.split_once(':').and_then(|(_, time)| time.split_once(['+', '-']));
    if !is::<ST, TimestamptzSqlite>()
        && offset.is_some_and(|(_, offset)| offset.contains(|c| c != '0' && c != ':'))
    {
        return Err(wrong_type("a time with no offset", "one with an offset"));
    }
    let stored = canonical::is_watched().then(|| text.to_owned());
    let value = T::from_sql(raw)?;
    if stored.is_some_and(|stored| Sqlite::encode(&value).is_ok_and(|written| written != stored.as_bytes())) {
        canonical::report_change();
    }
    Ok(value)
}
