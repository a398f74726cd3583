//! Finds the rows of values. Rust's `==` decides whether a row holds a value, not the database's `=`.

use diesel::QueryResult;
use diesel::row::Row;
use foldhash::HashMap;

use super::table::{Stored, Unique, ValueOf, ValueTableMap, ValueTableMapOn};
use crate::backend::{Backend, BackendSql};
use crate::mapping::{Bind, Borrowing, Mapping, MappingOn, Plan, Reading, check_size, is_heavy, weight};
use crate::run::{Executor, RowReader, Statement, integers, read_id};

pub struct Lookup<'v, T: ValueTableMap> {
    /// Each distinct value, and its id once that is known.
    distinct: Vec<(&'v ValueOf<T>, Option<i64>)>,
    index: HashMap<&'v ValueOf<T>, usize>,
    /// For each value that was asked for, its place in `distinct`.
    asked: Vec<usize>,
    /// The rows of the last statement, as a place in `distinct` and an id.
    found: Vec<(usize, i64)>,
    /// Whether the role may lock the rows that it finds. If not, only a foreign key guards them.
    pub locks: bool,
}

impl<'v, T: ValueTableMap> Lookup<'v, T> {
    pub fn new(values: &[&'v ValueOf<T>]) -> Self {
        let (mut distinct, mut index) = (Vec::new(), HashMap::default());
        let mut place = |value| {
            *index.entry(value).or_insert_with(|| {
                distinct.push((value, None));
                distinct.len() - 1
            })
        };
        let asked = values.iter().map(|&value| place(value)).collect();
        Self { distinct, index, asked, found: Vec::new(), locks: true }
    }

    pub fn missing(&mut self) -> Vec<&'v ValueOf<T>> {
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
        T: ValueTableMapOn<E::Backend>,
    {
        let syntax = E::Backend::SYNTAX;
        let lock = if syntax.locking.locks_gaps || !self.locks { "" } else { syntax.locking.share };
        let rows = syntax.limits.lookup_rows.min(syntax.limits.binds / Unique::<T>::WIDTH);
        let missing = self.missing();
        let mut rest = missing.as_slice();
        while !rest.is_empty() {
            let before = self.found.len();
            let values = &rest[..rows.min(rest.len())];
            rest = &rest[self.select(executor, plan, values, lock, rows).await?..];
            if syntax.locking.locks_gaps && self.found.len() > before {
                let mut seen = self.found.split_off(before);
                let ids: Vec<_> = seen.iter().map(|(_, id)| *id).collect();
                let locked = lock_rows(executor, plan, &ids, syntax.locking.share).await?;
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
        T: ValueTableMapOn<E::Backend>,
    {
        let syntax = E::Backend::SYNTAX;
        if syntax.locking.locks_gaps {
            for value in self.missing() {
                self.select(executor, plan, &[value], syntax.locking.share, 1).await?;
            }
        }
        Ok(())
    }

    /// Looks for one value that this transaction has inserted.
    pub async fn finds<E: Executor>(
        &mut self,
        executor: &mut E,
        plan: &Plan,
        value: &ValueOf<T>,
    ) -> QueryResult<bool>
    where
        T: ValueTableMapOn<E::Backend>,
    {
        self.select(executor, plan, &[value], "", 1).await?;
        Ok(!self.missing().contains(&value))
    }

    /// Looks for as many of `values` as fit in one statement, and returns their number. A statement for
    /// `usual` values is worth caching.
    async fn select<E: Executor>(
        &mut self,
        executor: &mut E,
        plan: &Plan,
        values: &[&ValueOf<T>],
        lock: &str,
        usual: usize,
    ) -> QueryResult<usize>
    where
        T: ValueTableMapOn<E::Backend>,
    {
        let (mut keys, mut bytes) = (Vec::with_capacity(values.len()), 0);
        for value in values {
            let (key, mut with_key) =
                (Unique::<T>::params(Some(value), &mut Borrowing::without_ids()), bytes);
            Unique::<T>::visit(&key, &mut |bind: &dyn Bind<E::Backend>| {
                with_key += weight(bind);
                Ok(())
            })?;
            if is_heavy::<E::Backend>(with_key) && !keys.is_empty() {
                break;
            }
            bytes = with_key;
            keys.push(key);
        }
        check_size(executor, plan, bytes).await?;
        let mut statement = select::<Unique<T>, E::Backend>(plan, &keys)?;
        statement.cache_if(keys.len() == usual || keys.len() == 1);
        statement.locking(lock);
        executor.load(statement, self).await.map(|()| keys.len())
    }
}

/// Locks the rows with these ids, and no others, and returns the ids of those that it got.
pub async fn lock_rows<E: Executor>(
    executor: &mut E,
    plan: &Plan,
    ids: &[i64],
    lock: &str,
) -> QueryResult<Vec<i64>> {
    let id = &plan.keys[0];
    let mut statement = Statement::new(&["SELECT ", id, " FROM "]);
    if E::Backend::SYNTAX.locking.locks_gaps {
        // InnoDB reads a list as ranges, and locks the row after each. A join reads single rows.
        let wanted: Vec<_> = ids.iter().map(|id| format!("SELECT {id} AS id")).collect();
        statement.sql(&["(", &wanted.join(" UNION ALL "), ") AS vo_wanted STRAIGHT_JOIN ", &plan.table]);
        statement.sql(&[" FORCE INDEX (PRIMARY) ON ", id, " = vo_wanted.id"]).cache_if(false);
    } else {
        statement.sql(&[&plan.table, " WHERE ", id, " IN "]).ids(ids);
    }
    statement.sql(&[lock]);
    integers(executor, statement).await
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

impl<T: ValueTableMapOn<DB>, DB: Backend> RowReader<DB> for Lookup<'_, T> {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        // A row that does not load holds none of our values.
        let value = Stored::<T>::read(row, 1, &mut Reading::default());
        if let Some(&place) = value.and_then(|value| self.index.get(&value)) {
            self.found.push((place, read_id(row)?));
        }
        Ok(())
    }
}
