//! Get-or-create for many values: look first, insert what is missing in key order, look again.

use std::sync::atomic::Ordering::Relaxed;

use diesel::QueryResult;
use diesel::result::{DatabaseErrorKind, Error};
use vo_core::Violation;

use super::key::{Ordered, SortKey};
use super::lookup::Lookup;
use super::table::{self, Stored, Unique, ValueOf, ValueTableMapOn};
use crate::backend::{BackendSql, Duplicates};
use crate::mapping::{AnyValue, Batch, Borrowing, Ids, Mapping, MappingOn, Plan, gather, insert, settled};
use crate::run::failure::{Condition, advise, is_denied};
use crate::run::{Executor, Statement, TryAgain, catalogue, on_latest_rows};

/// A row that another writer won can be pruned before we see it, so one round may not be enough.
const ROUNDS: usize = 3;

/// The id of each value, in order.
pub async fn intern_ids<T: ValueTableMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    values: &[&ValueOf<T>],
) -> QueryResult<Vec<i64>> {
    if values.is_empty() {
        return Ok(Vec::new());
    }
    on_latest_rows!(executor, intern_in_transaction::<T, E>(executor, values))
}

/// Interns the values that records have named as prerequisites.
pub(super) fn resolve<'a, T: ValueTableMapOn<E::Backend>, E: Executor>(
    executor: &'a mut E,
    values: &'a [AnyValue<'a>],
) -> Ids<'a> {
    let values: Vec<&ValueOf<T>> = values.iter().filter_map(|value| value.downcast_ref()).collect();
    Box::pin(async move { intern_in_transaction::<T, E>(executor, &values).await })
}

async fn intern_in_transaction<T: ValueTableMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    values: &[&ValueOf<T>],
) -> QueryResult<Vec<i64>> {
    let plan = table::plan::<T, E::Backend>();
    if let Some(lock) = &plan.lock {
        executor.execute(Statement::new(&[lock])).await?;
    }
    let mut lookup = Lookup::<T>::new(values);
    first_look(executor, plan, &mut lookup).await?;
    let mut warning = None;
    for round in 0..ROUNDS {
        let mut missing = lookup.missing();
        if missing.is_empty() {
            break;
        }
        // Row security hides from a locking read the rows that the role may not update.
        if round == 1 && lookup.locks && !may_lock(executor, plan).await? {
            return Err(doubt_locks(plan));
        }
        missing.sort_by_cached_key(|value| {
            let mut key = SortKey::default();
            Unique::<T>::order(value, &mut key);
            key
        });
        warning = warning.or(insert_missing::<T, E>(executor, plan, &missing, &mut lookup).await?);
        lookup.find_missing(executor, plan).await?;
        lookup.find_winners(executor, plan).await?;
    }
    while let Some(&value) = lookup.missing().first() {
        insist(executor, plan, value, &mut lookup).await?;
    }
    warning.map_or_else(|| Ok(lookup.into_ids()), |warning| Err(warning.into_error()))
}

/// Most roles may lock rows, so the database is asked only once one of them could not.
async fn first_look<T: ValueTableMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    plan: &Plan,
    lookup: &mut Lookup<'_, T>,
) -> QueryResult<()> {
    if plan.locks_in_doubt.load(Relaxed) {
        lookup.locks = may_lock(executor, plan).await?;
        return lookup.find_missing(executor, plan).await;
    }
    let takes_a_grant = E::Backend::SYNTAX.catalogue.may_lock.is_some();
    let outcome = lookup.find_missing(executor, plan).await;
    outcome.map_err(
        |error| if takes_a_grant && is_denied::<E::Backend>(&error) { doubt_locks(plan) } else { error },
    )
}

async fn may_lock<E: Executor>(executor: &mut E, plan: &Plan) -> QueryResult<bool> {
    let Some(question) = E::Backend::SYNTAX.catalogue.may_lock else { return Ok(true) };
    Ok(!catalogue::ask(executor, question, &plan.name).await?.is_empty())
}

