use std::any::Any;
use std::io::Write;

use diesel::pg::{Pg, PgMetadataLookup, PgTypeMetadata, PgValue};
use diesel::query_builder::{QueryFragment, QueryId};
use diesel::serialize::{self, IsNull, Output};
use diesel::sql_types::{HasSqlType, Jsonb, Text};
use diesel::{QueryResult, deserialize};
use vo_core::__private::sql::{Codec, RawValues, TextCodec, is, refusal};

use super::argument::{Argument, RawBytes};
use super::syntax::{ByteLimit, Catalogue, Decimals, JsonSyntax, Limits, Locking, Writing};
use super::{Backend, BackendSql, Copying, Duplicates, RowReader, Syntax, Template, libpq, postgres_numeric};
use crate::dialect::Dialect;

const NUMERIC: u32 = 1700;
/// The byte that stands before the text of a `jsonb` on the wire.
const JSONB_FORMAT: char = '\u{1}';

/// A number that follows from the `oid` and the `modifier` of a column's type, through any domains.
macro_rules! of_column_type {
    ($number:literal) => {
        Template(concat!(
            "(WITH RECURSIVE base (oid, modifier) AS (SELECT atttypid, atttypmod FROM pg_catalog.pg_attribute \
                WHERE attrelid = to_regclass({table}) AND attname = {name}::name \
                UNION ALL SELECT typbasetype, typtypmod FROM base JOIN pg_catalog.pg_type USING (oid) WHERE typtype = 'd') \
            SELECT min(",
            $number,
            ") FROM base)"
        ))
    };
}

