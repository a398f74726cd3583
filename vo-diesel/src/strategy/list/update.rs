//! Updates many rows of a child table in one statement, each with its own values.

use std::collections::BTreeMap;

use diesel::QueryResult;

use super::Child;
use super::rows::{expect_rows, push_among, push_equal};
use crate::backend::{Backend, BackendSql};
use crate::mapping::{Bind, check_size, is_heavy, weight};
use crate::run::{Executor, Statement, StoredKey, arguments};

/// The database tries each row against the keys of its statement in turn.
const ROWS_PER_UPDATE: usize = 250;

pub struct RowUpdate<'b, DB> {
    pub key: &'b StoredKey<DB>,
    pub round: usize,
    /// The quoted name of each column, with its value.
    pub values: Vec<(&'b str, &'b dyn Bind<DB>)>,
}

pub async fn update<E: Executor>(
    executor: &mut E,
    child: &Child,
    updates: Vec<RowUpdate<'_, E::Backend>>,
) -> QueryResult<()> {
    let syntax = E::Backend::SYNTAX;
    let keys: Vec<_> = child.plan.layout.keys.iter().map(|key| syntax.dialect.quote(key.name)).collect();
    let is_key = |column: &str| keys.iter().any(|key| key == column);
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for mut update in updates {
        // On MariaDB an assignment sees those before it, so the key changes last.
        update.values.sort_by_key(|&(column, _)| (is_key(column), column));
        let columns: Vec<_> = update.values.iter().map(|&(column, _)| column).collect();
        alike.entry((update.round, columns)).or_default().push(update);
    }
    for ((_, columns), updates) in &alike {
        let loses_key =
            syntax.dialect.is_mysql_like() && columns.iter().filter(|column| is_key(column)).count() > 1;
        // A document may take two binds.
        let binds = columns.len() * (keys.len() + 2) + keys.len();
        let most = if loses_key { 1 } else { (syntax.limits.binds / binds).clamp(1, ROWS_PER_UPDATE) };
        let mut rest = updates.as_slice();
        while !rest.is_empty() {
            let (count, bytes) = fitting(&rest[..most.min(rest.len())]);
            check_size(executor, child.plan, bytes).await?;
            expect_rows(child, executor.execute(statement(child, &rest[..count])).await?, count)?;
            rest = &rest[count..];
        }
    }
    Ok(())
}

/// How many of these any server takes at once, but at least one, and their bytes.
fn fitting<DB: Backend>(updates: &[RowUpdate<'_, DB>]) -> (usize, usize) {
    let totals = updates.iter().scan(0, |total, update| {
        *total += update.values.iter().map(|&(_, value)| weight(value)).sum::<usize>();
        Some(*total)
    });
    let taken = (1..).zip(totals).take_while(|&(count, bytes)| count == 1 || !is_heavy::<DB>(2 * bytes));
    taken.last().unwrap_or_default()
}

fn statement<'b, DB: Backend>(child: &Child, updates: &'b [RowUpdate<'b, DB>]) -> Statement<'b, DB> {
    let mut statement = Statement::new(&[DB::SYNTAX.writing.update_or_fail, " ", &child.plan.table]);
    for (at, &(column, value)) in updates[0].values.iter().enumerate() {
        statement.sql(&[if at == 0 { " SET " } else { ", " }, column, " = "]);
        if updates.len() == 1 {
            statement.bind(value);
            continue;
        }
        statement.sql(&["CASE"]);
        for update in updates {
            push_equal(statement.sql(&[" WHEN "]), &child.plan.keys, arguments(update.key));
            statement.sql(&[" THEN "]).bind(update.values[at].1);
        }
        statement.sql(&[" END"]);
    }
    push_among(
        statement.sql(&[" WHERE "]),
        &child.plan.keys,
        updates.iter().map(|update| arguments(update.key)).collect(),
    );
    statement
}
