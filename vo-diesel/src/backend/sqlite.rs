use diesel::query_builder::AstPass;
use diesel::serialize::{self, IsNull, Output};
use diesel::sql_types::{BigInt, Binary, Double, Json, Jsonb, Nullable};
use diesel::sqlite::{Sqlite, SqliteType, SqliteValue};
use diesel::{QueryResult, deserialize};
use vo_core::__private::sql::{RawValues, is, refusal};

use super::argument::Argument;
use super::syntax::{Catalogue, Decimals, JsonSyntax, Limits, Locking, Writing};
use super::{Backend, BackendSql, Duplicates, Syntax, Template};
use crate::dialect::Dialect;

const SYNTAX: Syntax = Syntax {
    dialect: Dialect::Sqlite,
    limits: Limits {
        binds: 32_766,
        // A statement with several rows journals each page that it touches, so small batches cost more.
        insert_rows: 1000,
        // In-process, one prepared look-up after another is as fast as a list, and sure of its index.
        lookup_rows: 1,
        bytes: None,
    },
    writing: Writing {
        returning: true,
        insert: "INSERT",
        update: "UPDATE",
        update_or_fail: "UPDATE OR ABORT",
        duplicates: Duplicates::Clause(" ON CONFLICT DO NOTHING"),
        insert_or_fail: "INSERT OR ABORT",
        raise: Template("json_extract('{}', '{value}' || substr(quote({column}), 1, 0))"),
        holds: Some(Template("{column} IS {value} COLLATE BINARY")),
    },
    locking: Locking {
        before_writing: Some(Template("DELETE FROM {table} WHERE 0")),
        against_new_keys: None,
        share: "",
        update: Template(""),
        if_free: "",
        never_wait: "",
        locks_gaps: false,
        snapshot_checks: None,
        one_state: [None, None],
    },
    catalogue: Catalogue {
        // A name with no schema means the first such table: in `temp`, `main`, or an attached database.
        // A key refers to a table of its own schema; where there is none, this one may be meant.
        referrers: Template(
            "WITH home AS (SELECT t.schema FROM pragma_table_list({name}) t JOIN pragma_database_list d ON d.name = t.schema \
                WHERE {schema} = '' OR t.schema = {schema} COLLATE NOCASE ORDER BY d.name <> 'temp', d.seq LIMIT 1) \
            SELECT t.schema, t.name, k.\"from\", \
                coalesce(k.\"to\", (SELECT name FROM pragma_table_info({name}, home.schema) WHERE pk = k.seq + 1)) \
            FROM home, pragma_table_list t, pragma_foreign_key_list(t.name, t.schema) k \
            WHERE t.type = 'table' AND k.\"table\" = {name} COLLATE NOCASE \
                AND (t.schema = home.schema OR t.schema NOT IN (SELECT schema FROM pragma_table_list({name})))",
        ),
        grants_to_prune: Template(""),
        may_lock: None,
        keeps_history: None,
        definition: None,
        copyable: None,
        primary_key: None,
    },
    json: JsonSyntax {
        // A blob that is not JSONB is selected as it is, to be refused by name rather than stop the query.
        select_jsonb: Template("CASE WHEN json_valid({column}, 9) THEN json({column}) ELSE {column} END"),
        // Two documents are equal if they have the same nodes. 1 and 1.0 are the same number. A node has
        // an integer past 64 bits as a float, so its digits are compared too.
        equals: Template(
            "CASE WHEN json_valid({column}) THEN NOT EXISTS (SELECT 1 FROM (\
                SELECT fullkey, type, atom FROM json_tree({column}) UNION ALL SELECT fullkey, type, atom FROM json_tree({value})\
            ) GROUP BY fullkey, replace(type, 'real', 'integer'), atom HAVING count(*) <> 2 \
            OR (min(type) = 'integer' AND typeof(atom) = 'real' AND max(type) = 'integer' \
                AND {column} -> fullkey IS NOT {value} -> fullkey)) ELSE 0 END",
        ),
        found: Template("json_extract({column}, {path})"),
        // `json_type` fails on what is not JSON, and one such row must not stop a query.
        kind: Template(
            "CASE WHEN typeof({column}) = 'blob' OR json_valid({column}) THEN json_type({column}, {path}) END",
        ),
        is_array: None,
        matches_keys_literally: false,
        text: Template("CASE WHEN {kind} = 'text' THEN {found} END"),
        integer: Template("CASE WHEN {kind} = 'integer' AND typeof({found}) = 'integer' THEN {found} END"),
        float: Template("CASE WHEN {kind} IN ('integer', 'real') THEN CAST({found} AS REAL) END"),
        boolean: Template("CASE WHEN {kind} IN ('true', 'false') THEN {found} END"),
    },
    decimals: Decimals {
        limits: None,
        exact: Template("CAST({column} AS NUMERIC)"),
        text_is_exact: None,
        exact_single: None,
        // `quote` prints as many digits as tell a float from its neighbours.
        terms: Some(Template("group_concat(CASE WHEN {column} IS NOT NULL THEN quote({column}) END, ';')")),
    },
    as_text: Template("CAST({column} AS TEXT)"),
    key_as_text: Template(
        "CASE typeof({column}) WHEN 'blob' THEN hex({column}) ELSE CAST({column} AS TEXT) END",
    ),
    binary_key_as_text: Template("hex({column})"),
    row_list: "VALUES ",
    pads_text: false,
    denied: None,
};