const SYNTAX: Syntax = Syntax {
    dialect: Dialect::Postgres,
    limits: Limits {
        // The protocol allows 65,535, but tokio-postgres counts in an `i16`.
        binds: 32_767,
        insert_rows: 500,
        lookup_rows: 1000,
        // A message may have 1 GiB, and the client copies it twice.
        bytes: Some(ByteLimit { safe: 32 << 20, ask: "SELECT 1073741822" }),
    },
    writing: Writing {
        returning: true,
        insert: "INSERT",
        update: "UPDATE",
        update_or_fail: "UPDATE",
        duplicates: Duplicates::Clause(" ON CONFLICT DO NOTHING"),
        insert_or_fail: "INSERT",
        raise: Template("concat('{value}', left({column}::text, 0))::integer"),
        // Not every type has `=`. As text, a `CHAR(n)` has no padding.
        holds: Some(Template(
            "(to_jsonb({column}) IS NOT DISTINCT FROM to_jsonb({value}) OR {column}::text COLLATE \"C\" = {value}::text)",
        )),
    },
    locking: Locking {
        before_writing: None,
        against_new_keys: Some(Template("LOCK TABLE {table} IN ROW EXCLUSIVE MODE")),
        share: " FOR KEY SHARE",
        update: Template(" FOR NO KEY UPDATE OF {name}"),
        if_free: " FOR UPDATE SKIP LOCKED",
        never_wait: "",
        locks_gaps: false,
        snapshot_checks: None,
        one_state: [None, Some("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")],
    },
    catalogue: Catalogue {
        // A `DELETE` reaches the tables that inherit from this one. A referring partition is read
        // through its parent, whose key it has a copy of.
        referrers: Template(
            "WITH RECURSIVE family (oid) AS (SELECT to_regclass({table})::oid \
                UNION SELECT inhrelid FROM pg_catalog.pg_inherits JOIN family ON inhparent = family.oid) \
            SELECT DISTINCT n.nspname::text, t.relname::text, own.attname::text, target.attname::text, \
                CASE WHEN row_security_active(t.oid) THEN 'filtered' END \
            FROM pg_catalog.pg_constraint k CROSS JOIN unnest(k.conkey, k.confkey) AS pair (own, target) \
            JOIN pg_catalog.pg_class t ON t.oid = k.conrelid JOIN pg_catalog.pg_namespace n ON n.oid = t.relnamespace \
            JOIN pg_catalog.pg_attribute own ON own.attrelid = k.conrelid AND own.attnum = pair.own \
            JOIN pg_catalog.pg_attribute target ON target.attrelid = k.confrelid AND target.attnum = pair.target \
            WHERE k.contype = 'f' AND k.confrelid IN (SELECT oid FROM family) AND NOT EXISTS (\
                SELECT FROM pg_catalog.pg_constraint parent WHERE parent.oid = k.conparentid AND parent.conrelid <> k.conrelid)",
        ),
        grants_to_prune: Template(
            "SELECT, DELETE and, to lock rows, UPDATE of any one column on {table}, and SELECT on each table that refers to it",
        ),
        may_lock: Some(Template(
            "SELECT 1 WHERE has_any_column_privilege({table}, 'UPDATE') AND NOT row_security_active({table})",
        )),
        keeps_history: None,
        definition: None,
        // `COPY` passes over rules and `GENERATED ALWAYS`, and refuses views and row security. An array or a
        // record of a custom type has that type's id among its bytes.
        copyable: Some(Template(
            "WITH RECURSIVE base (name, oid) AS (SELECT attname::text, atttypid \
                FROM pg_catalog.pg_attribute JOIN pg_catalog.pg_class c ON c.oid = attrelid \
                WHERE attrelid = to_regclass({table}) AND attnum > 0 AND attidentity <> 'a' \
                    AND relkind IN ('r', 'p') AND NOT relhasrules AND NOT row_security_active(attrelid) \
                UNION ALL SELECT name, typbasetype FROM base JOIN pg_catalog.pg_type USING (oid) WHERE typtype = 'd') \
            SELECT name, oid::text FROM base JOIN pg_catalog.pg_type USING (oid) \
            WHERE typtype = 'e' OR (typtype <> 'd' AND (oid < 10000 OR (typtype = 'b' AND typcategory <> 'A')))",
        )),
        primary_key: Some(Template(
            "SELECT conname::text FROM pg_catalog.pg_constraint WHERE contype = 'p' AND conrelid = to_regclass({table})",
        )),
    },
    json: JsonSyntax {
        select_jsonb: Template("{column}"),
        equals: Template("{column}::jsonb = {value}::jsonb"),
        found: Template("jsonb_path_query_first({column}::jsonb, {path}, '{}', true)"),
        kind: Template("jsonb_typeof({found})"),
        is_array: None,
        matches_keys_literally: false,
        text: Template("CASE WHEN {kind} = 'string' THEN {found} #>> '{}' END"),
        integer: Template(
            "CASE WHEN {found}::text ~ '^-?[0-9]+$' THEN CASE WHEN {found}::numeric \
            BETWEEN -9223372036854775808 AND 9223372036854775807 THEN {found}::bigint END END",
        ),
        // The cast fails on a number past a float's range, and one such row must not stop a query.
        float: Template(
            "CASE WHEN {kind} = 'number' THEN CASE WHEN abs({found}::numeric) < 2.5e-324 THEN 0 \
            WHEN abs({found}::numeric) <= 1.7976931348623158e308 THEN {found}::double precision END END",
        ),
        boolean: Template("CASE WHEN {kind} = 'boolean' THEN {found}::boolean END"),
    },
    decimals: Decimals {
        limits: Some([
            // The modifier of a `numeric` ends in its scale, in 11 bits with a sign.
            of_column_type!(
                "CASE WHEN oid IN (20, 21, 23) THEN 0 \
                WHEN oid = 1700 AND modifier >= 4 THEN (((modifier - 4) & 2047) # 1024) - 1024 END"
            ),
            of_column_type!("CASE oid WHEN 700 THEN 6 WHEN 701 THEN 15 END"),
        ]),
        exact: Template("{column}::text::numeric"),
        text_is_exact: None,
        exact_single: None,
        terms: None,
    },
    as_text: Template("{column}::text"),
    // Named, or `ORDER BY` could mean this text rather than the key.
    key_as_text: Template("{column}::text AS key_text"),
    binary_key_as_text: Template("upper(encode({column}, 'hex'))"),
    row_list: "VALUES ",
    pads_text: true,
    denied: Some(*b"42501"),
};

