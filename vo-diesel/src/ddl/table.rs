//! Whole statements.

use super::foreign_key::{self, ForeignKey};
use super::literal::{Names, comment};
use super::owner::Owner;
use super::{SchemaError, checks, index, types};
use crate::dialect::{Dialect, TableName};
use crate::mapping::{ColumnLayout, Content, Duty, Layout};
use crate::record::lists::ChildLayout;

pub struct Table {
    name: TableName,
    layout: Layout,
    dialect: Dialect,
    /// Whether it is a value table, whose rows are unique.
    deduplicates: bool,
    /// Set for the child table of a list.
    owner: Option<Owner>,
}

/// What a table has besides its columns.
#[derive(Default)]
struct Constraints {
    /// Each `CONSTRAINT name …`.
    clauses: Vec<String>,
    /// Each `CREATE INDEX …;`, and the other statements that come after the table's own.
    indexes: String,
    /// Comments that list the rules that SQL does not check.
    notes: String,
}

impl Table {
    pub fn of_records((name, layout): (TableName, Layout), dialect: Dialect) -> Self {
        Self { name, layout, dialect, deduplicates: false, owner: None }
    }

    pub fn of_values((name, layout): (TableName, Layout), dialect: Dialect) -> Self {
        Self { name, layout, dialect, deduplicates: true, owner: None }
    }

    /// A record's table, then those of its lists.
    pub fn with_lists(self, children: Vec<ChildLayout>) -> Vec<Self> {
        let child = |child| {
            let (name, layout, owner) = Owner::of(child, &self.name, &self.layout);
            Self { name, layout, dialect: self.dialect, deduplicates: false, owner: Some(owner) }
        };
        let children: Vec<_> = children.into_iter().map(child).collect();
        std::iter::once(self).chain(children).collect()
    }

    pub fn create(&self) -> Result<String, SchemaError> {
        let keys = &self.layout.keys;
        let unmapped =
            keys.iter().filter(|key| self.layout.own_columns().all(|column| column.name != key.name));
        let mut lines = unmapped
            .chain(self.layout.distinct_columns().map(|column| self.widest(column)))
            .map(|column| self.definition(column))
            .collect::<Result<Vec<_>, _>>()?;
        if !self.has_generated_key() && !keys.is_empty() {
            let mapped: Vec<_> =
                self.layout.distinct_columns().filter(|column| self.layout.is_key(column)).collect();
            if self.dialect.is_mysql_like() {
                self.check_index_size(&mapped, "bound its length with `len(..=N)` or `#[max_length]`")?;
            }
            lines.push(format!("PRIMARY KEY ({})", self.list(keys)));
        }
        let Constraints { clauses, indexes, mut notes } = self.constraints(false)?;
        lines.extend(clauses);
        let (enums, table) = (self.enum_types(), self.name.quoted(self.dialect));
        let filled_in =
            self.layout.own_columns().filter(|column| matches!(column.duty, Duty::Default | Duty::ReadOnly));
        notes.extend(filled_in.map(|column| {
            comment(&format!("Give {} its default or its expression.", self.dialect.quote(column.name)))
        }));
        Ok(format!("{enums}{notes}CREATE TABLE {table} (\n    {}\n);\n{indexes}", lines.join(",\n    ")))
    }

    pub fn constrain(&self) -> Result<String, SchemaError> {
        let Constraints { clauses, indexes, mut notes } = self.constraints(true)?;
        let required = self
            .layout
            .distinct_columns()
            .filter(|column| column.nullable && self.is_required(column) && !self.layout.is_key(column));
        let mut names = Names::new(&self.name.name, self.dialect);
        let not_null = required.map(|column| {
            format!(
                "CONSTRAINT {} CHECK ({} IS NOT NULL)",
                names.next(column.name, "required"),
                self.dialect.quote(column.name)
            )
        });
        let clauses: Vec<_> = not_null.chain(clauses).collect();
        let table = self.name.quoted(self.dialect);
        if self.dialect == Dialect::Sqlite && !clauses.is_empty() {
            notes += &comment(&format!(
                "SQLite takes these only when {table} is created, so rebuild it to add them:"
            ));
            notes.extend(clauses.iter().map(|clause| comment(&format!("  {clause}"))));
        }
        let altered = if clauses.is_empty() || self.dialect == Dialect::Sqlite {
            String::new()
        } else {
            format!("ALTER TABLE {table}\n    ADD {};\n", clauses.join(",\n    ADD "))
        };
        if altered.is_empty() && indexes.is_empty() {
            // Servers refuse a script with no statement.
            return Ok(notes + &comment("There is nothing that a statement could add.") + "SELECT 1;\n");
        }
        Ok(notes + &altered + &indexes)
    }

