//! Goes through a table by its key, so that each batch costs the same however far along it is.

use diesel::QueryResult;
use diesel::result::Error;
use diesel::row::Row;

use super::inspect::{self, BATCH, Inspector, StoredKey};
use super::{Finding, Progress, Report, repair};
use crate::mapping::Plan;
use crate::record::plan;
use crate::run::{Executor, RowReader, Statement, with_value};
use crate::{Backend, RecordOn};

pub async fn run<R: RecordOn<E::Backend>, E: Executor>(
    executor: &mut E,
    repairs: bool,
    on_finding: &mut dyn FnMut(&Finding),
    on_progress: &mut dyn FnMut(Progress),
) -> QueryResult<Report> {
    let plan = plan::<R, E::Backend>();
    let mut count: Vec<i64> = Vec::new();
    executor.load(Statement::new(&["SELECT count(*) FROM ", &plan.table]), &mut count).await?;
    let total = count.first().map_or(0, |count| count.unsigned_abs());

    let mut order = KeyOrder(plan.keys.clone());
    let any_key = Statement::new(&["SELECT ", &plan.keys.join(", "), " FROM ", &plan.table, " LIMIT 1"]);
    executor.load(any_key, &mut order).await?;

    let (mut report, mut after) = (Report::new(), None);
    loop {
        let mut batch = Inspector::<R, E::Backend>::new(false);
        executor.load(next_batch(plan, &order.0, after.as_ref()), &mut batch).await?;
        if repairs {
            report.repaired += repair::batch(executor, &mut batch.suspects).await?;
        }
        for finding in batch.suspects.into_iter().flat_map(|suspect| suspect.findings) {
            on_finding(&finding);
            report.add(finding);
        }
        report.rows += batch.rows;
        on_progress(Progress { rows: report.rows, total: total.max(report.rows) });
        if batch.rows < BATCH {
            return Ok(report);
        }
        let stuck = || {
            Error::QueryBuilderError(
                format!("{} cannot be audited past a row whose key is NULL", plan.table).into(),
            )
        };
        after = Some(batch.last_key.ok_or_else(stuck)?);
    }
}

/// The expressions to page by, one for each column of the key.
struct KeyOrder(Vec<String>);

impl<DB: Backend> RowReader<DB> for KeyOrder {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        for (at, key) in self.0.iter_mut().enumerate() {
            // Slower, as no index has this order, but no row is passed over.
            if with_value(row, at, DB::sorts_unlike_it_compares) == Some(true) {
                *key = format!("CONCAT({key})");
            }
        }
        Ok(())
    }
}

fn next_batch<'a, DB: Backend>(
    plan: &Plan,
    order: &[String],
    after: Option<&'a StoredKey<DB>>,
) -> Statement<'a, DB> {
    let (mut statement, keys) = (inspect::select(plan), order.join(", "));
    if let Some(after) = after {
        statement.sql(&[" WHERE "]);
        if let [first, _, ..] = after.as_slice() {
            // MariaDB uses no index for a comparison of rows alone.
            statement.sql(&[&order[0], " >= "]).bind(&**first).sql(&[" AND "]);
        }
        statement.sql(&["(", &keys, ") > "]);
        for (index, value) in after.iter().enumerate() {
            statement.sql(&[if index == 0 { "(" } else { ", " }]).bind(&**value);
        }
        statement.sql(&[")"]);
    }
    statement.sql(&[" ORDER BY ", &keys, " LIMIT ", &BATCH.to_string()]);
    statement
}