/// The type of a parameter that the server gives the type of the column that it is compared with.
struct Inferred;

impl HasSqlType<Inferred> for Pg {
    fn metadata(_: &mut (dyn PgMetadataLookup + 'static)) -> PgTypeMetadata {
        PgTypeMetadata::new(0, 0)
    }
}

impl Backend for Pg {}

impl BackendSql for Pg {
    const SYNTAX: &'static Syntax = &SYNTAX;

    #[inline]
    fn read_json<ST: 'static, T>(raw: PgValue<'_>, read: impl FnOnce(&str) -> T) -> deserialize::Result<T> {
        // No JSON starts with that byte, so this is right whatever the `table!` calls the column.
        Self::read_text(raw, |text| read(text.strip_prefix(JSONB_FORMAT).unwrap_or(text)))
    }

    #[inline]
    fn write_json<'b, ST: 'static>(text: &'b str, out: &mut Output<'b, '_, Self>) -> serialize::Result {
        // `json` and `text` would take it, and then break every filter, which goes through `jsonb`.
        if has_nul(text) {
            return Err(refusal("nul", "must not contain the NUL character, which PostgreSQL cannot store"));
        }
        if is::<ST, Jsonb>() {
            out.write_all(&[JSONB_FORMAT as u8])?;
        }
        Self::write_bytes(text.as_bytes(), out)
    }

    fn read_decimal(raw: PgValue<'_>) -> deserialize::Result<String> {
        const REAL: u32 = 700;
        const DOUBLE: u32 = 701;
        const INTEGERS: [u32; 3] = [20, 21, 23];
        match raw.get_oid().get() {
            NUMERIC => postgres_numeric::digits(raw.as_bytes())
                .ok_or_else(|| refusal("type", "must be a finite number")),
            REAL => Ok(f32::from_be_bytes(raw.as_bytes().try_into()?).to_string()),
            DOUBLE => Ok(Self::read_float(raw)?.to_string()),
            oid if INTEGERS.contains(&oid) => Ok(Self::read_integer(raw)?.to_string()),
            _ => <TextCodec as Codec<String, Text, Self>>::read(raw),
        }
    }

    #[inline]
    fn read_scaled(raw: &mut PgValue<'_>, decimals: u32) -> Option<i64> {
        (raw.get_oid().get() == NUMERIC).then(|| postgres_numeric::scaled(raw.as_bytes(), decimals))?
    }

    fn write_decimal(digits: String, out: &mut Output<'_, '_, Self>) -> serialize::Result {
        out.write_all(&postgres_numeric::bytes(&digits)?)?;
        Ok(IsNull::No)
    }

    fn read_bytes<T>(raw: PgValue<'_>, read: impl FnOnce(&[u8]) -> T) -> T {
        read(raw.as_bytes())
    }

    #[inline]
    fn write_bytes<'b>(bytes: &'b [u8], out: &mut Output<'b, '_, Self>) -> serialize::Result {
        out.write_all(bytes)?;
        Ok(IsNull::No)
    }

    fn snapshot(raw: PgValue<'_>) -> Box<dyn Argument<Self>> {
        RawBytes::<Inferred>::boxed(raw.as_bytes())
    }

    fn is_direct(conn: &mut dyn Any) -> bool {
        libpq::is_libpq(conn)
    }

    fn stream(
        conn: &mut dyn Any,
        query: impl QueryFragment<Self> + QueryId,
        reader: &mut impl RowReader<Self>,
    ) -> QueryResult<()> {
        libpq::stream(conn, query, reader)
    }

    fn copy(conn: &mut dyn Any, copying: &Copying<'_, Self>) -> QueryResult<Option<usize>> {
        libpq::copy(conn, copying)
    }
}

/// Whether a `\u0000` is an escape, rather than an escaped backslash and five characters.
fn has_nul(json: &str) -> bool {
    let is_escape =
        |start: usize| json[..start].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 0;
    memchr::memchr(b'\\', json.as_bytes()).is_some()
        && json.match_indices("\\u0000").any(|(start, _)| is_escape(start))
}