fn doubt_locks(plan: &Plan) -> Error {
    plan.locks_in_doubt.store(true, Relaxed);
    Error::QueryBuilderError(TryAgain.into())
}

/// Passes over the values that another writer has inserted meanwhile. Returns the first warning, if the
/// server stored something else where it would have refused.
async fn insert_missing<T: ValueTableMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    plan: &Plan,
    missing: &[&ValueOf<T>],
    lookup: &mut Lookup<'_, T>,
) -> QueryResult<Option<Condition>> {
    let syntax = E::Backend::SYNTAX;
    let rows: Vec<_> = missing
        .iter()
        .map(|value| settled(Stored::<T>::params(Some(value), &mut Borrowing::without_ids())))
        .collect();
    let (mut binds, width) = (Vec::new(), plan.columns.len());
    for row in &rows {
        Stored::<T>::visit(row, &mut gather(&mut binds))?;
    }
    let (mut rest, mut warning) = (binds.as_slice(), None);
    while !rest.is_empty() {
        let (verb, offered) = match syntax.writing.duplicates {
            Duplicates::Clause(_) => (syntax.writing.insert, rest),
            Duplicates::Ignore(verb) => (verb, rest),
            Duplicates::OneByOne => (syntax.writing.insert, &rest[..width]),
        };
        let Batch { mut statement, taken, .. } = insert(executor, verb, plan, offered).await?;
        match syntax.writing.duplicates {
            Duplicates::Clause(clause) => {
                let id = syntax.dialect.quote(plan.layout.keys[0].name);
                statement.sql(&[clause, " RETURNING ", &id, ", ", &plan.returning]);
                executor.load(statement, lookup).await?;
            }
            // Its `RETURNING` would give a row's values as they were sent, not as they were cut.
            Duplicates::Ignore(_) => {
                executor.execute(statement).await?;
                warning = warning
                    .or(Condition::last(executor).await?.into_iter().find(|found| !found.is_harmless()));
            }
            Duplicates::OneByOne => match executor.execute(statement).await {
                Ok(_) | Err(Error::DatabaseError(DatabaseErrorKind::UniqueViolation, _)) => {}
                Err(error) => return Err(error),
            },
        }
        rest = &rest[taken * width..];
    }
    Ok(warning)
}

/// Inserts a value that is still not in the table, so strictly that the server says why.
async fn insist<T: ValueTableMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    plan: &Plan,
    value: &ValueOf<T>,
    lookup: &mut Lookup<'_, T>,
) -> QueryResult<()> {
    let syntax = E::Backend::SYNTAX;
    let primary_key = match syntax.catalogue.primary_key {
        Some(question) => catalogue::ask(executor, question, &plan.name).await?.concat().pop().flatten(),
        None => None,
    };
    let (row, mut binds) =
        (settled(Stored::<T>::params(Some(value), &mut Borrowing::without_ids())), Vec::new());
    Stored::<T>::visit(&row, &mut gather(&mut binds))?;
    let Batch { statement, .. } = insert(executor, syntax.writing.insert, plan, &binds).await?;
    match executor.execute(statement).await {
        // The sequence has caught up. Elsewhere, `ON CONFLICT REPLACE` may have deleted a row to make room.
        Ok(_) if primary_key.is_some() && lookup.finds(executor, plan, value).await? => return Ok(()),
        Ok(_) => {}
        Err(Error::DatabaseError(kind @ DatabaseErrorKind::UniqueViolation, cause)) => {
            if primary_key.is_some() && cause.constraint_name() == primary_key.as_deref() {
                let advice =
                    format!("the sequence of {} is behind its ids, so advance it with setval", plan.table);
                return Err(advise(Error::DatabaseError(kind, cause), &advice));
            }
        }
        Err(error) => return Err(error),
    }
    let message = "cannot hold this value apart from a different one: a collation ignores case, accents or \
        trailing spaces, a column or a trigger changes it, another unique index refuses it, or the row with its \
        key is corrupt or hidden";
    Err(plan.refuse_row(Violation::new("collision", message)))
}
