//! Runs the changes to a child table.

use diesel::QueryResult;

use super::Child;
use super::changes::{Insert, Statements};
use super::rows::{expect_rows, keys_per_statement, push_among};
use super::update::{RowUpdate, update};
use crate::backend::{BackendSql, IntegerArgument};
use crate::mapping::{Bind, Binds, Copier, Given, Scales, insert};
use crate::run::{Executor, Statement, arguments};

/// How many of a row's columns are its item's.
fn item_width(child: &Child) -> usize {
    child.plan.columns.len() - child.owners.len() - usize::from(child.position.is_some())
}

/// Runs the deletes and the updates. `items` has the parameters of each item that is rewritten.
pub async fn change_rows<E: Executor>(
    executor: &mut E,
    child: Child,
    scales: &mut Scales,
    Statements { deletes, updates, .. }: &Statements<'_, E::Backend>,
    items: &[&dyn Bind<E::Backend>],
) -> QueryResult<()> {
    let (plan, mut items) = (child.plan, items.chunks(item_width(&child)));
    let positions: Vec<_> =
        updates.iter().map(|update| update.position.map(|at| Given(IntegerArgument(at)))).collect();
    let mut rows = Vec::with_capacity(updates.len());
    for (change, position) in updates.iter().zip(&positions) {
        let item = if change.has_item { items.next().unwrap_or_default() } else { &[] };
        scales.check(executor, plan, item).await?;
        let values = plan
            .columns
            .iter()
            .map(String::as_str)
            .zip(item.iter().copied())
            .filter(|(_, bind)| bind.is_inserted());
        let position = child.position.zip(position.as_ref().map(|at| at as &dyn Bind<E::Backend>));
        rows.push(RowUpdate {
            key: change.key,
            round: change.round,
            values: values.chain(position).collect(),
        });
    }
    for keys in deletes.chunks(keys_per_statement::<E::Backend>(plan.keys.len())) {
        let mut statement = Statement::new(&["DELETE FROM ", &plan.table, " WHERE "]);
        push_among(&mut statement, &plan.keys, keys.iter().map(|key| arguments(key)).collect());
        expect_rows(&child, executor.execute(statement).await?, keys.len())?;
    }
    update(executor, &child, rows).await
}

/// `items` has the parameters of each item.
pub async fn add_rows<E: Executor>(
    executor: &mut E,
    child: Child,
    scales: &mut Scales,
    inserts: &[Insert<'_, E::Backend>],
    items: &[&dyn Bind<E::Backend>],
) -> QueryResult<()> {
    let (plan, items) = (child.plan, items.chunks(item_width(&child)));
    let positions: Vec<_> = inserts.iter().map(|insert| Given(IntegerArgument(insert.position))).collect();
    let mut new = Binds::with_capacity(inserts.len() * plan.columns.len());
    for ((insert, position), item) in inserts.iter().zip(&positions).zip(items) {
        new.extend(item);
        new.extend(insert.owner.iter().map(|value| value as &dyn Bind<E::Backend>));
        new.extend(child.position.map(|_| position as &dyn Bind<E::Backend>));
    }
    scales.check(executor, plan, &new).await?;
    insert_all(executor, child, &new).await
}

async fn insert_all<E: Executor>(
    executor: &mut E,
    child: Child,
    rows: &[&dyn Bind<E::Backend>],
) -> QueryResult<()> {
    let (width, mut done) = (child.plan.columns.len(), 0);
    let count = rows.len() / width;
    let copier = if count > 0 { Copier::new(executor, child.plan).await? } else { None };
    while let Some(copier) = copier.as_ref().filter(|_| done < count) {
        let copied = copier
            .copy(executor, done..count, &|some, take| take(&rows[some.start * width..some.end * width]))?;
        let Some((taken, _)) = copied else { break };
        done += taken;
    }
    while done < count {
        let batch =
            insert(executor, E::Backend::SYNTAX.writing.insert_or_fail, child.plan, &rows[done * width..])
                .await?;
        executor.execute(batch.statement).await?;
        done += batch.taken;
    }
    Ok(())
}
