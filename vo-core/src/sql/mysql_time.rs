//! Dates and times on MariaDB, which takes a parameter past its type's range for NULL, for a zero date
//! or for another year. Strict mode does not help: the parameter is changed before any column sees it.

use diesel::backend::Backend;
use diesel::deserialize::{self, FromSql};
use diesel::mysql_like::data_types::MysqlTime;
use diesel::mysql_like::{MysqlType, MysqlValue};
use diesel::sql_types::{Date, Datetime, Time, Timestamp};

use super::backend::{is, refusal};

#[inline]
pub fn is_temporal<ST: 'static>() -> bool {
    is::<ST, Date>() || is::<ST, Time>() || is::<ST, Timestamp>() || is::<ST, Datetime>()
}

/// Refuses the parameter with these bytes, unless it will arrive as it is.
pub fn check<ST: 'static, DB>(bytes: &[u8]) -> deserialize::Result<()>
where
    DB: for<'v> Backend<RawValue<'v> = MysqlValue<'v>>,
    MysqlTime: FromSql<Time, DB>,
{
    if bytes.is_empty() {
        return Ok(());
    }
    let time = MysqlTime::from_sql(MysqlValue::new(bytes, MysqlType::Time))?;
    let moment = (time.year, time.month, time.day, time.hour, time.minute, time.second);
    let is_timestamp = ((1970, 1, 1, 0, 0, 0)..=(2038, 1, 19, 3, 14, 7)).contains(&moment);
    let complaint = if time.second > 59 || time.second_part > 999_999 {
        "must not be a leap second, which the database cannot store"
    } else if is::<ST, Timestamp>() && !is_timestamp && moment != Default::default() {
        "must be between 1970-01-01 and 2038-01-19 to fit a TIMESTAMP; use a DATETIME column, as `Datetime`"
    } else if time.year > 9999 {
        "must be in the year 9999 or before"
    } else if is::<ST, Time>() && time.hour > 838 {
        "must be less than 839 hours"
    } else {
        return Ok(());
    };
    Err(refusal("range", complaint))
}
