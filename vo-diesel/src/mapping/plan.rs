//! The SQL text of a record or a value table, worked out once for each backend.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use diesel::result::Error;
use vo_core::Violation;

use super::{ColumnLayout, Content, Duty, Layout, UsualInsert};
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
    pub usual_insert: UsualInsert,
    insert_without_key: OnceLock<UsualInsert>,
    /// Set on MariaDB once that has failed. Its client library would hang if it ran the prepared statement again.
    pub returning_has_failed: AtomicBool,
    /// The primary key's columns, with the table's name.
    pub keys: Vec<String>,
    /// The list after `SELECT`.
    pub selection: String,
    /// The same with subqueries in place of the joins.
    pub standalone: String,
    /// That with bare column names, for `RETURNING`, where SQLite takes no schema.
    pub returning: String,
    /// The selected columns of each of the record's fields.
    pub fields: Vec<Range<usize>>,
    /// The table, with its joins.
    pub from: String,
    /// The statement that takes the write lock, where one is needed.
    pub lock: Option<String>,
    /// Ends a `SELECT` whose rows of this table are about to change.
    pub row_lock: String,
    /// Where the key's columns are among those selected.
    pub key_places: Vec<usize>,
    /// The place and the name of each of the table's own columns that may round an amount.
    pub amounts: Vec<(usize, &'static str)>,
    /// The `SELECT` of one record: what stands before each value of its key.
    pub select_by_key: Vec<String>,
    /// Whether its key is one column of an integer type.
    pub has_integer_key: bool,
    /// Whether a row is written with nothing to intern or to ask before it, and no list after it.
    pub is_one_statement: bool,
    /// Set once a role has been unable to lock this table's rows. From then on the database is asked first.
    pub locks_in_doubt: AtomicBool,
    syntax: &'static Syntax,
}

impl Plan {
    /// The error of a row that cannot be written, in no column in particular.
    #[cold]
    pub fn refuse_row(&self, violation: Violation) -> Error {
        let (table, columns) = (
            Some(self.name.name.clone()),
            self.layout.distinct_columns().map(|column| column.name.to_owned()).collect(),
        );
        Error::SerializationError(
            ValueError::new(vec![ColumnViolation { table, columns, violation, inside: String::new() }])
                .into(),
        )
    }

    /// `generated` is the same in every call.
    #[inline]
    pub fn insert_without(&self, generated: &str) -> &UsualInsert {
        self.insert_without_key
            .get_or_init(|| UsualInsert::new(&self.table, &self.layout, Some(generated), self.syntax))
    }

    /// Refuses a view whose record marks no key.
    pub fn require_key(&self) -> Result<(), Error> {
        if self.keys.is_empty() {
            return Err(Error::QueryBuilderError(
                format!("{} has no key; mark one with `#[record(key)]`", self.table).into(),
            ));
        }
        Ok(())
    }

    /// What follows the version in the column at `place` among the table's own, if it holds one.
    pub fn next_version(&self, place: usize) -> Option<String> {
        let Duty::Version { max } = self.layout.own_columns().nth(place)?.duty else { return None };
        let version = format!("{}.{}", self.syntax.dialect.quote(&self.name.name), self.columns[place]);
        Some(format!("CASE WHEN {version} >= {max} THEN 1 ELSE {version} + 1 END"))
    }

    /// A column as an expression that needs no join, in a query that calls the table `owner`.
    pub fn expression(&self, column: &ColumnLayout, owner: &str) -> String {
        let quote = |name| self.syntax.dialect.quote(name);
        let joined = self.layout.columns.iter().find_map(|reference| match &reference.content {
            Content::Reference { table, id, alias, .. } if column.place.alias == Some(alias) => {
                let (table, alias) = (table.quoted(self.syntax.dialect), quote(alias));
                let (wanted, id, pointer) = (quote(column.name), quote(id), quote(reference.name));
                Some(format!(
                    "(SELECT {alias}.{wanted} FROM {table} AS {alias} WHERE {alias}.{id} = {owner}.{pointer})"
                ))
            }
            _ => None,
        });
        joined.unwrap_or_else(|| format!("{owner}.{}", quote(column.name)))
    }

