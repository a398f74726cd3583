//! PostgreSQL's own catalogue, which unlike `information_schema` shows a role every table whole.

use diesel::QueryResult;

use super::{arguments, ask};
use crate::dialect::{Dialect, TableName};
use crate::run::Executor;
use crate::schema::live::{
    Charset, Check, Collation, ForeignKey, Found, Holds, Ignores, Index, IndexPart, Limit, LiveColumn,
    LiveTable, integers,
};
use crate::schema::tokens;

/// A query in which `base` has each column with its type, and with each type below that if it is a domain.
macro_rules! through_domains {
    ($query:literal) => {
        concat!(
            "WITH RECURSIVE base (place, name, oid, modifier, is_required, has_default) AS (\
                SELECT attnum, attname::text, atttypid, atttypmod, attnotnull, atthasdef OR attidentity <> '' \
                FROM pg_catalog.pg_attribute WHERE attrelid = to_regclass({table}) AND attnum > 0 AND NOT attisdropped \
                UNION ALL SELECT place, name, typbasetype, typtypmod, is_required OR typnotnull, \
                    has_default OR typdefaultbin IS NOT NULL \
                FROM base JOIN pg_catalog.pg_type USING (oid) WHERE typtype = 'd') ",
            $query
        )
    };
}

const TABLE: &str = "SELECT nspname::text, relname::text, (relkind NOT IN ('r', 'p'))::text, getdatabaseencoding()::text \
    FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace WHERE c.oid = to_regclass({table})";
// The search path passes over the schemas that the role may not use.
const CLOSED_SCHEMAS: &str = "SELECT nspname::text \
    FROM pg_catalog.pg_class JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace \
    WHERE relname = {name}::name AND {schema} = '' AND NOT has_schema_privilege(n.oid, 'USAGE') \
    AND strpos(replace(current_setting('search_path'), '$user', current_user), nspname) > 0";
const COLUMNS: &str = through_domains!(
    "SELECT name, format_type(base.oid, modifier), format_type(base.oid, -1), \
        CASE WHEN typtype = 'e' THEN 'enum' WHEN typcategory = 'A' THEN 'array' ELSE typname::text END, \
        is_required::text, has_default::text, (attgenerated <> '' OR attidentity = 'a')::text, (atttypid <> base.oid)::text, \
        collnamespace::regnamespace::text || '.' || quote_ident(collname), collisdeterministic::text \
    FROM base JOIN pg_catalog.pg_type USING (oid) \
    JOIN pg_catalog.pg_attribute ON attrelid = to_regclass({table}) AND attnum = place \
    LEFT JOIN pg_catalog.pg_collation c ON c.oid = attcollation WHERE typtype <> 'd' ORDER BY place"
);
const LABELS: &str = through_domains!(
    "SELECT name, enumlabel::text FROM base JOIN pg_catalog.pg_enum ON enumtypid = base.oid ORDER BY enumsortorder"
);
const CHECKS: &str = through_domains!(
    "SELECT conname::text, pg_get_expr(conbin, 0), name FROM base JOIN pg_catalog.pg_constraint ON contypid = base.oid \
    WHERE contype = 'c' UNION ALL SELECT conname::text, pg_get_expr(conbin, conrelid), '' FROM pg_catalog.pg_constraint \
    WHERE contype = 'c' AND conrelid = to_regclass({table}) ORDER BY 1"
);
// The server changes a column's indexes, constraints and own default with it, but not these.
const TIES: &str = "SELECT attname::text, \
        coalesce(attnum = ANY (SELECT unnest(partattrs) FROM pg_catalog.pg_partitioned_table WHERE partrelid = attrelid), false)::text, \
        (SELECT min(pg_describe_object(classid, objid, 0)) FROM pg_catalog.pg_depend \
            WHERE refclassid = 'pg_catalog.pg_class'::regclass AND refobjid = attrelid AND refobjsubid = attnum \
            AND (classid::regclass::text IN ('pg_rewrite', 'pg_trigger', 'pg_policy', 'pg_proc', 'pg_publication_rel') \
                OR (classid = 'pg_catalog.pg_attrdef'::regclass AND deptype = 'n'))), \
        (SELECT min(objid::regclass::text) FROM pg_catalog.pg_depend JOIN pg_catalog.pg_sequence ON seqrelid = objid \
            WHERE classid = 'pg_catalog.pg_class'::regclass AND refclassid = classid AND refobjid = attrelid \
            AND refobjsubid = attnum AND deptype = 'a' AND seqtypid <> 'int8'::regtype) \
    FROM pg_catalog.pg_attribute WHERE attrelid = to_regclass({table}) AND attnum > 0 AND NOT attisdropped";
