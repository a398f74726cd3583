//! The statement that changes a column, and keeps all else that is said of it.

use super::live::{Ignores, LiveColumn, LiveTable};
use crate::ddl::types;
use crate::dialect::{Dialect, TableName};

/// A lax mode would cut the values that do not fit.
const STRICTLY: &str = "/*M! SET STATEMENT sql_mode = 'STRICT_ALL_TABLES' FOR */ ";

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

pub fn statement(table: &TableName, dialect: Dialect, action: &str) -> String {
    let mode = if dialect.is_mysql_like() { STRICTLY } else { "" };
    format!("{mode}ALTER TABLE {} {action};\n", table.quoted(dialect))
}

pub fn column(table: &TableName, live: &LiveTable, column: &LiveColumn, change: &Change) -> Option<String> {
    let (dialect, name) = (live.dialect, live.dialect.quote(&column.name));
    let type_sql = change.type_sql.as_deref().unwrap_or(&column.type_sql);
    if dialect.is_mysql_like() {
        return modification(column, type_sql, change, dialect)
            .map(|action| statement(table, dialect, &action));
    }
    if column.is_domain || !live.takes_constraints {
        return None;
    }
    let collate = match column.cast.1.rsplit_once(") COLLATE ") {
        Some((_, kept)) if !change.to_exact_collation && kept != "pg_catalog.\"default\"" => {
            format!(" COLLATE {kept}")
        }
        _ => String::new(),
    };
    let is_retyped = change.type_sql.is_some() || change.to_exact_collation;
    let actions = [
        is_retyped.then(|| format!("ALTER COLUMN {name} TYPE {type_sql}{collate}")),
        change.to_nullable.then(|| format!("ALTER COLUMN {name} DROP NOT NULL")),
    ];
    Some(statement(table, dialect, &actions.into_iter().flatten().collect::<Vec<_>>().join(", ")))
}

/// MariaDB takes only a whole new definition.
fn modification(column: &LiveColumn, type_sql: &str, change: &Change, dialect: Dialect) -> Option<String> {
    // It shows `?` for a character past three bytes, and the session's mode decides what a backslash means.
    if column.is_generated || [&column.attributes, type_sql].iter().any(|sql| sql.contains(['?', '\\'])) {
        return None;
    }
    let text = column.charset.as_ref().zip(column.collation.as_ref()).map(|(charset, collation)| {
        if change.to_exact_collation || (change.to_all_unicode && collation.ignores == Ignores::Nothing) {
            return types::exact_text(dialect);
        }
        let (charset, collation) = match collation.ignores {
            _ if !change.to_all_unicode => (charset.name.as_str(), collation.name.as_str()),
            Ignores::TrailingSpaces => ("utf8mb4", "utf8mb4_bin"),
            _ => ("utf8mb4", "utf8mb4_general_ci"),
        };
        format!("CHARACTER SET {charset}{}{collation}", if collation.is_empty() { "" } else { " COLLATE " })
    });
    let nullability = if column.is_required && !change.to_nullable { "NOT NULL" } else { "NULL" };
    let words = [
        "MODIFY",
        &dialect.quote(&column.name),
        type_sql,
        &text.unwrap_or_default(),
        nullability,
        &column.attributes,
    ];
    Some(words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" "))
}
