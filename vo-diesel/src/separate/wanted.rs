//! Gathers the values that some records keep in separate tables.
//!
//! Each table is then interned once, whichever fields use it, and the tables in the order of their
//! names: two writers never take their locks in different orders.

use std::any::{Any, TypeId};
use std::pin::Pin;

use diesel::QueryResult;

use super::intern::intern_in_transaction;
use super::{ValueTableOn, table};
use crate::run::Executor;

type AnyValue<'v> = &'v (dyn Any + Send + Sync);
type Ids<'a> = Pin<Box<dyn Future<Output = QueryResult<Vec<i64>>> + Send + 'a>>;

pub struct Wanted<'v, E> {
    tables: Vec<Table<'v, E>>,
    count: usize,
}

struct Table<'v, E> {
    id: TypeId,
    name: &'static str,
    intern: for<'a> fn(&'a mut E, &'a [AnyValue<'a>]) -> Ids<'a>,
    values: Vec<AnyValue<'v>>,
    /// Where each value stands among all that were wanted.
    positions: Vec<usize>,
}

impl<'v, E: Executor> Wanted<'v, E> {
    pub fn new() -> Self {
        Self { tables: Vec::new(), count: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub fn add<T: ValueTableOn<E::Backend>>(&mut self, value: &'v T::Value) {
        let id = TypeId::of::<T>();
        let index = self.tables.iter().position(|table| table.id == id).unwrap_or_else(|| {
            let name = table::plan::<T, E::Backend>().table.as_str();
            let index = self.tables.partition_point(|table| table.name < name);
            self.tables.insert(
                index,
                Table { id, name, intern: intern::<T, E>, values: Vec::new(), positions: Vec::new() },
            );
            index
        });
        self.tables[index].values.push(value);
        self.tables[index].positions.push(self.count);
        self.count += 1;
    }

    /// The ids in the order the values were added. The caller has begun a transaction.
    pub async fn intern(&self, executor: &mut E) -> QueryResult<Vec<i64>> {
        let mut ids = vec![0; self.count];
        for table in &self.tables {
            for (id, &position) in
                (table.intern)(executor, &table.values).await?.into_iter().zip(&table.positions)
            {
                ids[position] = id;
            }
        }
        Ok(ids)
    }
}

fn intern<'a, T: ValueTableOn<E::Backend>, E: Executor>(
    executor: &'a mut E,
    values: &'a [AnyValue<'a>],
) -> Ids<'a> {
    let values: Vec<&T::Value> = values.iter().filter_map(|value| value.downcast_ref()).collect();
    Box::pin(async move { intern_in_transaction::<T, E>(executor, &values).await })
}
