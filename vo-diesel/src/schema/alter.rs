//! The statement that changes a column, and keeps all else that is said of it.

use super::live::{Ignores, LiveColumn, LiveTable};
use crate::ddl::types;
use crate::dialect::{Dialect, TableName};

#[derive(Default)]
pub struct Change {
    pub type_sql: Option<String>,
    pub to_all_unicode: bool,
    pub to_exact_collation: bool,
    pub to_nullable: bool,
}

impl Change {
    pub fn to_type(type_sql: impl Into<String>) -> Self {
        Self { type_sql: Some(type_sql.into()), ..Self::default() }
    }

    pub fn merge(&mut self, other: Self) {
        self.type_sql = self.type_sql.take().or(other.type_sql);
        self.to_all_unicode |= other.to_all_unicode;
        self.to_exact_collation |= other.to_exact_collation;
        self.to_nullable |= other.to_nullable;
    }
}

pub fn statement(table: &TableName, live: &LiveTable, action: &str) -> String {
    let alter = format!("ALTER TABLE {} {action};\n", table.quoted(live.dialect));
    if !live.dialect.is_mysql_like() {
        return alter;
    }
    let history = if live.is_versioned { ", system_versioning_alter_history = KEEP" } else { "" };
    // A lax mode would cut the values that do not fit.
    format!("/*M! SET STATEMENT sql_mode = 'STRICT_ALL_TABLES'{history} FOR */ {alter}")
}

/// The statement, or why there is none.
pub fn column(
    table: &TableName,
    live: &LiveTable,
    column: &LiveColumn,
    change: &Change,
) -> Result<String, String> {
    let (dialect, name) = (live.dialect, live.dialect.quote(&column.name));
    let type_sql = change.type_sql.as_deref().unwrap_or(&column.type_sql);
    let is_retyped = change.type_sql.is_some() || change.to_exact_collation || change.to_all_unicode;
    if let Some(cause) = obstacle(live, column, type_sql, is_retyped) {
        return Err(cause);
    }
    if dialect.is_mysql_like() {
        return Ok(statement(table, live, &modification(column, type_sql, change, dialect)));
    }
    let collate = match column.cast.1.rsplit_once(") COLLATE ") {
        Some((_, kept)) if !change.to_exact_collation && kept != "pg_catalog.\"default\"" => {
            format!(" COLLATE {kept}")
        }
        _ => String::new(),
    };
    let actions = [
        is_retyped.then(|| format!("ALTER COLUMN {name} TYPE {type_sql}{collate}")),
        change.to_nullable.then(|| format!("ALTER COLUMN {name} DROP NOT NULL")),
    ];
    let sequence = column.sequence.as_ref().filter(|_| is_retyped);
    let sequence = sequence.map(|name| format!("ALTER SEQUENCE {name} AS BIGINT;\n")).unwrap_or_default();
    Ok(statement(table, live, &actions.into_iter().flatten().collect::<Vec<_>>().join(", ")) + &sequence)
}

fn obstacle(live: &LiveTable, column: &LiveColumn, type_sql: &str, is_retyped: bool) -> Option<String> {
    let is_mysql = live.dialect.is_mysql_like();
    let mut pointers = live.foreign_keys.iter().flat_map(|key| &key.pairs);
    let cause = match () {
        () if column.is_domain => "a new type would drop its domain's constraints",
        () if !live.takes_constraints => "this version of SQLite needs the table rebuilt",
        () if is_mysql && column.is_generated => "it is generated",
        // It shows `?` for a character past three bytes, and the session's mode decides what a backslash means.
        () if is_mysql && [&column.attributes, type_sql].iter().any(|sql| sql.contains(['?', '\\'])) => {
            "its definition has a `?` or a backslash, and might not be repeated faithfully"
        }
        () if !is_retyped => return None,
        () if is_mysql && pointers.any(|(own, _)| *own == column.name) => {
            "its foreign key must be dropped first"
        }
        () if column.is_partition_key => "the table is partitioned by it",
        () => return column.dependent.as_ref().map(|dependent| format!("it is used by: {dependent}")),
    };
    Some(cause.to_owned())
}

/// MariaDB takes only a whole new definition.
fn modification(column: &LiveColumn, type_sql: &str, change: &Change, dialect: Dialect) -> String {
    let text = column.charset.as_ref().zip(column.collation.as_ref()).map(|(charset, collation)| {
        if change.to_exact_collation || (change.to_all_unicode && collation.ignores == Ignores::Nothing) {
            return types::exact_text(dialect);
        }
        let (charset, collation) = match collation.in_all_unicode(charset).filter(|_| change.to_all_unicode) {
            Some(twin) => ("utf8mb4", twin),
            None => (charset.name.as_str(), collation.name.clone()),
        };
        format!("CHARACTER SET {charset}{}{collation}", if collation.is_empty() { "" } else { " COLLATE " })
    });
    let nullability = if column.is_required && !change.to_nullable { "NOT NULL" } else { "NULL" };
    let words = [
        "MODIFY",
        &dialect.quote(&column.name),
        type_sql,
        &column.compression,
        &text.unwrap_or_default(),
        nullability,
        &column.attributes,
    ];
    words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}