const STRICTER_PARTS: &str = "WITH RECURSIVE part (oid) AS (\
        SELECT inhrelid FROM pg_catalog.pg_inherits WHERE inhparent = to_regclass({table}) \
        UNION SELECT inhrelid FROM pg_catalog.pg_inherits JOIN part ON inhparent = part.oid) \
    SELECT part.oid::regclass::text FROM part \
    WHERE EXISTS (SELECT FROM pg_catalog.pg_constraint WHERE conrelid = part.oid AND contype = 'c' AND coninhcount = 0) \
    OR EXISTS (SELECT FROM pg_catalog.pg_attribute own JOIN pg_catalog.pg_attribute whole USING (attname) \
        WHERE own.attrelid = part.oid AND whole.attrelid = to_regclass({table}) AND own.attnotnull AND NOT whole.attnotnull) \
    ORDER BY 1";
const INDEXES: &str = "SELECT indexrelid::text, indisunique::text, indimmediate::text, attname::text, \
        collname::text, collisdeterministic::text \
    FROM pg_catalog.pg_index CROSS JOIN generate_series(0, indnkeyatts - 1) AS part \
    LEFT JOIN pg_catalog.pg_attribute ON attrelid = indrelid AND attnum = indkey[part] \
    LEFT JOIN pg_catalog.pg_collation c ON c.oid = indcollation[part] \
    WHERE indrelid = to_regclass({table}) AND indisvalid AND indpred IS NULL ORDER BY indexrelid, part";
const FOREIGN_KEYS: &str = "SELECT k.oid::text, nspname::text, relname::text, own.attname::text, target.attname::text \
    FROM pg_catalog.pg_constraint k CROSS JOIN unnest(conkey, confkey) AS pair (own, target) \
    JOIN pg_catalog.pg_class t ON t.oid = confrelid JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace \
    JOIN pg_catalog.pg_attribute own ON own.attrelid = conrelid AND own.attnum = pair.own \
    JOIN pg_catalog.pg_attribute target ON target.attrelid = confrelid AND target.attnum = pair.target \
    WHERE contype = 'f' AND conrelid = to_regclass({table}) ORDER BY k.oid";

