//! Multi-row `INSERT`s, cut to what the backend takes.

use diesel::QueryResult;

use super::{Bind, Plan, check_size, is_heavy};
use crate::backend::Backend;
use crate::run::{Executor, Statement};

pub type Binds<'s, 'b, DB> = &'s mut dyn FnMut(&'b dyn Bind<DB>) -> QueryResult<()>;

/// How many rows one statement takes at most.
pub fn rows_per_insert<DB: Backend>(plan: &Plan) -> usize {
    // A document may take two binds.
    DB::SYNTAX.limits.insert_rows.min(DB::SYNTAX.limits.binds / (2 * plan.columns.len())).max(1)
}

/// A statement for as many of `rows` as fit in one, and their number.
///
/// A key that is `None` is left out. Rows with and without one cannot share a statement.
pub async fn insert<'b, Row, E: Executor>(
    executor: &mut E,
    verb: &str,
    plan: &Plan,
    rows: &'b [Row],
    visit: impl Fn(&'b Row, Binds<'_, 'b, E::Backend>) -> QueryResult<()>,
) -> QueryResult<(Statement<'b, E::Backend>, usize)> {
    let (statement, taken, weight) = build(verb, plan, rows, visit)?;
    check_size(executor, plan, weight).await.map(|()| (statement, taken))
}

fn build<'b, Row, DB: Backend>(
    verb: &str,
    plan: &Plan,
    rows: &'b [Row],
    visit: impl Fn(&'b Row, Binds<'_, 'b, DB>) -> QueryResult<()>,
) -> QueryResult<(Statement<'b, DB>, usize, usize)> {
    let most = rows_per_insert::<DB>(plan);
    let mut statement = Statement::new(&[verb, " INTO ", &plan.table]);
    let mut binds = Vec::with_capacity(plan.columns.len());
    let (mut taken, mut weight, mut first_gap) = (0, 0, None);
    for row in rows.iter().take(most) {
        let mut gap = None;
        binds.clear();
        visit(row, &mut |bind| {
            if bind.is_key() && bind.is_null() {
                gap = Some(binds.len());
            } else {
                binds.push(bind);
            }
            Ok(())
        })?;
        let with_row = weight + binds.iter().map(|&bind| super::weight(bind)).sum::<usize>();
        if binds.is_empty() {
            // The record is nothing but a key that the database generates.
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
            first_gap = gap;
            let columns = plan.columns.iter().enumerate().filter(|(index, _)| Some(*index) != gap);
            for (position, (_, column)) in columns.enumerate() {
                statement.sql(&[if position == 0 { " (" } else { ", " }, column]);
            }
            statement.sql(&[") VALUES "]);
        } else if gap != first_gap || is_heavy::<DB>(with_row) {
            break;
        }
        weight = with_row;
        let mut separator = if taken == 0 { "(" } else { ", (" };
        for &bind in &binds {
            statement.sql(&[std::mem::replace(&mut separator, ", ")]).bind(bind);
        }
        statement.sql(&[")"]);
        taken += 1;
    }
    statement.cache_if(taken == 1 || taken == most);
    Ok((statement, taken, weight))
}
