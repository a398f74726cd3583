//! Whole statements.

use super::foreign_key::ForeignKey;
use super::link::{self, Link, Owner};
use super::literal::{Names, comment};
use super::{SchemaError, checks, index, types};
use crate::dialect::{Dialect, TableName};
use crate::mapping::{ColumnLayout, Content, Duty, Layout};
use crate::record::lists::ChildLayout;

pub struct Table {
    pub name: TableName,
    pub layout: Layout,
    pub dialect: Dialect,
    /// Whether it is a value table, whose rows are unique.
    pub deduplicates: bool,
    /// Set for the child table of a list.
    owner: Option<Owner>,
}

pub struct NamedCheck {
    /// Quoted.
    pub name: String,
    /// Its column, or the path of its value.
    pub subject: String,
    pub condition: String,
}

impl NamedCheck {
    pub fn clause(&self) -> String {
        format!("CONSTRAINT {} CHECK ({})", self.name, self.condition)
    }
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

    pub fn of_list(child: ChildLayout, owner: Option<&Self>, dialect: Dialect) -> Self {
        let (name, layout, owner) = Owner::of(child, owner.map(|owner| (&owner.name, &owner.layout)));
        Self { name, layout, dialect, deduplicates: false, owner: Some(owner) }
    }

    /// A record's table, then those of its lists.
    pub fn with_lists(self, children: Vec<ChildLayout>) -> Vec<Self> {
        let children: Vec<_> =
            children.into_iter().map(|child| Self::of_list(child, Some(&self), self.dialect)).collect();
        std::iter::once(self).chain(children).collect()
    }

    /// Each column once, those of a key that has no field included.
    pub fn columns(&self) -> impl Iterator<Item = &ColumnLayout> {
        let unmapped = self
            .layout
            .keys
            .iter()
            .filter(|key| self.layout.own_columns().all(|column| column.name != key.name));
        unmapped.chain(self.layout.distinct_columns().map(|column| self.widest(column)))
    }

    pub fn links(&self) -> Vec<Link> {
        let to_owner = self.owner.as_ref().map(|owner| owner.link(&self.name, &self.layout, self.dialect));
        link::to_value_tables(&self.name, &self.layout, self.dialect).into_iter().chain(to_owner).collect()
    }

    pub fn has_unknown_owner(&self, column: &ColumnLayout) -> bool {
        self.owner.as_ref().is_some_and(|owner| owner.is_unknown_behind(column.name))
    }

    /// The position of a list's first item, if `column` holds the positions.
    pub fn first_position(&self, column: &str) -> Option<i64> {
        self.owner.as_ref()?.position.filter(|(name, _)| *name == column).map(|(_, first)| first)
    }

    pub fn is_of_list(&self) -> bool {
        self.owner.is_some()
    }

    pub fn create(&self) -> Result<String, SchemaError> {
        let keys = &self.layout.keys;
        let mut lines =
            self.columns().map(|column| self.definition(column)).collect::<Result<Vec<_>, _>>()?;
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
        let enums: String = self.layout.distinct_columns().map(|column| self.enum_type(column)).collect();
        let table = self.name.quoted(self.dialect);
        let filled_in = self.layout.own_columns().filter(|column| match column.duty {
            Duty::Default | Duty::ReadOnly => true,
            Duty::Key => !column.place.optional.is_empty() && !self.has_generated_key(),
            Duty::Value | Duty::Version { .. } => false,
        });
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
        let not_null = required.map(|column| self.required_check(column).clause());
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

    /// What stands in for `NOT NULL` on a table that exists.
    pub fn required_check(&self, column: &ColumnLayout) -> NamedCheck {
        NamedCheck {
            name: Names::new(&self.name.name, self.dialect).next(column.name, "required"),
            subject: column.name.to_owned(),
            condition: format!("{} IS NOT NULL", self.dialect.quote(column.name)),
        }
    }

    pub fn is_required(&self, column: &ColumnLayout) -> bool {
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
        self.layout.has_integer_key()
    }

    fn list<'c>(&self, columns: impl IntoIterator<Item = &'c ColumnLayout>) -> String {
        columns.into_iter().map(|column| self.dialect.quote(column.name)).collect::<Vec<_>>().join(", ")
    }

