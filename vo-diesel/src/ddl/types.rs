//! From a Diesel type to a column type, such that `diesel print-schema` gives the same type back.

use vo_core::__private::describe::Rule;
use vo_core::__private::validate::Unit;
use vo_core::Param;

use super::{SchemaError, literal};
use crate::dialect::Dialect;
use crate::mapping::{ColumnLayout, Content};

/// Diesel's name, then the type on SQLite, PostgreSQL and MariaDB/MySQL; empty where there is none.
const TYPES: [[&str; 4]; 23] = [
    ["Bool", "BOOLEAN", "BOOLEAN", "BOOLEAN"],
    ["TinyInt", "", "", "TINYINT"],
    ["SmallInt", "SMALLINT", "SMALLINT", "SMALLINT"],
    ["Integer", "INTEGER", "INTEGER", "INTEGER"],
    ["BigInt", "BIGINT", "BIGINT", "BIGINT"],
    ["Float", "REAL", "REAL", "FLOAT"],
    ["Double", "DOUBLE", "DOUBLE PRECISION", "DOUBLE"],
    ["Numeric", "NUMERIC", "NUMERIC", "DECIMAL(65, 30)"],
    ["Text", "TEXT", "TEXT", "LONGTEXT"],
    ["Bpchar", "", "BPCHAR", ""],
    ["Binary", "BLOB", "BYTEA", "LONGBLOB"],
    ["Date", "DATE", "DATE", "DATE"],
    ["Time", "TIME", "TIME", "TIME(6)"],
    // MariaDB's `TIMESTAMP` ends in 2038, and on old servers updates itself.
    ["Timestamp", "TIMESTAMP", "TIMESTAMP", "DATETIME(6)"],
    ["Datetime", "", "", "DATETIME(6)"],
    ["Timestamptz", "TEXT", "TIMESTAMPTZ", ""],
    ["Interval", "", "INTERVAL", ""],
    ["Json", "JSON", "JSON", "JSON"],
    ["Jsonb", "JSONB", "JSONB", ""],
    ["Uuid", "", "UUID", "UUID"],
    ["Inet", "", "INET", ""],
    ["Cidr", "", "CIDR", ""],
    ["Citext", "", "CITEXT", ""],
];

/// The longest text that gets a `VARCHAR` on MariaDB, where those share 64 KiB with the whole row.
pub const MAX_VARCHAR: usize = 768;
/// The longest `VARCHAR` or `VARBINARY` that MariaDB has, whatever its characters.
const MAX_DECLARED: usize = 16_383;
/// For the names of an enum that may gain longer ones.
const OPEN_NAME_LENGTH: usize = 64;

pub fn rules(column: &ColumnLayout) -> &[Rule] {
    if let Content::Value { rules, .. } = &column.content { rules } else { &[] }
}

pub fn is_opaque(column: &ColumnLayout) -> bool {
    matches!(column.content, Content::Value { is_opaque: true, .. })
}

/// The most characters, or bytes of a binary column, that a valid value has.
pub fn max_length(column: &ColumnLayout) -> Option<usize> {
    let limit = |rule: &Rule, open_length: usize| match rule {
        Rule::Len { max, .. } if *max < usize::MAX => Some(*max),
        Rule::OneOf(choices) => choices
            .iter()
            .map(|choice| if let Param::Text(text) = choice { text.len() } else { usize::MAX })
            .max(),
        Rule::Names { names, open } => names
            .iter()
            .map(|name| name.len())
            .chain((*open || is_opaque(column)).then_some(open_length))
            .max(),
        _ => None,
    };
    let digest = matches!(column.content, Content::Digest).then_some(32);
    let amount = matches!(column.content, Content::Amount { .. }).then_some("-9223372036854775.808".len());
    let by_rules = |open| rules(column).iter().filter_map(|rule| limit(rule, open)).min();
    // A `#[max_length]` is taken for the bound, unless a rule allows more.
    let declared = column
        .max_length
        .map(|most| by_rules(0).filter(|_| !is_opaque(column)).map_or(most, |needed| needed.max(most)));
    declared.or(digest).or(amount).or_else(|| by_rules(OPEN_NAME_LENGTH))
}

/// The most bytes that a valid value takes in an index.
pub fn max_bytes(column: &ColumnLayout, dialect: Dialect) -> Option<usize> {
    let in_bytes = |rule: &Rule| matches!(rule, Rule::Len { unit: Unit::Bytes, max, .. } if Some(*max) == max_length(column));
    // MariaDB reckons with four bytes for each character of a `VARCHAR`.
    let counts_bytes =
        column.is_of_type("Binary") || (!dialect.is_mysql_like() && rules(column).iter().any(in_bytes));
    if column.is_of_type("Binary") || column.is_of_type("Text") || column.is_of_type("Bpchar") {
        max_length(column).map(|length| length.saturating_mul(if counts_bytes { 1 } else { 4 }))
    } else {
        (!column.sql_type.contains("Array<")).then_some(32)
    }
}

