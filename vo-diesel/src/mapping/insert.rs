//! Multi-row `INSERT`s, cut to what the backend takes.

use diesel::QueryResult;

use super::{Bind, ColumnLayout, Duty, Layout, Plan, Visitor, check_size, is_heavy};
use crate::backend::{Backend, Syntax};
use crate::run::{Executor, Statement};

/// The parameters of some rows, one row after another. With those, what writes them is compiled only once.
pub type Binds<'b, DB> = Vec<&'b dyn Bind<DB>>;

/// A visitor that adds each parameter to `binds`.
#[inline]
pub fn gather<'b, DB: Backend>(binds: &mut Binds<'b, DB>) -> impl Visitor<'b, DB> {
    |bind| {
        binds.push(bind);
        Ok(())
    }
}

/// How many rows one statement takes at most.
pub fn rows_per_insert<DB: Backend>(plan: &Plan) -> usize {
    // A document may take two binds.
    DB::SYNTAX.limits.insert_rows.min(DB::SYNTAX.limits.binds / (2 * plan.columns.len())).max(1)
}

/// The `INSERT` of a row with a value in every field.
pub struct UsualInsert {
    /// For each of the table's own columns.
    pub is_written: Vec<bool>,
    pub skips_some: bool,
    /// What stands before the first value, and after the last.
    pub head: String,
    pub tail: String,
}

impl UsualInsert {
    /// It leaves out the column that is `generated`, and returns that.
    pub(super) fn new(table: &str, layout: &Layout, generated: Option<&str>, syntax: &Syntax) -> Self {
        let is_given =
            |column: &&ColumnLayout| column.duty != Duty::ReadOnly && Some(column.name) != generated;
        let written: Vec<_> = layout.distinct_columns().filter(is_given).collect();
        let names: Vec<_> = written.iter().map(|column| syntax.dialect.quote(column.name)).collect();
        Self {
            is_written: layout
                .own_columns()
                .map(|column| written.iter().any(|&own| std::ptr::eq(own, column)))
                .collect(),
            skips_some: written.len() < layout.own_columns().count(),
            head: format!("{} INTO {table} ({}) VALUES (", syntax.writing.insert, names.join(", ")),
            tail: generated
                .map_or_else(|| ")".to_owned(), |name| format!(") RETURNING {}", syntax.dialect.quote(name))),
        }
    }
}

/// An `INSERT` of some rows.
pub struct Batch<'b, DB> {
    pub statement: Statement<'b, DB>,
    /// How many rows it has.
    pub taken: usize,
    /// The columns that it writes, as places in the plan's, with the parameters of its first row.
    pub written: Vec<(usize, &'b dyn Bind<DB>)>,
}

/// A statement for as many of `rows` as fit in one. Rows that leave out different columns cannot share it.
pub async fn insert<'b, E: Executor>(
    executor: &mut E,
    verb: &str,
    plan: &Plan,
    rows: &[&'b dyn Bind<E::Backend>],
) -> QueryResult<Batch<'b, E::Backend>> {
    let (batch, weight) = build(verb, plan, rows);
    check_size(executor, plan, weight).await.map(|()| batch)
}

fn build<'b, DB: Backend>(verb: &str, plan: &Plan, rows: &[&'b dyn Bind<DB>]) -> (Batch<'b, DB>, usize) {
    let most = rows_per_insert::<DB>(plan);
    let mut statement = Statement::new(&[verb, " INTO ", &plan.table]);
    let (mut written, mut binds) = (Vec::new(), Vec::with_capacity(plan.columns.len()));
    let (mut taken, mut weight) = (0, 0);
    for row in rows.chunks(plan.columns.len()).take(most) {
        binds.clear();
        binds.extend(row.iter().copied().enumerate().filter(|(_, bind)| bind.is_inserted()));
        let with_row = weight + binds.iter().map(|&(_, bind)| super::weight(bind)).sum::<usize>();
        if binds.is_empty() {
            // The database fills in every column.
            if taken == 0 {
                statement.sql(&[if DB::SYNTAX.dialect.is_mysql_like() {
                    " () VALUES ()"
                } else {
                    " DEFAULT VALUES"
                }]);
                taken = 1;
            }
            break;
        }
        if taken == 0 {
            written.clone_from(&binds);
            for (position, &(place, _)) in binds.iter().enumerate() {
                statement.sql(&[if position == 0 { " (" } else { ", " }, &plan.columns[place]]);
            }
            statement.sql(&[") VALUES "]);
        } else if !binds.iter().map(|bind| bind.0).eq(written.iter().map(|bind| bind.0))
            || is_heavy::<DB>(with_row)
        {
            break;
        }
        weight = with_row;
        let mut separator = if taken == 0 { "(" } else { ", (" };
        for &(_, bind) in &binds {
            statement.sql(&[std::mem::replace(&mut separator, ", ")]).bind(bind);
        }
        statement.sql(&[")"]);
        taken += 1;
    }
    statement.cache_if(taken == 1 || taken == most);
    (Batch { statement, taken, written }, weight)
}