impl Backend for Sqlite {}

impl BackendSql for Sqlite {
    const SYNTAX: &'static Syntax = &SYNTAX;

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
        out: &mut AstPass<'_, 'b, Self>,
        placeholder: impl FnOnce(&mut AstPass<'_, 'b, Self>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        if is::<ST, Jsonb>() {
            out.push_sql("jsonb(CAST(");
            placeholder(out)?;
            out.push_sql(" AS TEXT))");
        } else if is::<ST, Json>() {
            // SQLite's own conversion from text is not always exact to the last bit.
            out.push_sql("coalesce(");
            out.push_bind_param::<Nullable<Double>, _>(number)?;
            out.push_sql(", ");
            placeholder(out)?;
            out.push_sql(")");
        } else {
            placeholder(out)?;
        }
        Ok(())
    }

    fn read_decimal(mut raw: SqliteValue<'_, '_, '_>) -> deserialize::Result<String> {
        match raw.value_type() {
            Some(SqliteType::Long) => Ok(raw.read_long().to_string()),
            // A float prints as the shortest decimal that gives it, which is the one that was written.
            Some(SqliteType::Double) => Ok(raw.read_double().to_string()),
            _ => Self::read_text(raw, str::to_owned),
        }
    }

    #[inline]
    #[allow(clippy::cast_possible_truncation, reason = "the number is whole and small")]
    fn read_scaled(raw: &mut SqliteValue<'_, '_, '_>, decimals: u32) -> Option<i64> {
        let factor = 10_i32.checked_pow(decimals)?;
        match raw.value_type()? {
            SqliteType::Long => raw.read_long().checked_mul(factor.into()),
            SqliteType::Double => {
                // Of at most 15 digits, only one decimal gives each float.
                let (float, factor) = (raw.read_double(), f64::from(factor));
                let scaled = (float * factor).round();
                (scaled.abs() < 1e15 && scaled / factor == float).then_some(scaled as i64)
            }
            _ => None,
        }
    }

    fn read_bytes<T>(mut raw: SqliteValue<'_, '_, '_>, read: impl FnOnce(&[u8]) -> T) -> T {
        read(raw.read_blob())
    }

    fn write_bytes<'b>(bytes: &'b [u8], out: &mut Output<'b, '_, Self>) -> serialize::Result {
        out.set_value(bytes);
        Ok(IsNull::No)
    }

    fn snapshot(mut raw: SqliteValue<'_, '_, '_>) -> Box<dyn Argument<Self>> {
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
    /// As bytes in the database's encoding, since it may not be valid there.
    Text(Vec<u8>),
    Blob(Vec<u8>),
}

impl Argument<Sqlite> for Stored {
    fn push<'b>(&'b self, out: &mut AstPass<'_, 'b, Sqlite>) -> QueryResult<()> {
        match self {
            Self::Integer(integer) => out.push_bind_param::<BigInt, _>(integer),
            Self::Real(real) => out.push_bind_param::<Double, _>(real),
            Self::Blob(bytes) => out.push_bind_param::<Binary, _>(bytes),
            Self::Text(bytes) => {
                // A bare cast would have an affinity, and turn the numbers that it meets into text.
                out.push_sql("+CAST(");
                out.push_bind_param::<Binary, _>(bytes)?;
                out.push_sql(" AS TEXT)");
                Ok(())
            }
        }
    }
}