    /// Of the values that share this column, the one that may be longest.
    fn widest<'c>(&'c self, column: &'c ColumnLayout) -> &'c ColumnLayout {
        let users = self.layout.own_columns().filter(|user| user.name == column.name);
        users.max_by_key(|user| types::max_length(user).unwrap_or(usize::MAX)).unwrap_or(column)
    }

    fn is_required(&self, column: &ColumnLayout) -> bool {
        // These may be `NOT NULL` though their value is optional.
        let is_always_set = |column: &ColumnLayout| {
            column.is_currency
                || !column.place.variants.is_empty()
                || matches!(column.content, Content::Presence)
                || matches!(column.duty, Duty::Default | Duty::ReadOnly)
        };
        let mut users = self.layout.own_columns().filter(|user| user.name == column.name);
        self.layout.is_key(column)
            || users.any(|user| {
                (user.place.optional.is_empty() && user.place.variants.is_empty())
                    || (!user.nullable && is_always_set(user))
            })
    }

    /// A lone integer key counts up by itself, and still takes the keys that it is given.
    fn has_generated_key(&self) -> bool {
        matches!(self.layout.keys.as_slice(), [key] if ["Int", "Integer"].iter().any(|end| key.sql_type.trim_end_matches('>').ends_with(end)) && key.sql_type.starts_with("diesel::"))
    }

