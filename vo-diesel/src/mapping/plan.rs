//! The SQL text of a record or a value table, worked out once for each backend.

use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use diesel::result::Error;
use vo_core::Violation;

use super::{ColumnLayout, Content, Layout};
use crate::backend::{Backend, Syntax};
use crate::dialect::{Dialect, TableName};
use crate::error::{ColumnViolation, ValueError};

/// Each derive declares one of these in a `static`.
#[derive(Default)]
pub struct Plans([OnceLock<Plan>; Dialect::ALL.len()]);

impl Plans {
    pub const fn new() -> Self {
        Self([const { OnceLock::new() }; Dialect::ALL.len()])
    }

    #[inline]
    pub fn get<DB: Backend>(&self, describe: fn() -> (TableName, Layout)) -> &Plan {
        self.0[DB::SYNTAX.dialect as usize].get_or_init(|| Plan::new(describe(), DB::SYNTAX))
    }
}

pub struct Plan {
    pub name: TableName,
    pub layout: Layout,
    /// The table's quoted name.
    pub table: String,
    /// The quoted names of the table's own columns, one for each parameter.
    pub columns: Vec<String>,
    /// An `INSERT` of all those columns, up to its first value.
    pub insert_head: String,
    /// The primary key's columns, with the table's name.
    pub keys: Vec<String>,
    /// The list after `SELECT`.
    pub selection: String,
    /// The same with bare column names, for `RETURNING`, where SQLite takes no schema.
    pub returning: String,
    /// The table, with its joins.
    pub from: String,
    /// The statement that takes the write lock, where one is needed.
    pub lock: Option<String>,
    /// Set once a role has been unable to lock this table's rows. From then on the database is asked first.
    pub locks_in_doubt: AtomicBool,
}

impl Plan {
    /// The error of a row that cannot be written, in no column in particular.
    #[cold]
    pub fn refuse_row(&self, violation: Violation) -> Error {
        let (table, columns) = (
            Some(self.name.name.clone()),
            self.layout.own_columns().map(|column| column.name.to_owned()).collect(),
        );
        Error::SerializationError(
            ValueError::new(vec![ColumnViolation { table, columns, violation, inside: String::new() }])
                .into(),
        )
    }

    fn new((name, layout): (TableName, Layout), syntax: &Syntax) -> Self {
        let dialect = syntax.dialect;
        let table = name.quoted(dialect);
        let select = |name: &dyn Fn(&ColumnLayout) -> String| {
            let expression = |column: &ColumnLayout| match column.content {
                Content::Document if column.is_of_type("Jsonb") => {
                    syntax.json.select_jsonb.with(&name(column))
                }
                _ => name(column),
            };
            layout.columns.iter().map(expression).collect::<Vec<_>>().join(", ")
        };
        let mut from = table.clone();
        for column in &layout.columns {
            if let Content::Reference { table, id, alias } = &column.content {
                let (table, alias, id) = (table.quoted(dialect), dialect.quote(alias), dialect.quote(id));
                from +=
                    &format!(" LEFT JOIN {table} AS {alias} ON {} = {alias}.{id}", column.qualified(dialect));
            }
        }
        let columns: Vec<_> = layout.own_columns().map(|column| dialect.quote(column.name)).collect();
        Self {
            insert_head: format!("{} INTO {table} ({}) VALUES (", syntax.writing.insert, columns.join(", ")),
            columns,
            keys: layout.keys.iter().map(|key| key.qualified(dialect)).collect(),
            selection: select(&|column| column.qualified(dialect)),
            returning: select(&|column| dialect.quote(column.name)),
            lock: syntax.locking.before_writing.map(|template| template.with(&table)),
            locks_in_doubt: AtomicBool::new(false),
            name,
            layout,
            table,
            from,
        }
    }
}
