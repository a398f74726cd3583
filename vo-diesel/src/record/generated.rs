//! Reading the keys that the database generates.

use diesel::QueryResult;
use diesel::result::Error;
use diesel::row::Row;
use diesel::sql_types::{BigInt, Integer};
use vo_core::__private::sql::is;

use crate::backend::Backend;
use crate::error::ValueError;
use crate::mapping::{Layout, Mapping, MappingOn, Place, Reading};
use crate::run::RowReader;

/// Whether the key comes back with the `INSERT` and must fit its type. That spares a transaction.
#[inline]
pub fn always_loads<M: Mapping, DB: Backend>() -> bool {
    let fits = (is::<M::Sql, Integer>() && is::<M::Value, i32>())
        || (is::<M::Sql, BigInt>() && is::<M::Value, i64>());
    fits && DB::SYNTAX.writing.returning && !DB::DYNAMIC
}

pub struct Generated<M: Mapping> {
    pub keys: Vec<M::Value>,
}

impl<M: Mapping> Default for Generated<M> {
    fn default() -> Self {
        Self { keys: Vec::new() }
    }
}

impl<M: MappingOn<DB>, DB: Backend> RowReader<DB> for Generated<M> {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        let mut reading = Reading::default();
        let Some(key) = M::read(row, 0, &mut reading) else { return Err(refusal(&reading, M::describe)) };
        self.keys.push(key);
        Ok(())
    }
}

fn refusal(reading: &Reading, describe: fn(&Place, &mut Layout)) -> Error {
    let mut layout = Layout::default();
    describe(&Place::default(), &mut layout);
    Error::DeserializationError(ValueError::new(reading.violations(&layout.columns, 0)).into())
}