/// The names of a unit enum in a column of an enum type of the database's own.
pub fn native_enum(column: &ColumnLayout) -> Option<&'static [&'static str]> {
    let names = rules(column)
        .iter()
        .find_map(|rule| if let Rule::Names { names, .. } = rule { Some(*names) } else { None });
    names.filter(|_| !column.has_diesel_type())
}

/// The type's name in the database, which Diesel's is the Pascal case of.
pub fn enum_type_name(column: &ColumnLayout) -> String {
    let mut name = String::new();
    for c in column.sql_type.rsplit("::").next().unwrap_or_default().chars() {
        if c.is_uppercase() && !name.is_empty() {
            name.push('_');
        }
        name.extend(c.to_lowercase());
    }
    name
}

pub fn name_list(names: &[&str], dialect: Dialect) -> String {
    names.iter().filter_map(|name| literal::text(name, dialect)).collect::<Vec<_>>().join(", ")
}

/// MariaDB's `JSON` is checked text. MySQL's is another type, which changes some floats.
pub fn is_json_alias(column: &ColumnLayout, dialect: Dialect) -> bool {
    let is_unbounded_text = column.is_of_type("Text") && column.max_length.is_none();
    dialect == Dialect::Mariadb && is_unbounded_text && matches!(column.content, Content::Document)
}

/// Gives text on MariaDB every character, and a collation that tells all values apart.
pub fn exact_text(dialect: Dialect) -> String {
    let collation = match dialect {
        // Each server runs only its own comment, as each has its own name for this collation.
        Dialect::Mysql => "/*!80017 COLLATE utf8mb4_0900_bin */ /*M! COLLATE utf8mb4_nopad_bin */",
        _ => "COLLATE utf8mb4_nopad_bin",
    };
    format!("CHARACTER SET utf8mb4 {collation}")
}

pub fn column_type(column: &ColumnLayout, dialect: Dialect) -> Result<String, SchemaError> {
    let (mysql, collated) =
        (dialect.is_mysql_like(), |text: String| format!("{text} {}", exact_text(dialect)));
    let longest = if column.max_length.is_some() { MAX_DECLARED } else { MAX_VARCHAR };
    let short = max_length(column).filter(|length| *length <= longest).map(|length| length.max(1));
    let (is_text, declared) =
        (column.is_of_type("Text"), column.max_length.and(max_length(column)).map(|length| length.max(1)));
    Ok(match (native_enum(column), declared) {
        (Some(names), _) if mysql => collated(format!("ENUM({})", name_list(names, dialect))),
        (Some(_), _) if dialect == Dialect::Postgres => dialect.quote(&enum_type_name(column)),
        // Any 64-bit count of minor units.
        _ if mysql && column.is_of_type("Numeric") && matches!(column.content, Content::Amount { .. }) => "DECIMAL(23, 4)".to_owned(),
        _ if is_json_alias(column, dialect) => "JSON".to_owned(),
        _ if mysql && is_text => collated(short.map_or_else(|| "LONGTEXT".to_owned(), |length| format!("VARCHAR({length})"))),
        _ if mysql && column.is_of_type("Binary") => short.map_or_else(|| "LONGBLOB".to_owned(), |length| format!("VARBINARY({length})")),
        (_, Some(length)) if is_text => format!("VARCHAR({length})"),
        (_, Some(length)) if dialect == Dialect::Postgres && column.is_of_type("Bpchar") => format!("CHAR({length})"),
        _ => by_name(column.sql_type, dialect).ok_or_else(|| {
            let (table, name, sql_type) = (&column.table.name, column.name, column.sql_type);
            SchemaError(format!("{table}.{name}: {dialect} has no column type for `{sql_type}`; use a schema made for that backend"))
        })?,
    })
}

/// Diesel keeps no list of its SQL types, so they are told by their names.
fn by_name(sql_type: &str, dialect: Dialect) -> Option<String> {
    let (outer, inner) =
        sql_type.strip_suffix('>').and_then(|generic| generic.split_once('<')).unwrap_or((sql_type, ""));
    let index = match dialect {
        Dialect::Sqlite => 1,
        Dialect::Postgres => 2,
        Dialect::Mariadb | Dialect::Mysql => 3,
    };
    match outer.strip_prefix("diesel::")?.rsplit("::").next()? {
        "Nullable" => by_name(inner, dialect),
        "Array" if dialect == Dialect::Postgres => Some(by_name(inner, dialect)? + "[]"),
        "Unsigned" if dialect.is_mysql_like() => Some(by_name(inner, dialect)? + " UNSIGNED"),
        name => TYPES
            .iter()
            .find(|row| row[0] == name)
            .map(|row| row[index].to_owned())
            .filter(|name| !name.is_empty()),
    }
}
