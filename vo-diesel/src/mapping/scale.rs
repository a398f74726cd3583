//! Keeps a column from rounding an amount, which servers do without an error.
//!
//! The `table!` does not say how many decimals a column has, so each write asks the database.

use diesel::QueryResult;
use diesel::result::Error;
use diesel::row::Row;
use vo_core::Violation;

use super::insert::Binds;
use super::{Assign, Content, Plan, Role};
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
    #[inline]
    pub async fn check<'b, P: Assign, E: Executor>(
        &mut self,
        executor: &mut E,
        plan: &Plan,
        rows: &'b [P],
        visit: impl Fn(&'b P, Binds<'_, 'b, E::Backend>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        let Some(questions) = E::Backend::SYNTAX.decimals.limits.filter(|_| P::HAS_AMOUNT) else {
            return Ok(());
        };
        let mut needed = vec![[None; 2]; plan.columns.len()];
        for row in rows {
            let mut columns = needed.iter_mut();
            visit(row, &mut |bind| {
                if let Some((most, digits)) =
                    columns.next().zip(bind.digits()).filter(|_| bind.role() != Role::Omitted)
                {
                    most.iter_mut()
                        .zip(digits.each())
                        .for_each(|(most, digits)| *most = Some(digits).max(*most));
                }
                Ok(())
            })?;
        }
        if needed.iter().flatten().all(Option::is_none) {
            return Ok(());
        }
        let amounts = plan.layout.own_columns().zip(needed);
        let amounts = amounts
            .filter(|(column, _)| matches!(column.content, Content::Amount { in_minor_units: false, .. }));
        let (names, needed): (Vec<_>, Vec<_>) = amounts.map(|(column, needed)| (column.name, needed)).unzip();
        if self.0.is_empty() {
            self.ask(executor, plan, questions, &names).await?;
        }
        for (at, (needed, kept)) in needed.into_iter().flatten().zip(&self.0).enumerate() {
            if let Some(kept) = kept.filter(|&kept| needed > Some(kept)) {
                let message =
                    format!("would be rounded to its column's {kept} {}", ["decimals", "digits"][at % 2]);
                let violation = Violation::new("precision", message);
                let error =
                    ValueError::in_column(Some(&plan.name.name), Some(names[at / 2]), violation.into());
                return Err(Error::SerializationError(error.into()));
            }
        }
        Ok(())
    }

    async fn ask<E: Executor>(
        &mut self,
        executor: &mut E,
        plan: &Plan,
        questions: [Template; 2],
        names: &[&str],
    ) -> QueryResult<()> {
        let dialect = E::Backend::SYNTAX.dialect;
        let subjects: Vec<_> = names.iter().map(|name| ScaleOf::new(&plan.name, name)).collect();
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
