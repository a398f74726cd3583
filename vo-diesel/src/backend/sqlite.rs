use diesel::query_builder::AstPass;
use diesel::serialize::{self, IsNull, Output};
use diesel::sql_types::{BigInt, Binary, Double, Json, Jsonb, Nullable};
use diesel::sqlite::{Sqlite, SqliteType, SqliteValue};
use diesel::{QueryResult, deserialize};
use vo_core::__private::sql::{Storage, is, refusal};

use super::{Flavour, Syntax, backend};
use crate::Dialect;
use crate::run::Argument;

backend!(Sqlite);

impl Flavour for Sqlite {
    const SYNTAX: &'static Syntax = &Syntax {
        dialect: Dialect::Sqlite,
        max_binds: 32_766,
        max_bytes: None,
        // A statement with several rows journals each page that it touches, so small batches cost more.
        insert_rows: 1000,
        // In-process, one prepared look-up after another is as fast as a list, and sure of its index.
        lookup_rows: 1,
        row_list: "VALUES ",
        returning: true,
        insert: "INSERT",
        strict_update: "UPDATE OR ABORT",

        lock_for_writing: Some("DELETE FROM @t WHERE 0"),
        tolerant_insert: ("INSERT", " ON CONFLICT DO NOTHING"),
        share_lock: "",
        locks_gaps: false,
        update_lock: "",
        lock_if_free: "",
        never_wait: "",
        referrers: "SELECT NULL, t.name, k.\"from\", k.\"to\" FROM sqlite_master t, pragma_foreign_key_list(t.name) k \
            WHERE t.type = 'table' AND k.\"table\" = @n COLLATE NOCASE",

        key_as_text: ("CASE typeof(@c) WHEN 'blob' THEN hex(@c) ELSE CAST(@c AS TEXT) END", "hex(@c)"),
        // A blob that is not JSONB is selected as it is, to be refused by name rather than stop the query.
        select_jsonb: "CASE WHEN json_valid(@c, 9) THEN json(@c) ELSE @c END",
        // Two documents are equal if they have the same nodes. 1 and 1.0 are the same number.
        json_equals: "CASE WHEN json_valid(@c) THEN NOT EXISTS (SELECT 1 FROM (\
            SELECT fullkey, type, atom FROM json_tree(@c) UNION ALL SELECT fullkey, type, atom FROM json_tree(@p)\
            ) GROUP BY fullkey, replace(type, 'real', 'integer'), atom HAVING count(*) <> 2) ELSE 0 END",
        json_at: "json_extract(@c, @p)",
        // `json_type` fails on what is not JSON, and one such row must not stop a query.
        json_kind: "CASE WHEN typeof(@c) = 'blob' OR json_valid(@c) THEN json_type(@c, @p) END",
        json_text: "CASE WHEN @k = 'text' THEN @v END",
        json_integer: "CASE WHEN @k = 'integer' AND typeof(@v) = 'integer' THEN @v END",
        json_float: "CASE WHEN @k IN ('integer', 'real') THEN CAST(@v AS REAL) END",
        json_bool: "CASE WHEN @k IN ('true', 'false') THEN @v END",
    };

    #[inline]
    fn read_json<ST: 'static, T>(
        mut raw: SqliteValue<'_, '_, '_>,
        read: impl FnOnce(&str) -> T,
    ) -> deserialize::Result<T> {
        // A column declared `JSON` has numeric affinity: it keeps a lone number as a number.
        match raw.value_type() {
            Some(SqliteType::Long) => Ok(read(&raw.read_long().to_string())),
            Some(SqliteType::Double) => Ok(read(&format!("{:?}", raw.read_double()))),
            _ => Self::read_text(raw, read),
        }
    }

    #[inline]
    fn write_json<'b, ST: 'static>(text: &'b str, out: &mut Output<'b, '_, Self>) -> serialize::Result {
        if is::<ST, Jsonb>() {
            return Self::write_bytes(text.as_bytes(), out);
        }
        let is_integer = text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
        if is::<ST, Json>() && is_integer && text.parse::<i64>().is_err() {
            return Err(refusal(
                "precision",
                "is a lone number that a JSON column of SQLite would round; use a text column",
            ));
        }
        Self::write_text(text.into(), out)
    }

    #[inline]
    fn push_json<'b, ST: 'static>(
        number: &'b Option<f64>,
        mut out: AstPass<'_, 'b, Self>,
        placeholder: impl FnOnce(AstPass<'_, 'b, Self>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        if is::<ST, Jsonb>() {
            out.push_sql("jsonb(CAST(");
            placeholder(out.reborrow())?;
            out.push_sql(" AS TEXT))");
        } else if is::<ST, Json>() {
            // SQLite's own conversion from text is not always exact to the last bit.
            out.push_sql("coalesce(");
            out.push_bind_param::<Nullable<Double>, _>(number)?;
            out.push_sql(", ");
            placeholder(out.reborrow())?;
            out.push_sql(")");
        } else {
            placeholder(out)?;
        }
        Ok(())
    }

    fn read_bytes<T>(mut raw: SqliteValue<'_, '_, '_>, read: impl FnOnce(&[u8]) -> T) -> T {
        read(raw.read_blob())
    }

    fn write_bytes<'b>(bytes: &'b [u8], out: &mut Output<'b, '_, Self>) -> serialize::Result {
        out.set_value(bytes);
        Ok(IsNull::No)
    }

    fn snapshot<ST: 'static>(mut raw: SqliteValue<'_, '_, '_>) -> Box<dyn Argument<Self>> {
        Box::new(match raw.value_type() {
            Some(SqliteType::Long) => Stored::Integer(raw.read_long()),
            Some(SqliteType::Double) => Stored::Real(raw.read_double()),
            Some(SqliteType::Text) => Stored::Text(raw.read_blob().to_vec()),
            _ => Stored::Blob(raw.read_blob().to_vec()),
        })
    }
}

enum Stored {
    Integer(i64),
    Real(f64),
    /// As bytes, since it may not be UTF-8.
    Text(Vec<u8>),
    Blob(Vec<u8>),
}

impl Argument<Sqlite> for Stored {
    fn push<'b>(&'b self, mut out: AstPass<'_, 'b, Sqlite>) -> QueryResult<()> {
        match self {
            Self::Integer(integer) => out.push_bind_param::<BigInt, _>(integer),
            Self::Real(real) => out.push_bind_param::<Double, _>(real),
            Self::Blob(bytes) => out.push_bind_param::<Binary, _>(bytes),
            Self::Text(bytes) => {
                out.push_sql("CAST(");
                out.push_bind_param::<Binary, _>(bytes)?;
                out.push_sql(" AS TEXT)");
                Ok(())
            }
        }
    }
}
