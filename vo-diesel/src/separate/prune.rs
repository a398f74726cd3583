//! Deletes the rows of a value table that nothing points at.
//!
//! A writer holds a shared lock on each row from finding it until it commits. So rows are first
//! locked, skipping those that are held, and then checked again by the statement that deletes them.

use diesel::QueryResult;
use diesel::result::Error;
use diesel::row::Row;

use super::lookup::lock_rows;
use crate::Backend;
use crate::backend::{Flavour, fill};
use crate::mapping::{Plan, TableName};
use crate::run::{Executor, RowReader, Statement, TextArgument, atomically, read_text};

const BATCH: &str = "500";

pub async fn run<E: Executor>(executor: &mut E, plan: &Plan) -> QueryResult<usize> {
    let unreferenced = unreferenced(executor, plan).await?;
    let (id, mut after, mut deleted) = (&plan.keys[0], String::new(), 0);
    loop {
        let mut statement =
            Statement::new(&["SELECT ", id, " FROM ", &plan.table, " WHERE ", &after, &unreferenced]);
        statement.sql(&[" ORDER BY ", id, " LIMIT ", BATCH]).cache_if(false);
        let mut candidates: Vec<i64> = Vec::new();
        executor.load(statement, &mut candidates).await?;
        let Some(last) = candidates.last() else { return Ok(deleted) };
        after = format!("{id} > {last} AND ");
        deleted += atomically!(executor, delete(executor, plan, &candidates, &unreferenced))?;
    }
}

async fn delete<E: Executor>(
    executor: &mut E,
    plan: &Plan,
    candidates: &[i64],
    unreferenced: &str,
) -> QueryResult<usize> {
    let (syntax, id) = (E::Backend::SYNTAX, &plan.keys[0]);
    let free = match syntax.lock_if_free {
        "" => candidates.to_vec(),
        lock => lock_rows(executor, plan, candidates, lock).await?,
    };
    // With a list of ids, InnoDB would wait for rows that are not in it.
    let mut deleted = 0;
    for ids in free.chunks(if syntax.locks_gaps { 1 } else { candidates.len() }) {
        let mut statement =
            Statement::new(&[syntax.never_wait, "DELETE FROM ", &plan.table, " WHERE ", id, " IN "]);
        statement.ids(ids).sql(&[" AND ", unreferenced]);
        deleted += match executor.execute(statement).await {
            // A writer holds the row's index entry, and is about to want the row: waiting would deadlock.
            Err(Error::DatabaseError(_, cause)) if cause.message().starts_with("Lock wait timeout") => 0,
            outcome => outcome?,
        };
    }
    Ok(deleted)
}

/// The condition that no foreign key points at a row.
async fn unreferenced<E: Executor>(executor: &mut E, plan: &Plan) -> QueryResult<String> {
    let names = [plan.name.schema.clone().unwrap_or_default(), plan.name.name.clone(), plan.table.clone()]
        .map(TextArgument);
    let mut statement = Statement::new(&[]);
    fill(E::Backend::SYNTAX.referrers, |sql, slot| {
        statement.sql(&[sql]);
        if let Some(index) = slot.and_then(|slot| "snq".find(slot)) {
            statement.bind(&names[index]);
        }
        Ok(())
    })?;
    let mut referrers = Referrers { plan, conditions: Vec::new() };
    executor.load(statement, &mut referrers).await?;
    if referrers.conditions.is_empty() {
        let message = format!(
            "no foreign key refers to {}, so pruning would delete every row; declare the foreign keys",
            plan.table
        );
        return Err(Error::QueryBuilderError(message.into()));
    }
    Ok(referrers.conditions.join(" AND "))
}

struct Referrers<'p> {
    plan: &'p Plan,
    conditions: Vec<String>,
}

impl<DB: Backend> RowReader<DB> for Referrers<'_> {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        let dialect = DB::SYNTAX.dialect;
        let table = TableName { schema: read_text(row, 0), name: read_text(row, 1).unwrap_or_default() }
            .quoted(dialect);
        let column = dialect.quote(&read_text(row, 2).unwrap_or_default());
        // SQLite names no target column where the foreign key leaves it to be the primary key.
        let target = read_text(row, 3).map_or_else(
            || self.plan.keys[0].clone(),
            |name| format!("{}.{}", self.plan.table, dialect.quote(&name)),
        );
        self.conditions.push(format!(
            "NOT EXISTS (SELECT 1 FROM {table} AS vo_referrer WHERE vo_referrer.{column} = {target})"
        ));
        Ok(())
    }
}
