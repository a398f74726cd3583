//! Keys that differ in Rust may be one key to the table, whose row would then get the items of both records.

use diesel::QueryResult;
use diesel::result::{DatabaseErrorKind, Error};
use diesel::row::Row;
use foldhash::HashSet;

use super::OwnerKey;
use super::owner::OwnerId;
use super::rows::{keys_per_statement, push_among};
use crate::backend::{Backend, BackendSql};
use crate::mapping::Plan;
use crate::run::{Executor, RowReader, Statement};

/// Fails unless each of these keys, which were just written, has a row of its own in `parent`.
pub async fn require_distinct<E: Executor>(
    executor: &mut E,
    parent: &'static Plan,
    owners: Vec<&OwnerKey<'_, E::Backend>>,
) -> QueryResult<()> {
    if owners.len() < 2 || parent.has_integer_key {
        return Ok(());
    }
    let mut rows = Rows { parent, keys: HashSet::default() };
    for some in owners.chunks(keys_per_statement::<E::Backend>(parent.keys.len())) {
        let mut query =
            Statement::new(&["SELECT ", &parent.keys.join(", "), " FROM ", &parent.table, " WHERE "]);
        push_among(
            &mut query,
            &parent.keys,
            some.iter().map(|key| key.iter().map(|value| value.0)).collect(),
        );
        query.locking(E::Backend::SYNTAX.locking.to_see_latest());
        executor.load(query, &mut rows).await?;
    }
    if rows.keys.len() >= owners.len() {
        return Ok(());
    }
    let message =
        format!("{} takes the keys of several records for one, so their lists would mix", parent.table);
    Err(Error::DatabaseError(DatabaseErrorKind::UniqueViolation, Box::new(message)))
}

struct Rows {
    parent: &'static Plan,
    keys: HashSet<OwnerId>,
}

impl<DB: Backend> RowReader<DB> for Rows {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        self.keys.extend(OwnerId::read(row, self.parent, 0..self.parent.keys.len()));
        Ok(())
    }
}
