//! A JSON column, read and written by hand.

use std::fmt::Debug;

use diesel::deserialize::{self, FromSql, FromSqlRow};
use diesel::expression::AsExpression;
use diesel::serialize::{self, Output, ToSql};
use diesel::sql_types::Text;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::super::{Db, JsonColumn, Raw, read_text, write_json};

/// Parsed straight from the driver's buffer. `Document<Value>` does what Diesel's own impl does.
#[derive(Debug, FromSqlRow, AsExpression)]
#[diesel(sql_type = JsonColumn)]
pub struct Document<T>(pub T);

impl<T: DeserializeOwned> FromSql<JsonColumn, Db> for Document<T> {
    fn from_sql(mut raw: Raw<'_>) -> deserialize::Result<Self> {
        Ok(Self(serde_json::from_str(read_text(&mut raw)?)?))
    }
}

impl<T: Serialize + Debug> ToSql<JsonColumn, Db> for Document<T> {
    fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, Db>) -> serialize::Result {
        write_json(&self.0, out)
    }
}

#[derive(FromSqlRow)]
pub struct Unparsed(pub String);

impl FromSql<JsonColumn, Db> for Unparsed {
    fn from_sql(raw: Raw<'_>) -> deserialize::Result<Self> {
        <String as FromSql<Text, Db>>::from_sql(raw).map(Self)
    }
}
