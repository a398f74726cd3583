//! MariaDB's `SHOW CREATE TABLE`, which is whole or denied. `information_schema` leaves out what the user may not see.

use diesel::QueryResult;

use super::{arguments, ask, checks_in};
use crate::backend::BackendSql;
use crate::dialect::{Dialect, TableName};
use crate::run::failure::has_state;
use crate::run::{Executor, Statement, catalogue};
use crate::schema::live::{
    Charset, Collation, ForeignKey, Found, Holds, Ignores, Index, IndexPart, Limit, LiveColumn, LiveTable,
    integers,
};
use crate::schema::tokens::{self, Kind, Token, after, find};

/// These settings change what is shown, and how it reads.
const SHOW: &str = "/*M! SET STATEMENT sql_mode = '', sql_quote_show_create = 1 FOR */ SHOW ";
const HOME: &str = "SELECT IF(@@lower_case_table_names, lower(home), home), (SELECT table_type FROM information_schema.tables \
    WHERE table_schema = coalesce(nullif({schema}, ''), database()) AND table_name = {name} LIMIT 1) \
    FROM (SELECT coalesce(nullif({schema}, ''), database()) AS home) AS named";
const NO_SUCH_TABLE: [u8; 5] = *b"42S02";

pub async fn read<E: Executor>(executor: &mut E, table: &TableName) -> QueryResult<Found> {
    let dialect = E::Backend::SYNTAX.dialect;
    let [schema, kind] = ask(executor, HOME, table).await?.pop().unwrap_or_default();
    let mut live =
        LiveTable::new(dialect, TableName { schema: Some(schema), ..table.clone() }, kind == "VIEW");
    live.is_versioned = kind == "SYSTEM VERSIONED";
    // A view's definition takes a privilege of its own.
    let mut query = Statement::new(&[SHOW, if live.is_view { "COLUMNS FROM " } else { "CREATE TABLE " }]);
    query.sql_that_may_fail_late(&[&table.quoted(dialect)]);
    let rows = match catalogue::texts(executor, query).await {
        Err(error) if has_state(&error, NO_SUCH_TABLE) => return Ok(Found::Nothing),
        rows => rows?,
    };
    let cells = |at| rows.iter().filter_map(move |row: &Vec<Option<String>>| row.get(at).cloned().flatten());
    if live.is_view {
        live.columns = cells(0).map(|name| LiveColumn { name, ..LiveColumn::default() }).collect();
    } else {
        live.home.name = cells(0).collect();
        parse(&cells(1).collect::<String>(), &mut live);
    }
    Ok(Found::Table(live.into()))
}

fn parse(sql: &str, live: &mut LiveTable) {
    let create = tokens::cut(sql, live.dialect);
    let option = |name| Some(find(&create, &[name, "="])?.first()?.text.as_str());
    live.other_engine = option("ENGINE").filter(|&engine| engine != "InnoDB").map(str::to_owned);
    for item in create.iter().find(|token| token.inside().is_some()).into_iter().flat_map(Token::items) {
        live.checks.extend(checks_in(item));
        if matches!(item[0].kind, Kind::Name) {
            live.columns.extend(column(sql, item, option("CHARSET").unwrap_or_default(), option("COLLATE")));
        } else if let Some(rest) = find(item, &["FOREIGN", "KEY"]) {
            live.foreign_keys.extend(foreign_key(rest, &live.home));
        } else if item[0].is("PRIMARY") || item[0].is("UNIQUE") || item[0].is("KEY") {
            let part = |part: &[Token]| IndexPart {
                column: part[0].text.clone(),
                collation: live.column(&part[0].text).and_then(|column| column.collation.clone()),
                is_prefix: part.iter().any(|token| token.inside().is_some()),
            };
            let parts = item.iter().flat_map(Token::items).map(part).collect();
            live.indexes.push(Index { is_unique: !item[0].is("KEY"), is_deferrable: false, parts });
        }
    }
}

fn foreign_key(tokens: &[Token], home: &TableName) -> Option<ForeignKey> {
    let (target, columns) = match find(tokens, &["REFERENCES"])? {
        [schema, dot, name, columns, ..] if dot.is(".") => {
            (TableName { schema: Some(schema.text.clone()), name: name.text.clone() }, columns)
        }
        [name, columns, ..] => (TableName { name: name.text.clone(), ..home.clone() }, columns),
        _ => return None,
    };
    let pairs = tokens.first()?.items().zip(columns.items());
    Some(ForeignKey {
        target,
        pairs: pairs.map(|(own, target)| (own[0].text.clone(), target[0].text.clone())).collect(),
    })
}