pub async fn read(executor: &mut impl Executor, table: &TableName) -> QueryResult<Found> {
    let Some([schema, name, is_view, encoding]) = ask(executor, TABLE, table).await?.pop() else {
        let closed = ask(executor, CLOSED_SCHEMAS, table).await?.pop();
        let hidden =
            |[schema]: [String; 1]| Found::Hidden(format!("the role lacks USAGE of the schema {schema}"));
        return Ok(closed.map_or(Found::Nothing, hidden));
    };
    let mut live =
        LiveTable::new(Dialect::Postgres, TableName { schema: Some(schema), name }, is_view == "true");
    let charset =
        Charset { has_all_unicode: ["UTF8", "SQL_ASCII"].contains(&encoding.as_str()), name: encoding };
    let labels = ask::<2>(executor, LABELS, table).await?;
    for [name, type_sql, bare, kind, required, default, generated, domain, collated, deterministic] in
        ask(executor, COLUMNS, table).await?
    {
        let labels = labels.iter().filter(|[column, _]| *column == name).map(|[_, label]| label.clone());
        let collate = if collated.is_empty() { String::new() } else { format!(" COLLATE {collated}") };
        live.columns.push(LiveColumn {
            holds: if kind == "enum" { Holds::Enum(labels.collect()) } else { holds(&kind, &type_sql) },
            is_required: required == "true",
            has_default: default == "true",
            is_generated: generated == "true",
            collation: collation(&collated, &deterministic, &bare),
            charset: Some(charset.clone()),
            cast: ("CAST(".to_owned(), format!(" AS {bare}){collate}")),
            is_domain: domain == "true",
            name,
            type_sql,
            ..LiveColumn::default()
        });
    }
    for [name, partition_key, dependent, sequence] in ask(executor, TIES, table).await? {
        let Some(column) = live.columns.iter_mut().find(|column| column.name == name) else { continue };
        let given = |text: String| (!text.is_empty()).then_some(text);
        (column.is_partition_key, column.dependent, column.sequence) =
            (partition_key == "true", given(dependent), given(sequence));
    }
    live.stricter_parts = ask::<1>(executor, STRICTER_PARTS, table).await?.concat();
    for [name, condition, column] in ask(executor, CHECKS, table).await? {
        let condition = if column.is_empty() { condition } else { of_column(&condition, &column) };
        live.checks.push(Check { name, condition, can_be_dropped: column.is_empty() });
    }
    for rows in ask::<6>(executor, INDEXES, table).await?.chunk_by(|a, b| a[0] == b[0]) {
        let part = |[.., column, collated, deterministic]: &[String; 6]| IndexPart {
            collation: live
                .column(column)
                .and_then(|live| collation(collated, deterministic, &live.type_sql)),
            column: column.clone(),
            is_prefix: false,
        };
        let (is_unique, is_deferrable) = (rows[0][1] == "true", rows[0][2] == "false");
        live.indexes.push(Index { is_unique, is_deferrable, parts: rows.iter().map(part).collect() });
    }
    for rows in ask::<5>(executor, FOREIGN_KEYS, table).await?.chunk_by(|a, b| a[0] == b[0]) {
        live.foreign_keys.push(ForeignKey {
            target: TableName { schema: Some(rows[0][1].clone()), name: rows[0][2].clone() },
            pairs: rows.iter().map(|[.., own, target]| (own.clone(), target.clone())).collect(),
        });
    }
    Ok(Found::Table(live.into()))
}

/// The condition of a domain, with a column in place of `VALUE`.
fn of_column(condition: &str, column: &str) -> String {
    let (tokens, mut condition) = (tokens::cut(condition, Dialect::Postgres), condition.to_owned());
    for tail in tokens::tails(&tokens).into_iter().rev().filter(|tail| tail[0].is("VALUE")) {
        condition.replace_range(tail[0].span.clone(), &Dialect::Postgres.quote(column));
    }
    condition
}

/// Two types compare loosely whatever their collation.
fn collation(name: &str, deterministic: &str, type_sql: &str) -> Option<Collation> {
    let (name, ignores) = match deterministic {
        "" => return None,
        "false" => (name, Ignores::More),
        _ if type_sql.ends_with("citext") => ("citext", Ignores::More),
        _ if type_sql == "bpchar" || type_sql.starts_with("character(") => ("char", Ignores::TrailingSpaces),
        _ => (name, Ignores::Nothing),
    };
    Some(Collation { name: name.to_owned(), ignores })
}

fn holds(kind: &str, type_sql: &str) -> Holds {
    let numbers = arguments(type_sql);
    let time = |name| Holds::Time(name, numbers.first().copied().unwrap_or(6));
    match kind {
        "int2" => Holds::Integer(integers(16, false)),
        "int4" => Holds::Integer(integers(32, false)),
        "int8" => Holds::Integer(integers(64, false)),
        "numeric" => Holds::Decimal(numbers.first().copied().zip(numbers.get(1).copied())),
        "float4" | "float8" => Holds::Float { is_single: kind == "float4", decimals: None },
        "text" | "varchar" | "bpchar" | "citext" => {
            Holds::Text(numbers.first().and_then(|&most| most.try_into().ok()).map(Limit::Characters))
        }
        "name" => Holds::Text(Some(Limit::Bytes(63))),
        "bytea" => Holds::Binary(None),
        "time" => time("Time"),
        "timestamp" => time("Datetime"),
        "timestamptz" => time("Timestamptz"),
        "array" => Holds::Array,
        "bool" => Holds::Other("boolean".to_owned()),
        other => Holds::Other(other.to_owned()),
    }
}
