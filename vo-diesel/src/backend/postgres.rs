use std::io::Write;

use diesel::deserialize;
use diesel::pg::{Pg, PgValue};
use diesel::serialize::{self, IsNull, Output};
use diesel::sql_types::Jsonb;
use vo_core::__private::sql::{Storage, is, refusal};

use super::{Flavour, Syntax, backend};
use crate::Dialect;

/// The byte that stands before the text of a `jsonb` on the wire.
const JSONB_FORMAT: char = '\u{1}';

backend!(Pg);

impl Flavour for Pg {
    const SYNTAX: &'static Syntax = &Syntax {
        dialect: Dialect::Postgres,
        // The protocol allows 65,535, but tokio-postgres counts in an `i16`.
        max_binds: 32_767,
        // A message may have 1 GiB.
        max_bytes: None,
        insert_rows: 500,
        lookup_rows: 1000,
        row_list: "VALUES ",
        returning: true,
        insert: "INSERT",
        strict_update: "UPDATE",

        lock_for_writing: None,
        tolerant_insert: ("INSERT", " ON CONFLICT DO NOTHING"),
        share_lock: " FOR KEY SHARE",
        locks_gaps: false,
        update_lock: " FOR NO KEY UPDATE OF @t",
        lock_if_free: " FOR UPDATE SKIP LOCKED",
        never_wait: "",
        referrers: "SELECT n.nspname::text, t.relname::text, own.attname::text, target.attname::text \
            FROM pg_constraint k CROSS JOIN unnest(k.conkey, k.confkey) AS pair (own, target) \
            JOIN pg_class t ON t.oid = k.conrelid JOIN pg_namespace n ON n.oid = t.relnamespace \
            JOIN pg_attribute own ON own.attrelid = k.conrelid AND own.attnum = pair.own \
            JOIN pg_attribute target ON target.attrelid = k.confrelid AND target.attnum = pair.target \
            WHERE k.contype = 'f' AND k.confrelid = to_regclass(@q)",

        // Named, or `ORDER BY` could mean this text rather than the key.
        key_as_text: ("@c::text AS key_text", "upper(encode(@c, 'hex'))"),
        select_jsonb: "@c",
        json_equals: "@c::jsonb = @p::jsonb",
        json_at: "jsonb_path_query_first(@c::jsonb, ('strict ' || @p)::jsonpath, '{}', true)",
        json_kind: "jsonb_typeof(@v)",
        json_text: "CASE WHEN @k = 'string' THEN @v #>> '{}' END",
        json_integer: "CASE WHEN @v::text ~ '^-?[0-9]+$' THEN \
            CASE WHEN @v::numeric BETWEEN -9223372036854775808 AND 9223372036854775807 THEN @v::bigint END END",
        json_float: "CASE WHEN @k = 'number' THEN @v::double precision END",
        json_bool: "CASE WHEN @k = 'boolean' THEN @v::boolean END",
    };

    #[inline]
    fn read_json<ST: 'static, T>(raw: PgValue<'_>, read: impl FnOnce(&str) -> T) -> deserialize::Result<T> {
        Self::read_text(raw, |text| {
            read(if is::<ST, Jsonb>() { text.strip_prefix(JSONB_FORMAT).unwrap_or(text) } else { text })
        })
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

    fn read_bytes<T>(raw: PgValue<'_>, read: impl FnOnce(&[u8]) -> T) -> T {
        read(raw.as_bytes())
    }

    #[inline]
    fn write_bytes<'b>(bytes: &'b [u8], out: &mut Output<'b, '_, Self>) -> serialize::Result {
        out.write_all(bytes)?;
        Ok(IsNull::No)
    }
}

/// Whether a `\u0000` is an escape, rather than an escaped backslash and five characters.
fn has_nul(json: &str) -> bool {
    let is_escape =
        |start: usize| json[..start].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 0;
    json.contains('\\') && json.match_indices("\\u0000").any(|(start, _)| is_escape(start))
}