    fn list<'c>(&self, columns: impl IntoIterator<Item = &'c ColumnLayout>) -> String {
        columns.into_iter().map(|column| self.dialect.quote(column.name)).collect::<Vec<_>>().join(", ")
    }

    fn definition(&self, column: &ColumnLayout) -> Result<String, SchemaError> {
        let (name, column_type) =
            (self.dialect.quote(column.name), types::column_type(column, self.dialect)?);
        Ok(match self.dialect {
            _ if !(self.layout.is_key(column) && self.has_generated_key()) => {
                // An explicit NULL, as an old MariaDB makes a `TIMESTAMP` NOT NULL unasked.
                let optional = if self.dialect.is_mysql_like() { " NULL" } else { "" };
                // With no default, that server also sets it to the time of each update.
                let updates_itself = self.dialect.is_mysql_like() && column.is_of_type("Timestamp");
                let required =
                    if updates_itself { " NOT NULL DEFAULT CURRENT_TIMESTAMP(6)" } else { " NOT NULL" };
                format!("{name} {column_type}{}", if self.is_required(column) { required } else { optional })
            }
            // Or the id of a pruned row could go to another value.
            Dialect::Sqlite if self.deduplicates => {
                format!("{name} INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT")
            }
            // Only this spelling makes the column SQLite's 64-bit row id.
            Dialect::Sqlite => format!("{name} INTEGER NOT NULL PRIMARY KEY"),
            Dialect::Postgres => format!("{name} {column_type} GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY"),
            Dialect::Mariadb | Dialect::Mysql => {
                format!("{name} {column_type} NOT NULL AUTO_INCREMENT PRIMARY KEY")
            }
        })
    }

    fn enum_types(&self) -> String {
        let create = |column| {
            let (names, name) =
                (types::native_enum(column)?, self.dialect.quote(&types::enum_type_name(column)));
            // Several tables may share the type, and `CREATE TYPE` has no `IF NOT EXISTS`.
            let create = format!("CREATE TYPE {name} AS ENUM ({})", types::name_list(names, self.dialect));
            Some(format!(
                "DO $enum$ BEGIN {create}; EXCEPTION WHEN duplicate_object THEN NULL; END $enum$;\n"
            ))
        };
        self.layout
            .distinct_columns()
            .filter(|_| self.dialect == Dialect::Postgres)
            .filter_map(create)
            .collect()
    }

    fn constraints(&self, table_exists: bool) -> Result<Constraints, SchemaError> {
        let (dialect, table) = (self.dialect, self.name.quoted(self.dialect));
        let (mut names, mut constraints) = (Names::new(&self.name.name, dialect), Constraints::default());
        if self.deduplicates {
            let digest = self.layout.columns.iter().find(|column| matches!(column.content, Content::Digest));
            let unique =
                digest.map_or_else(|| self.layout.distinct_columns().collect(), |digest| vec![digest]);
            // Any valid value may be interned, so here a `#[max_length]` is no bound.
            let by_rules: Vec<_> =
                unique.iter().map(|&column| ColumnLayout { max_length: None, ..column.clone() }).collect();
            self.check_index_size(
                &by_rules.iter().collect::<Vec<_>>(),
                "bound its text with `len(..=N)`, or add a binary column and `digest = its_name`",
            )?;
            let (name, columns) = (names.next("", "key"), self.list(unique));
            if dialect == Dialect::Sqlite && table_exists {
                constraints.indexes += &self.index("UNIQUE INDEX", &name, &columns);
            } else {
                constraints.clauses.push(format!("CONSTRAINT {name} UNIQUE ({columns})"));
            }
        }
        for column in self.layout.own_columns() {
            if let Content::Reference { table: target, id, .. } = &column.content {
                let (key, index, column) = (
                    names.next(column.name, "fkey"),
                    names.next(column.name, "idx"),
                    dialect.quote(column.name),
                );
                constraints.indexes += &self.index("INDEX", &index, &column);
                match foreign_key::new(&self.name, &key, &column, target, &dialect.quote(id), dialect) {
                    ForeignKey::Clause(clause) => constraints.clauses.push(clause),
                    ForeignKey::Statements(statements) => constraints.indexes += &statements,
                }
            }
        }
        if let Some(owner) = &self.owner {
            constraints.clauses.extend(owner.foreign_key(&self.name, &mut names, dialect));
            constraints.indexes += &owner.index(&self.name, &self.layout, &mut names, dialect);
        }
        let checks = checks::of(&self.layout, dialect);
        // MariaDB allows no CHECK on an AUTO_INCREMENT column, and a row id needs none for its type.
        let generated = self.layout.keys.first().filter(|_| self.has_generated_key()).map(|key| key.name);
        let mut unchecked = checks.unchecked;
        for (subject, purpose, condition) in checks.conditions {
            match purpose {
                "type" if generated == Some(&subject) => {}
                _ if generated == Some(&subject) && dialect.is_mysql_like() => {
                    unchecked.push(format!("{subject}: validate({purpose})"))
                }
                _ => constraints
                    .clauses
                    .push(format!("CONSTRAINT {} CHECK ({condition})", names.next(&subject, purpose))),
            }
        }
        if !unchecked.is_empty() {
            constraints.notes = comment(&format!("Rules of {table} that SQL does not check:"));
            constraints.notes.extend(unchecked.iter().map(|rule| comment(&format!("  {rule}"))));
        }
        Ok(constraints)
    }

    fn index(&self, kind: &str, name: &str, columns: &str) -> String {
        index::create(&self.name, kind, name, columns, self.dialect)
    }

    /// An index that cannot hold the longest valid value would refuse it.
    fn check_index_size(&self, columns: &[&ColumnLayout], fix: &str) -> Result<(), SchemaError> {
        let limit = match self.dialect {
            Dialect::Sqlite => return Ok(()),
            Dialect::Postgres => 2600,
            Dialect::Mariadb | Dialect::Mysql => 3072,
        };
        let size = columns
            .iter()
            .try_fold(0_usize, |size, column| size.checked_add(types::max_bytes(column, self.dialect)?));
        if size.is_some_and(|size| size <= limit) {
            return Ok(());
        }
        let (table, dialect, columns) = (&self.name.name, self.dialect, self.list(columns.iter().copied()));
        Err(SchemaError(format!(
            "the key of {table} ({columns}) may outgrow the {limit} bytes of an index entry on {dialect}; {fix}"
        )))
    }
}
