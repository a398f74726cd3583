//! Gathers the values that must be written elsewhere before the rows that hold their ids.
//!
//! Each table is then asked once, whichever fields use it, and the tables in the order of their names:
//! two writers never take their locks in different orders.

use std::any::{Any, TypeId};

use diesel::QueryResult;

use crate::run::{Executor, Work};

pub type AnyValue<'v> = &'v (dyn Any + Send + Sync);
pub type Ids<'a> = Work<'a, Vec<i64>>;

/// Gives the id of each value.
pub type Resolver<E> = for<'a> fn(&'a mut E, &'a [AnyValue<'a>]) -> Ids<'a>;

/// The values whose ids some rows need. Mappings add to it, and a write resolves it first.
pub struct Prerequisites<'v, E> {
    tables: Vec<Table<'v, E>>,
    count: usize,
}

struct Table<'v, E> {
    id: TypeId,
    name: &'static str,
    resolver: Resolver<E>,
    values: Vec<AnyValue<'v>>,
    /// Where each value stands among all that were added.
    positions: Vec<usize>,
}

impl<'v, E: Executor> Prerequisites<'v, E> {
    pub fn new() -> Self {
        Self { tables: Vec::new(), count: 0 }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// `id` and `name` are those of the table that `resolver` asks.
    #[inline]
    pub fn add(
        &mut self,
        id: TypeId,
        name: fn() -> &'static str,
        resolver: Resolver<E>,
        value: AnyValue<'v>,
    ) {
        let position = self.count;
        let table = match self.tables.iter_mut().find(|table| table.id == id) {
            Some(table) => table,
            None => self.add_table(id, name(), resolver),
        };
        table.values.push(value);
        table.positions.push(position);
        self.count += 1;
    }

    #[cold]
    fn add_table(&mut self, id: TypeId, name: &'static str, resolver: Resolver<E>) -> &mut Table<'v, E> {
        let index = self.tables.partition_point(|table| table.name < name);
        self.tables.insert(index, Table { id, name, resolver, values: Vec::new(), positions: Vec::new() });
        &mut self.tables[index]
    }

    /// The ids in the order the values were added. The caller has begun a transaction.
    pub async fn resolve(&self, executor: &mut E) -> QueryResult<Vec<i64>> {
        let mut ids = vec![0; self.count];
        for table in &self.tables {
            for (id, &position) in
                (table.resolver)(executor, &table.values).await?.into_iter().zip(&table.positions)
            {
                ids[position] = id;
            }
        }
        Ok(ids)
    }
}