    /// What a query calls the table.
    pub fn owner(&self, alias: Option<&str>) -> String {
        alias.map_or_else(|| self.table.clone(), |alias| self.syntax.dialect.quote(alias))
    }

    /// The list that selects `columns` with no join.
    pub fn select(&self, columns: &[ColumnLayout], alias: Option<&str>) -> String {
        let owner = self.owner(alias);
        self.list(columns, |column| self.expression(column, &owner))
    }

    /// The same after `RETURNING`.
    pub fn select_returned(&self, columns: &[ColumnLayout]) -> String {
        let quote = |name| self.syntax.dialect.quote(name);
        self.list(columns, |column| match column.place.alias {
            None => quote(column.name),
            Some(_) => self.expression(column, &quote(&self.name.name)),
        })
    }

    /// The list that selects `columns`, given the expression of each.
    pub fn list(&self, columns: &[ColumnLayout], name: impl Fn(&ColumnLayout) -> String) -> String {
        let expression = |column: &ColumnLayout| match column.content {
            Content::Document if column.is_of_type("Jsonb") => {
                self.syntax.json.select_jsonb.with(&name(column))
            }
            _ => name(column),
        };
        columns.iter().map(expression).collect::<Vec<_>>().join(", ")
    }

    fn new((name, layout): (TableName, Layout), syntax: &'static Syntax) -> Self {
        let dialect = syntax.dialect;
        let table = name.quoted(dialect);
        let mut from = table.clone();
        for column in &layout.columns {
            if let Content::Reference { table, id, alias, .. } = &column.content {
                let (table, alias, id) = (table.quoted(dialect), dialect.quote(alias), dialect.quote(id));
                from +=
                    &format!(" LEFT JOIN {table} AS {alias} ON {} = {alias}.{id}", column.qualified(dialect));
            }
        }
        let fields = layout.columns.chunk_by(|a, b| a.place.field() == b.place.field());
        let place_of = |key: &ColumnLayout| {
            layout.columns.iter().position(|column| column.name == key.name && layout.is_key(column))
        };
        let may_round = |(_, column): &(usize, &ColumnLayout)| {
            matches!(column.content, Content::Amount { in_minor_units: false, .. })
                && syntax.decimals.limits.is_some()
        };
        let mut plan = Self {
            usual_insert: UsualInsert::new(&table, &layout, None, syntax),
            insert_without_key: OnceLock::new(),
            returning_has_failed: AtomicBool::new(false),
            columns: layout.own_columns().map(|column| dialect.quote(column.name)).collect(),
            keys: layout.keys.iter().map(|key| key.qualified(dialect)).collect(),
            fields: fields
                .scan(0, |end, field| Some(std::mem::replace(end, *end + field.len())..*end))
                .collect(),
            selection: String::new(),
            standalone: String::new(),
            returning: String::new(),
            lock: syntax.locking.before_writing.map(|template| template.with(&table)),
            row_lock: syntax.locking.update.with(&dialect.quote(&name.name)),
            key_places: layout.keys.iter().filter_map(place_of).collect(),
            amounts: layout
                .own_columns()
                .enumerate()
                .filter(may_round)
                .map(|(at, column)| (at, column.name))
                .collect(),
            select_by_key: Vec::new(),
            has_integer_key: layout.has_integer_key(),
            is_one_statement: false,
            locks_in_doubt: AtomicBool::new(false),
            name,
            layout,
            table,
            from,
            syntax,
        };
        plan.selection = plan.list(&plan.layout.columns, |column| column.qualified(dialect));
        let mut before = format!("SELECT {} FROM {} WHERE", plan.selection, plan.from);
        let compare = |key| format!("{} {key} = ", std::mem::replace(&mut before, " AND".to_owned()));
        plan.select_by_key = plan.keys.iter().map(compare).collect();
        plan.is_one_statement = plan.from == plan.table && plan.amounts.is_empty() && !plan.layout.has_lists;
        plan.standalone = plan.select(&plan.layout.columns, None);
        plan.returning = plan.select_returned(&plan.layout.columns);
        plan
    }
}