/// `charset` and `collated` are the table's.
fn column<'t>(
    sql: &str,
    item: &'t [Token],
    mut charset: &'t str,
    mut collated: Option<&'t str>,
) -> Option<LiveColumn> {
    let [name, kind, rest @ ..] = item else { return None };
    let in_type = rest
        .iter()
        .take_while(|token| token.inside().is_some() || token.is("unsigned") || token.is("zerofill"));
    let (modifiers, mut rest) = rest.split_at(in_type.count());
    let type_end = modifiers.last().unwrap_or(kind).span.end;
    let type_sql = &sql[kind.span.start..type_end];
    let comment = rest.first().map_or("", |next| sql[type_end..next.span.start].trim());
    if let Some([name, others @ ..]) = after(rest, &["CHARACTER", "SET"]) {
        (charset, collated, rest) = (&name.text, None, others);
    }
    if let Some([name, others @ ..]) = after(rest, &["COLLATE"]) {
        (collated, rest) = (Some(name.text.as_str()), others);
    }
    let is_required = find(rest, &["NOT", "NULL"]).is_some();
    let rest = after(rest, &["NOT", "NULL"]).or(after(rest, &["NULL"])).unwrap_or(rest);
    let is_generated = find(rest, &["GENERATED", "ALWAYS"]).is_some();
    let default = find(rest, &["DEFAULT"]).filter(|value| after(value, &["NULL"]).is_none());
    let attributes = rest.first().zip(rest.last()).map(|(first, last)| &sql[first.span.start..last.span.end]);
    let mut column = LiveColumn {
        name: name.text.clone(),
        holds: holds(&kind.text, modifiers, type_sql),
        type_sql: type_sql.to_owned(),
        is_required,
        has_default: is_generated || default.is_some() || find(rest, &["AUTO_INCREMENT"]).is_some(),
        is_generated,
        compression: if comment.contains("COMPRESSED") { comment.to_owned() } else { String::new() },
        attributes: attributes.unwrap_or_default().to_owned(),
        ..LiveColumn::default()
    };
    if matches!(column.holds, Holds::Text(_) | Holds::Enum(_)) {
        let quote = |name| Dialect::Mariadb.quote(name);
        let collate = collated.map(|name| format!(" COLLATE {}", quote(name))).unwrap_or_default();
        column.cast = ("CONVERT(".to_owned(), format!(" USING {}){collate}", quote(charset)));
        column.collation = Some(collation(collated.unwrap_or_default()));
        let has_all_unicode = ["utf8mb4", "utf16", "utf16le", "utf32", "gb18030"].contains(&charset);
        column.charset = Some(Charset { name: charset.to_owned(), has_all_unicode });
    }
    Some(column)
}

/// No character set has an exact collation as its default, which old servers do not name.
fn collation(name: &str) -> Collation {
    let ignores = match name {
        _ if name.ends_with("_nopad_bin") || name.ends_with("_0900_bin") => Ignores::Nothing,
        _ if name.ends_with("_bin") => Ignores::TrailingSpaces,
        _ => Ignores::More,
    };
    Collation { name: name.to_owned(), ignores }
}

fn holds(kind: &str, modifiers: &[Token], type_sql: &str) -> Holds {
    let numbers = arguments(type_sql);
    let integer = |bits| Holds::Integer(integers(bits, find(modifiers, &["unsigned"]).is_some()));
    let length = numbers.first().and_then(|&most| usize::try_from(most).ok());
    let time = |name| Holds::Time(name, numbers.first().copied().unwrap_or(0));
    let bytes = match kind.trim_end_matches("text").trim_end_matches("blob") {
        "tiny" => Some(Limit::Bytes(0xff)),
        "" => Some(Limit::Bytes(0xffff)),
        "medium" => Some(Limit::Bytes(0xff_ffff)),
        _ => None,
    };
    match kind {
        "tinyint" => integer(8),
        "smallint" => integer(16),
        "mediumint" => integer(24),
        "int" => integer(32),
        "bigint" => integer(64),
        "bit" => Holds::Integer(integers(length.and_then(|bits| bits.try_into().ok()).unwrap_or(1), true)),
        "year" => Holds::Integer(1901..=2155),
        "decimal" => Holds::Decimal(numbers.first().copied().zip(numbers.get(1).copied())),
        "float" | "double" => Holds::Float { is_single: kind == "float", decimals: numbers.get(1).copied() },
        "char" | "varchar" => Holds::Text(length.map(Limit::Characters)),
        "binary" | "varbinary" => Holds::Binary(length.map(Limit::Bytes)),
        _ if kind.ends_with("text") => Holds::Text(bytes),
        _ if kind.ends_with("blob") => Holds::Binary(bytes),
        "enum" => {
            Holds::Enum(modifiers.iter().flat_map(Token::items).map(|label| label[0].text.clone()).collect())
        }
        "time" => time("Time"),
        "datetime" => time("Datetime"),
        "timestamp" => time("Timestamp"),
        other => Holds::Other(other.to_owned()),
    }
}
