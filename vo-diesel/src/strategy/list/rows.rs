//! SQL that picks rows by their keys.

use diesel::QueryResult;
use diesel::result::Error;

use super::Child;
use crate::backend::{Argument, Backend};
use crate::run::Statement;

pub fn push_equal<'b, 'k: 'b, DB: Backend>(
    statement: &mut Statement<'b, DB>,
    columns: &[String],
    values: impl Iterator<Item = &'b (dyn Argument<DB> + 'k)>,
) {
    for (index, (column, value)) in columns.iter().zip(values).enumerate() {
        statement.sql(&[if index == 0 { "" } else { " AND " }, column, " = "]).bind(value);
    }
}

/// Appends whether `columns` hold one of `keys`.
pub fn push_among<'b, 'k: 'b, DB: Backend>(
    query: &mut Statement<'b, DB>,
    columns: &[String],
    mut keys: Vec<impl Iterator<Item = &'b (dyn Argument<DB> + 'k)>>,
) {
    if keys.len() == 1 {
        return push_equal(query, columns, keys.remove(0));
    }
    // PostgreSQL would take the parameters in a `VALUES` for text.
    let values = if columns.len() > 1 && DB::DYNAMIC { "VALUES " } else { "" };
    let (open, close) = if columns.len() > 1 { ("(", ")") } else { ("", "") };
    query.cache_if(false).sql(&[open, &columns.join(", "), close, " IN (", values]);
    for (index, key) in keys.into_iter().enumerate() {
        query.sql(&[if index == 0 { "" } else { ", " }, open]);
        for (place, value) in key.enumerate() {
            query.sql(&[if place == 0 { "" } else { ", " }]).bind(value);
        }
        query.sql(&[close]);
    }
    query.sql(&[")"]);
}

/// How many keys of this width one statement looks for. A server makes a deep tree of a list of rows.
pub fn keys_per_statement<DB: Backend>(width: usize) -> usize {
    if width == 1 { DB::SYNTAX.limits.binds.min(10_000) } else { 1000 }
}

pub fn expect_rows(child: &Child, changed: usize, expected: usize) -> QueryResult<()> {
    if changed == expected {
        return Ok(());
    }
    let cause = "its key is not unique, or a trigger, a rule or another writer interfered";
    Err(Error::QueryBuilderError(
        format!("{changed} rows of {} changed in place of {expected}: {cause}", child.plan.table).into(),
    ))
}
