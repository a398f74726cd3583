//! Writing a record to the row with its key.

use diesel::QueryResult;
use diesel::result::Error;

use super::row::Params;
use super::{RecordMapOn, params, plan, prerequisites};
use crate::backend::{Backend, BackendSql, Slot};
use crate::mapping::{Bind, MembersOn, Plan, check_size, weight};
use crate::run::{Executor, Statement, integers, on_latest_rows};

pub async fn update<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    record: &R,
) -> QueryResult<()> {
    let prerequisites = prerequisites::<R, E>(&[record]);
    if prerequisites.is_empty() {
        return write_row::<R, E>(executor, &params(record, &[])).await;
    }
    if E::Backend::SYNTAX.locking.snapshot_checks.is_some() && executor.in_transaction() {
        // The checks are about to be suspended, and the caller counts on them for this row.
        lock_row::<R, E>(executor, &params(record, &[])).await?;
    }
    on_latest_rows!(executor, async {
        let params = params(record, &prerequisites.resolve(executor).await?);
        write_row::<R, E>(executor, &params).await
    })
}

async fn lock_row<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    params: &Params<'_, R>,
) -> QueryResult<()> {
    let (columns, syntax) = (Columns::of::<R>(params)?, E::Backend::SYNTAX);
    let mut query = Statement::new(&["SELECT 1 FROM ", &columns.plan.table]);
    columns.push_key(&mut query);
    query.sql_that_may_fail_late(&[&syntax
        .locking
        .update
        .with(&syntax.dialect.quote(&columns.plan.name.name))]);
    integers(executor, query).await.map(drop)
}

async fn write_row<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    params: &Params<'_, R>,
) -> QueryResult<()> {
    let columns = Columns::of::<R>(params)?;
    check_size(executor, columns.plan, columns.binds.iter().map(|&bind| weight(bind)).sum()).await?;
    if executor.execute(columns.update()).await? > 0 {
        return Ok(());
    }
    let Some(comparison) = columns.comparison()? else { return Err(Error::NotFound) };
    match integers(executor, comparison).await?.first() {
        None => Err(Error::NotFound),
        Some(1) => Ok(()),
        Some(_) => {
            let message = format!(
                "a trigger, a rule or row security kept the row of {} from changing",
                columns.plan.table
            );
            Err(Error::QueryBuilderError(message.into()))
        }
    }
}

/// A record's parameters, one for each of the plan's columns.
struct Columns<'b, DB> {
    plan: &'static Plan,
    binds: Vec<&'b dyn Bind<DB>>,
}

impl<'b, DB: Backend> Columns<'b, DB> {
    fn of<'r: 'b, R: RecordMapOn<DB>>(params: &'b Params<'r, R>) -> QueryResult<Self> {
        let plan = plan::<R, DB>();
        let mut binds = Vec::with_capacity(plan.columns.len());
        R::Members::visit(params, &mut |bind: &'b dyn Bind<DB>| {
            if bind.is_key() && bind.is_null() {
                return Err(Error::QueryBuilderError(
                    "a record whose key is `None` cannot be updated; insert it".into(),
                ));
            }
            binds.push(bind);
            Ok(())
        })?;
        Ok(Self { plan, binds })
    }

    fn each(&self, is_key: bool) -> impl Iterator<Item = (&str, &'b dyn Bind<DB>)> {
        let named = self.plan.columns.iter().map(String::as_str).zip(self.binds.iter().copied());
        named.filter(move |(_, bind)| bind.is_key() == is_key)
    }

    fn push_key(&self, statement: &mut Statement<'b, DB>) {
        for (index, (column, bind)) in self.each(true).enumerate() {
            statement.sql(&[if index == 0 { " WHERE " } else { " AND " }, column, " = "]).bind(bind);
        }
    }

    fn update(&self) -> Statement<'b, DB> {
        // A record that is all key sets that, to learn whether its row exists.
        let sets_key = self.binds.iter().all(|bind| bind.is_key());
        let mut statement = Statement::new(&[DB::SYNTAX.writing.update, " ", &self.plan.table]);
        for (index, (column, bind)) in self.each(sets_key).enumerate() {
            statement.sql(&[if index == 0 { " SET " } else { ", " }, column, " = "]).bind(bind);
        }
        self.push_key(&mut statement);
        statement
    }

    /// Selects whether the row, if it exists, holds these values. `None` where an `UPDATE` counts every row.
    fn comparison(&self) -> QueryResult<Option<Statement<'b, DB>>> {
        let Some(holds) = DB::SYNTAX.writing.holds else { return Ok(None) };
        let mut query = Statement::new(&["SELECT CASE WHEN 1 = 1"]);
        for (column, bind) in self.each(false) {
            query.sql(&[" AND "]);
            holds.fill(|sql, slot| {
                match slot {
                    Some(Slot::Column) => query.sql(&[sql, column]),
                    Some(_) => query.sql(&[sql]).bind(bind),
                    None => query.sql(&[sql]),
                };
                Ok(())
            })?;
        }
        query.sql(&[" THEN 1 ELSE 0 END FROM ", &self.plan.table]);
        self.push_key(&mut query);
        Ok(Some(query))
    }
}
