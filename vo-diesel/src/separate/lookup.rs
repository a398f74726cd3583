//! Finds the rows of values. Rust's `==` decides whether a row holds a value, not the database's `=`.

use diesel::QueryResult;
use diesel::row::Row;
use foldhash::HashMap;

use super::key::{Stored, Unique};
use super::{ValueTable, ValueTableOn};
use crate::Backend;
use crate::backend::Flavour;
use crate::mapping::{Bind, Borrowing, Mapping, MappingOn, Plan, Reading};
use crate::run::{Executor, RowReader, Statement, read_id};

pub struct Lookup<'v, T: ValueTable> {
    /// Each distinct value, and its id once that is known.
    distinct: Vec<(&'v T::Value, Option<i64>)>,
    index: HashMap<&'v T::Value, usize>,
    /// For each value that was asked for, its place in `distinct`.
    asked: Vec<usize>,
    /// The rows of the last statement, as a place in `distinct` and an id.
    found: Vec<(usize, i64)>,
}

impl<'v, T: ValueTable> Lookup<'v, T> {
    pub fn new(values: &[&'v T::Value]) -> Self {
        let (mut distinct, mut index) = (Vec::new(), HashMap::default());
        let mut place = |value| {
            *index.entry(value).or_insert_with(|| {
                distinct.push((value, None));
                distinct.len() - 1
            })
        };
        let asked = values.iter().map(|&value| place(value)).collect();
        Self { distinct, index, asked, found: Vec::new() }
    }

    pub fn missing(&mut self) -> Vec<&'v T::Value> {
        // A table without its unique index may hold a value twice; every writer takes the first row.
        for (place, id) in self.found.drain(..) {
            let known = &mut self.distinct[place].1;
            *known = Some(known.map_or(id, |known| known.min(id)));
        }
        self.distinct.iter().filter(|(_, id)| id.is_none()).map(|(value, _)| *value).collect()
    }

    /// Call when nothing is missing.
    pub fn into_ids(self) -> Vec<i64> {
        self.asked.iter().filter_map(|&place| self.distinct[place].1).collect()
    }

    /// Looks for the missing values, and keeps the rows it finds from being pruned.
    pub async fn find_missing<E: Executor>(&mut self, executor: &mut E, plan: &Plan) -> QueryResult<()>
    where
        T: ValueTableOn<E::Backend>,
    {
        let syntax = E::Backend::SYNTAX;
        let lock = if syntax.locks_gaps { "" } else { syntax.share_lock };
        let rows = syntax.lookup_rows.min(syntax.max_binds / Unique::<T>::WIDTH);
        for values in self.missing().chunks(rows) {
            let before = self.found.len();
            self.select(executor, plan, values, lock, values.len() == rows).await?;
            if syntax.locks_gaps && self.found.len() > before {
                let mut seen = self.found.split_off(before);
                let ids: Vec<_> = seen.iter().map(|(_, id)| *id).collect();
                let locked = lock_rows(executor, plan, &ids, syntax.share_lock).await?;
                // The snapshot may still show a row that has been pruned.
                seen.retain(|(_, id)| locked.contains(id));
                self.found.append(&mut seen);
            }
        }
        Ok(())
    }

    /// Finds the rows that other writers won, which REPEATABLE READ shows only to a locking read.
    /// One value at a time, or the server might scan the table and lock all of it.
    pub async fn find_winners<E: Executor>(&mut self, executor: &mut E, plan: &Plan) -> QueryResult<()>
    where
        T: ValueTableOn<E::Backend>,
    {
        let syntax = E::Backend::SYNTAX;
        if syntax.locks_gaps {
            for value in self.missing() {
                self.select(executor, plan, &[value], syntax.share_lock, true).await?;
            }
        }
        Ok(())
    }

    async fn select<E: Executor>(
        &mut self,
        executor: &mut E,
        plan: &Plan,
        values: &[&T::Value],
        lock: &str,
        repeats: bool,
    ) -> QueryResult<()>
    where
        T: ValueTableOn<E::Backend>,
    {
        let keys: Vec<_> = values
            .iter()
            .map(|value| Unique::<T>::params(Some(value), &mut Borrowing::without_ids()))
            .collect();
        let mut statement = select::<Unique<T>, E::Backend>(plan, &keys)?;
        statement.cache_if(repeats || values.len() == 1);
        if !lock.is_empty() {
            statement.sql_that_may_fail_late(&[lock]);
        }
        executor.load(statement, self).await
    }
}

/// Locks the rows with these ids, and no others, and returns the ids of those that it got.
pub async fn lock_rows<E: Executor>(
    executor: &mut E,
    plan: &Plan,
    ids: &[i64],
    lock: &str,
) -> QueryResult<Vec<i64>> {
    let (id, mut locked) = (&plan.keys[0], Vec::new());
    let mut statement = Statement::new(&["SELECT ", id, " FROM "]);
    if E::Backend::SYNTAX.locks_gaps {
        // InnoDB reads a list as ranges, and locks the row after each. A join reads single rows.
        let wanted: Vec<_> = ids.iter().map(|id| format!("SELECT {id} AS id")).collect();
        statement.sql(&["(", &wanted.join(" UNION ALL "), ") AS vo_wanted STRAIGHT_JOIN ", &plan.table]);
        statement.sql(&[" FORCE INDEX (PRIMARY) ON ", id, " = vo_wanted.id"]).cache_if(false);
    } else {
        statement.sql(&[&plan.table, " WHERE ", id, " IN "]).ids(ids);
    }
    statement.sql(&[lock]);
    executor.load(statement, &mut locked).await.map(|()| locked)
}

fn select<'b, 'h: 'b, M: MappingOn<DB>, DB: Backend>(
    plan: &Plan,
    keys: &'b [M::Params<'h>],
) -> QueryResult<Statement<'b, DB>> {
    let mut statement =
        Statement::new(&["SELECT ", &plan.keys[0], ", ", &plan.selection, " FROM ", &plan.table, " WHERE "]);
    let columns = &plan.columns[plan.columns.len() - M::WIDTH..];
    if let [key] = keys {
        let mut columns = columns.iter().enumerate();
        M::visit(key, &mut |bind: &'b dyn Bind<DB>| {
            if let Some((index, column)) = columns.next() {
                statement.sql(&[if index == 0 { "" } else { " AND " }, column, " = "]).bind(bind);
            }
            Ok(())
        })?;
        return Ok(statement);
    }
    statement.sql(&["(", &columns.join(", "), ") IN (", DB::SYNTAX.row_list]);
    for (index, key) in keys.iter().enumerate() {
        let mut separator = if index == 0 { "(" } else { "), (" };
        M::visit(key, &mut |bind: &'b dyn Bind<DB>| {
            statement.sql(&[std::mem::replace(&mut separator, ", ")]).bind(bind);
            Ok(())
        })?;
    }
    statement.sql(&["))"]);
    Ok(statement)
}

impl<T: ValueTableOn<DB>, DB: Backend> RowReader<DB> for Lookup<'_, T> {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        // A row that does not load holds none of our values.
        let value = Stored::<T>::read(row, 1, &mut Reading::default());
        if let Some(&place) = value.and_then(|value| self.index.get(&value)) {
            self.found.push((place, read_id(row)?));
        }
        Ok(())
    }
}
