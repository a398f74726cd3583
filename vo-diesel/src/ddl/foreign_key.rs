//! A foreign key to the very table that queries join, wherever its owner is.

use super::literal::{self, comment};
use crate::dialect::{Dialect, TableName};

pub enum ForeignKey {
    /// `CONSTRAINT name …`.
    Clause(String),
    /// To be run once the table exists.
    Statements(String),
}

/// `name`, `column` and `id` are quoted; the last two may be lists.
pub fn new(
    owner: &TableName,
    name: &str,
    column: &str,
    target: &TableName,
    id: &str,
    dialect: Dialect,
) -> ForeignKey {
    let head = format!("CONSTRAINT {name} FOREIGN KEY ({column}) REFERENCES");
    let (bare, text) =
        (dialect.quote(&target.name), |text: &str| literal::text(text, dialect).unwrap_or_default());
    let home = |table: &TableName| table.schema.as_deref().unwrap_or("main").to_ascii_lowercase();
    match dialect {
        Dialect::Sqlite if home(owner) == home(target) => ForeignKey::Clause(format!("{head} {bare} ({id})")),
        Dialect::Sqlite => {
            let (schema, owner) = (dialect.quote(&home(target)), owner.quoted(dialect));
            let reason =
                text(&format!("{owner} refers to {bare} from another database, so its rows must stay"));
            ForeignKey::Statements(format!(
                "{}CREATE TRIGGER {schema}.{name} BEFORE DELETE ON {bare} BEGIN SELECT RAISE(ABORT, {reason}); END;\n",
                comment("SQLite has no foreign key from one database to another, so nothing may be pruned."),
            ))
        }
        // There a bare name would mean the owner's database, and to a query it means the connection's.
        Dialect::Mariadb | Dialect::Mysql if owner.schema.is_some() && target.schema.is_none() => {
            let (start, end) = (
                text(&format!("ALTER TABLE {} ADD {head} `", owner.quoted(dialect))),
                text(&format!("`.{bare} ({id})")),
            );
            ForeignKey::Statements(format!(
                "SET @vo_key = CONCAT({start}, REPLACE(DATABASE(), '`', '``'), {end});\n\
                PREPARE vo_key FROM @vo_key;\nEXECUTE vo_key;\nDEALLOCATE PREPARE vo_key;\n"
            ))
        }
        _ => ForeignKey::Clause(format!("{head} {} ({id})", target.quoted(dialect))),
    }
}
