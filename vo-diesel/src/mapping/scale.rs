//! Keeps a column from rounding an amount, which servers do without an error.
//!
//! The `table!` does not say how many decimals a column has, so each write asks the database.

use diesel::QueryResult;
use diesel::result::Error;
use diesel::row::Row;
use vo_core::Violation;

use super::{Bind, Plan, Role};
use crate::backend::{Backend, BackendSql, Slot, Template, TextArgument};
use crate::dialect::{Dialect, TableName};
use crate::error::ValueError;
use crate::run::{Executor, RowReader, Statement, with_value};

/// What an amount needs of its column.
#[derive(Clone, Copy)]
pub struct Digits {
    /// Fewer than none for a round number.
    pub decimals: i64,
    /// The significant ones, in a column that is a narrower float than the `table!` says.
    pub significant: i64,
}

impl Digits {
    /// In the order of the backend's `limits`.
    pub fn each(self) -> [i64; 2] {
        [self.decimals, self.significant]
    }
}

/// The names in a question about one column's scale.
#[derive(Clone)]
pub struct ScaleOf {
    table: TextArgument,
    name: TextArgument,
}

impl ScaleOf {
    pub fn new(table: &TableName, column: &str) -> Self {
        // Only PostgreSQL is asked by name.
        Self { table: TextArgument(table.quoted(Dialect::Postgres)), name: TextArgument(column.to_owned()) }
    }

    /// Gives `emit` each run of SQL, with the argument that follows it. `column` is an expression of its type.
    pub fn ask<'s>(
        &'s self,
        question: Template,
        column: &str,
        mut emit: impl FnMut(&str, Option<&'s TextArgument>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        question.fill(|sql, slot| match slot {
            Some(Slot::Column) => emit(sql, None).and_then(|()| emit(column, None)),
            Some(Slot::Table) => emit(sql, Some(&self.table)),
            other => emit(sql, other.map(|_| &self.name)),
        })
    }
}

/// The limits of a table's amounts, once they have been asked for.
#[derive(Default)]
pub struct Scales(Vec<Option<i64>>);

impl Scales {
    /// Refuses the rows if a column would round one of their amounts.
    pub async fn check<E: Executor>(
        &mut self,
        executor: &mut E,
        plan: &Plan,
        rows: &[&dyn Bind<E::Backend>],
    ) -> QueryResult<()> {
        let needs_asking =
            |bind: &&dyn Bind<E::Backend>| bind.role() != Role::Omitted && bind.digits().is_some();
        if self.0.is_empty() && !plan.amounts.is_empty() && rows.iter().any(needs_asking) {
            self.ask(executor, plan).await?;
        }
        self.verify(plan, rows)
    }

    /// As `check`, by the limits that have been asked for.
    pub fn verify<DB: Backend>(&self, plan: &Plan, rows: &[&dyn Bind<DB>]) -> QueryResult<()> {
        for (&(place, name), limits) in plan.amounts.iter().zip(self.0.chunks(2)) {
            let written = rows
                .iter()
                .skip(place)
                .step_by(plan.columns.len())
                .filter(|bind| bind.role() != Role::Omitted);
            for digits in written.filter_map(|bind| bind.digits()) {
                let mut each = limits.iter().zip(digits.each()).zip(["decimals", "digits"]);
                let Some((kept, unit)) =
                    each.find_map(|((kept, needed), unit)| Some((kept.filter(|&kept| needed > kept)?, unit)))
                else {
                    continue;
                };
                let violation =
                    Violation::new("precision", format!("would be rounded to its column's {kept} {unit}"));
                let error = ValueError::in_column(Some(&plan.name.name), Some(name), violation.into());
                return Err(Error::SerializationError(error.into()));
            }
        }
        Ok(())
    }

    pub async fn ask<E: Executor>(&mut self, executor: &mut E, plan: &Plan) -> QueryResult<()> {
        let Some(questions) = E::Backend::SYNTAX.decimals.limits.filter(|_| !plan.amounts.is_empty()) else {
            return Ok(());
        };
        let (dialect, names) = (E::Backend::SYNTAX.dialect, plan.amounts.iter().map(|&(_, name)| name));
        let subjects: Vec<_> = names.clone().map(|name| ScaleOf::new(&plan.name, name)).collect();
        let (mut query, mut separator) = (Statement::new(&[]), "SELECT ");
        for (subject, name) in subjects.iter().zip(names) {
            for question in questions {
                query.sql(&[std::mem::replace(&mut separator, ", ")]);
                subject.ask(question, &format!("max({})", dialect.quote(name)), |sql, argument| {
                    query.sql(&[sql]);
                    argument.map(|argument| query.bind(argument));
                    Ok(())
                })?;
            }
        }
        if dialect.is_mysql_like() {
            query.sql(&[" FROM ", &plan.table, " WHERE FALSE"]);
        }
        executor.load(query, self).await
    }
}

impl<DB: Backend> RowReader<DB> for Scales {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        for at in 0..row.field_count() {
            let scale = with_value(row, at, |raw| Ok(DB::read_integer(raw)?.try_into()?));
            self.0.push(scale.transpose().map_err(Error::DeserializationError)?);
        }
        Ok(())
    }
}
