//! An index on a path into a document.

use super::SchemaError;
use crate::backend::Syntax;
use crate::dialect::{Dialect, TableName};
use crate::mapping::{TableColumn, TypedSql};
use crate::query::AtPath;

impl<C: TableColumn, Sql, ST: 'static> TypedSql<C, Sql, AtPath<C, ST>> {
    /// The statement that creates the index `name`, which filters on this path then use.
    pub fn create_index_sql(&self, name: &str, dialect: Dialect) -> Result<String, SchemaError> {
        if dialect.is_mysql_like() {
            return Err(SchemaError(format!(
                "{dialect} uses no index for a JSON path; store the part in a column"
            )));
        }
        let syntax = Syntax::of(dialect)
            .ok_or_else(|| SchemaError(format!("`vo-diesel` was built without the feature `{dialect}`")))?;
        let path = self
            .0
            .sql(&dialect.quote(C::NAME), syntax)
            .map_err(|violation| SchemaError(violation.to_string()))?;
        Ok(create(
            &TableName::of::<C::QueryRelation>(),
            "INDEX",
            &dialect.quote(name),
            &format!("({path})"),
            dialect,
        ))
    }
}

/// `name` is quoted.
pub fn create(table: &TableName, kind: &str, name: &str, columns: &str, dialect: Dialect) -> String {
    let (name, table) = match &table.schema {
        // SQLite takes the schema on the index's name, and not on its table's.
        Some(schema) if dialect == Dialect::Sqlite => {
            (format!("{}.{name}", dialect.quote(schema)), dialect.quote(&table.name))
        }
        _ => (name.to_owned(), table.quoted(dialect)),
    };
    format!("CREATE {kind} {name} ON {table} ({columns});\n")
}