    fn definition(&self, column: &ColumnLayout) -> Result<String, SchemaError> {
        let (name, column_type) =
            (self.dialect.quote(column.name), types::column_type(column, self.dialect)?);
        Ok(match self.dialect {
            _ if !(self.layout.is_key(column) && self.has_generated_key()) => {
                let optional = if self.dialect.is_mysql_like() { " NULL" } else { "" };
                format!(
                    "{name} {column_type}{}",
                    if self.is_required(column) { " NOT NULL" } else { optional }
                )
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

    /// The statement that creates the column's enum type, if it has one that needs that.
    pub fn enum_type(&self, column: &ColumnLayout) -> String {
        let Some(names) = types::native_enum(column).filter(|_| self.dialect == Dialect::Postgres) else {
            return String::new();
        };
        let name = self.dialect.quote(&types::enum_type_name(column));
        // Several tables may share the type, and `CREATE TYPE` has no `IF NOT EXISTS`.
        let create = format!("CREATE TYPE {name} AS ENUM ({})", types::name_list(names, self.dialect));
        format!("DO $enum$ BEGIN {create}; EXCEPTION WHEN duplicate_object THEN NULL; END $enum$;\n")
    }

    /// The columns that tell a value table's rows apart.
    pub fn unique_columns(&self) -> Vec<&ColumnLayout> {
        let digest = self.layout.columns.iter().find(|column| matches!(column.content, Content::Digest));
        digest.map_or_else(|| self.layout.distinct_columns().collect(), |digest| vec![digest])
    }

    pub fn check_unique_size(&self) -> Result<(), SchemaError> {
        // Any valid value may be interned, so here a `#[max_length]` is no bound.
        let by_rules: Vec<_> = self
            .unique_columns()
            .into_iter()
            .map(|column| ColumnLayout { max_length: None, ..column.clone() })
            .collect();
        self.check_index_size(
            &by_rules.iter().collect::<Vec<_>>(),
            "bound its text with `len(..=N)`, or add a binary column and `digest = its_name`",
        )
    }

    /// The `CHECK`s of the rules, and the rules that have none.
    pub fn checks(&self) -> (Vec<NamedCheck>, Vec<String>) {
        let checks::Checks { conditions, mut unchecked } = checks::of(&self.layout, self.dialect);
        let (mut names, mut named) = (Names::new(&self.name.name, self.dialect), Vec::new());
        // MariaDB allows no CHECK on an AUTO_INCREMENT column, and a row id needs none for its type.
        let generated = self.layout.keys.first().filter(|_| self.has_generated_key()).map(|key| key.name);
        for (subject, purpose, condition) in conditions {
            match purpose {
                "type" if generated == Some(&subject) => {}
                _ if generated == Some(&subject) && self.dialect.is_mysql_like() => {
                    unchecked.push(format!("{subject}: validate({purpose})"))
                }
                _ => named.push(NamedCheck { name: names.next(&subject, purpose), subject, condition }),
            }
        }
        (named, unchecked)
    }

    fn constraints(&self, table_exists: bool) -> Result<Constraints, SchemaError> {
        let (dialect, table, mut constraints) =
            (self.dialect, self.name.quoted(self.dialect), Constraints::default());
        if self.deduplicates {
            self.check_unique_size()?;
            let (name, columns) =
                (Names::new(&self.name.name, dialect).next("", "key"), self.list(self.unique_columns()));
            if dialect == Dialect::Sqlite && table_exists {
                constraints.indexes += &index::create(&self.name, "UNIQUE INDEX", &name, &columns, dialect);
            } else {
                constraints.clauses.push(format!("CONSTRAINT {name} UNIQUE ({columns})"));
            }
        }
        for link in self.links() {
            constraints.indexes.extend((!link.is_indexed_by_key).then_some(link.index));
            match link.foreign_key {
                Some(ForeignKey::Clause(clause)) => constraints.clauses.push(clause),
                Some(ForeignKey::Statements(statements)) => constraints.indexes += &statements,
                None => {}
            }
        }
        let (checks, unchecked) = self.checks();
        constraints.clauses.extend(checks.iter().map(NamedCheck::clause));
        if !unchecked.is_empty() {
            constraints.notes = comment(&format!("Rules of {table} that SQL does not check:"));
            constraints.notes.extend(unchecked.iter().map(|rule| comment(&format!("  {rule}"))));
        }
        Ok(constraints)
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
