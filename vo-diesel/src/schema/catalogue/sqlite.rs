//! SQLite's pragmas, and its stored `CREATE TABLE` for the checks and collations that they leave out.

use diesel::QueryResult;

use super::{ask, checks_in};
use crate::backend::TextArgument;
use crate::dialect::{Dialect, TableName};
use crate::run::{Executor, Statement, catalogue};
use crate::schema::live::{
    Affinity, Collation, ForeignKey, Found, Holds, Ignores, Index, IndexPart, LiveColumn, LiveTable,
};
use crate::schema::tokens::{self, Token};

// A name with no schema means the first such table: in `temp`, `main`, or an attached database.
const TABLE: &str = "SELECT t.schema, t.name, t.type, t.strict, sqlite_version() \
    FROM pragma_table_list({name}) t JOIN pragma_database_list d ON d.name = t.schema \
    WHERE {schema} = '' OR t.schema = {schema} COLLATE NOCASE ORDER BY d.name <> 'temp', d.seq LIMIT 1";
// Only a key that is the row id has no index.
const COLUMNS: &str = "SELECT name, type, \"notnull\", coalesce(upper(dflt_value) <> 'NULL', 0), hidden > 1, \
    pk > 0 AND NOT EXISTS (SELECT 1 FROM pragma_index_list({name}, {schema}) WHERE origin = 'pk') \
    FROM pragma_table_xinfo({name}, {schema})";
const INDEXES: &str = "SELECT i.name, i.\"unique\", c.name, c.coll \
    FROM pragma_index_list({name}, {schema}) i, pragma_index_xinfo(i.name, {schema}) c \
    WHERE c.key AND NOT i.partial ORDER BY i.seq, c.seqno";
const FOREIGN_KEYS: &str = "SELECT k.id, k.\"from\", \
    coalesce((SELECT name FROM pragma_table_list(k.\"table\") WHERE schema = {schema}), k.\"table\"), \
    coalesce(k.\"to\", (SELECT name FROM pragma_table_info(k.\"table\", {schema}) WHERE pk = k.seq + 1)) \
    FROM pragma_foreign_key_list({name}, {schema}) k ORDER BY k.id, k.seq";
/// The first version whose `ALTER TABLE` adds and drops constraints.
const ALTERS_CONSTRAINTS: [u32; 2] = [3, 53];

pub async fn read(executor: &mut impl Executor, table: &TableName) -> QueryResult<Found> {
    let Some([schema, name, kind, strict, version]) = ask(executor, TABLE, table).await?.pop() else {
        return Ok(Found::Nothing);
    };
    let home = TableName { schema: Some(schema.clone()), name: name.clone() };
    let mut live = LiveTable::new(Dialect::Sqlite, home.clone(), kind != "table");
    live.takes_constraints =
        version.split('.').filter_map(|part| part.parse::<u32>().ok()).ge(ALTERS_CONSTRAINTS);

    let (schema, name) = (Dialect::Sqlite.quote(&schema), TextArgument(name));
    let mut query =
        Statement::new(&["SELECT sql FROM ", &schema, ".sqlite_master WHERE type = 'table' AND name = "]);
    query.bind(&name);
    let create = catalogue::texts(executor, query).await?.concat().pop().flatten().unwrap_or_default();
    let create = tokens::cut(&create, Dialect::Sqlite);
    let items: Vec<_> = create.iter().flat_map(Token::items).collect();
    live.checks = items.iter().flat_map(|item| checks_in(item)).collect();

    // The columns are the first items, in the same order.
    for (at, [name, type_sql, required, default, generated, row_id]) in
        ask(executor, COLUMNS, &home).await?.into_iter().enumerate()
    {
        let collated = items.get(at).and_then(|item| tokens::find(item, &["COLLATE"])?.first());
        let collation = collation(collated.map_or("BINARY", |name| &name.text));
        if row_id == "1" {
            let part = IndexPart { column: name.clone(), collation: None, is_prefix: false };
            live.indexes.push(Index { is_unique: true, is_deferrable: false, parts: vec![part] });
        }
        live.columns.push(LiveColumn {
            holds: holds(&type_sql, strict == "1"),
            is_required: required == "1" || row_id == "1",
            has_default: default == "1" || generated == "1" || row_id == "1",
            is_generated: generated == "1",
            cast: (String::new(), format!(" COLLATE {}", Dialect::Sqlite.quote(&collation.name))),
            collation: Some(collation),
            name,
            type_sql,
            ..LiveColumn::default()
        });
    }
    for rows in ask::<4>(executor, INDEXES, &home).await?.chunk_by(|a, b| a[0] == b[0]) {
        let part = |[.., column, name]: &[String; 4]| IndexPart {
            column: column.clone(),
            collation: Some(collation(name)),
            is_prefix: false,
        };
        live.indexes.push(Index {
            is_unique: rows[0][1] == "1",
            is_deferrable: false,
            parts: rows.iter().map(part).collect(),
        });
    }
    for rows in ask::<4>(executor, FOREIGN_KEYS, &home).await?.chunk_by(|a, b| a[0] == b[0]) {
        live.foreign_keys.push(ForeignKey {
            target: TableName { name: rows[0][2].clone(), ..home.clone() },
            pairs: rows.iter().map(|[_, own, _, target]| (own.clone(), target.clone())).collect(),
        });
    }
    Ok(Found::Table(live.into()))
}

fn collation(name: &str) -> Collation {
    let ignores = match name.to_ascii_uppercase().as_str() {
        "BINARY" => Ignores::Nothing,
        "RTRIM" => Ignores::TrailingSpaces,
        "NOCASE" => Ignores::AsciiCase,
        _ => Ignores::More,
    };
    Collation { name: name.to_owned(), ignores }
}

/// By SQLite's rules of affinity, of which the first that applies wins.
fn holds(type_sql: &str, is_strict: bool) -> Holds {
    let name = type_sql.to_ascii_uppercase();
    let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
    let to = match name.as_str() {
        "ANY" if is_strict => return Holds::Anything,
        _ if has(&["INT"]) => Affinity::Integer,
        _ if has(&["CHAR", "CLOB", "TEXT"]) => Affinity::Text,
        _ if has(&["BLOB"]) || name.is_empty() => Affinity::Blob,
        _ if has(&["REAL", "FLOA", "DOUB"]) => Affinity::Real,
        _ => Affinity::Numeric,
    };
    Holds::Affinity { to, is_strict }
}
