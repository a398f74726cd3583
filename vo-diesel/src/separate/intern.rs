//! Get-or-create for many values: look first, insert what is missing in key order, look again.

use diesel::QueryResult;
use diesel::result::{DatabaseErrorKind, Error};
use vo_core::Violation;

use super::key::{Ordered, SortKey, Stored, Unique};
use super::lookup::Lookup;
use super::{ValueTableOn, table};
use crate::backend::Flavour;
use crate::mapping::{Borrowing, Mapping, MappingOn, Plan};
use crate::run::{Executor, Statement, atomically, insert};
use crate::{ColumnViolation, ValueError};

/// A row that another writer won can be pruned before we see it, so one round may not be enough.
const ROUNDS: usize = 3;

/// The id of each value, in order.
pub async fn intern_ids<T: ValueTableOn<E::Backend>, E: Executor>(
    executor: &mut E,
    values: &[&T::Value],
) -> QueryResult<Vec<i64>> {
    if values.is_empty() {
        return Ok(Vec::new());
    }
    atomically!(executor, intern_in_transaction::<T, E>(executor, values))
}

pub(super) async fn intern_in_transaction<T: ValueTableOn<E::Backend>, E: Executor>(
    executor: &mut E,
    values: &[&T::Value],
) -> QueryResult<Vec<i64>> {
    let plan = table::plan::<T, E::Backend>();
    if let Some(lock) = &plan.lock {
        executor.execute(Statement::new(&[lock])).await?;
    }
    let mut lookup = Lookup::<T>::new(values);
    lookup.find_missing(executor, plan).await?;
    for _ in 0..ROUNDS {
        let mut missing = lookup.missing();
        if missing.is_empty() {
            break;
        }
        missing.sort_by_cached_key(|value| {
            let mut key = SortKey::default();
            Unique::<T>::order(value, &mut key);
            key
        });
        insert_missing::<T, E>(executor, plan, &missing, &mut lookup).await?;
        lookup.find_missing(executor, plan).await?;
        lookup.find_winners(executor, plan).await?;
    }
    match lookup.missing().first() {
        None => Ok(lookup.into_ids()),
        Some(value) => Err(explain::<T, E>(executor, plan, value).await),
    }
}

/// Passes over the values that another writer has inserted meanwhile.
async fn insert_missing<T: ValueTableOn<E::Backend>, E: Executor>(
    executor: &mut E,
    plan: &Plan,
    missing: &[&T::Value],
    lookup: &mut Lookup<'_, T>,
) -> QueryResult<()> {
    let syntax = E::Backend::SYNTAX;
    let rows: Vec<_> =
        missing.iter().map(|value| Stored::<T>::params(Some(value), &mut Borrowing::without_ids())).collect();
    let mut rest = rows.as_slice();
    while !rest.is_empty() {
        let (mut statement, taken) = insert(syntax.tolerant_insert.0, plan, rest, |row, mut binds| {
            Stored::<T>::visit(row, &mut binds)
        })?;
        statement.sql(&[syntax.tolerant_insert.1]);
        // `INSERT IGNORE … RETURNING` gives a row's values as they were sent, not as they were cut.
        if syntax.returning && !syntax.locks_gaps {
            statement.sql(&[" RETURNING ", &plan.keys[0], ", ", &plan.selection]);
            executor.load(statement, lookup).await?;
        } else {
            executor.execute(statement).await?;
        }
        rest = &rest[taken..];
    }
    Ok(())
}

/// Why a value is not in the table after it was inserted. A strict `INSERT` lets the server say.
async fn explain<T: ValueTableOn<E::Backend>, E: Executor>(
    executor: &mut E,
    plan: &Plan,
    value: &T::Value,
) -> Error {
    let rows = [Stored::<T>::params(Some(value), &mut Borrowing::without_ids())];
    let outcome = match insert("INSERT", plan, &rows, |row, mut binds| Stored::<T>::visit(row, &mut binds)) {
        Ok((statement, _)) => executor.execute(statement).await,
        Err(error) => Err(error),
    };
    if let Err(error) = outcome
        && !matches!(error, Error::DatabaseError(DatabaseErrorKind::UniqueViolation, _))
    {
        return error;
    }
    let message = "cannot hold this value apart from a different one: a collation ignores case, accents or \
        trailing spaces, a column rounds it, or the row with its key is corrupt";
    let collision = ColumnViolation {
        table: Some(plan.name.name.clone()),
        columns: plan.layout.columns.iter().map(|column| column.name.to_owned()).collect(),
        violation: Violation::new("collision", message),
        inside: String::new(),
    };
    Error::SerializationError(ValueError::new(vec![collision]).into())
}
