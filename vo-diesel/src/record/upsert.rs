//! Inserting records, or updating the rows that have their keys.

use diesel::QueryResult;
use diesel::result::{DatabaseErrorKind, Error};
use foldhash::HashSet;

use super::map::key_params;
use super::writable::{Records, Writable};
use super::write::{OnConflict, insert_all};
use super::{RecordMapOn, find};
use crate::backend::{Backend, BackendSql};
use crate::mapping::{Batch, Bind, Plan, Role};
use crate::run::Executor;
use crate::run::failure::has_state;

pub async fn upsert_all<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    mut records: Vec<&R>,
) -> QueryResult<usize> {
    // The last record with each key is kept. PostgreSQL would refuse a statement with two.
    let mut seen = HashSet::default();
    records.reverse();
    records.retain(|record| encoded_key::<R, E::Backend>(record).is_none_or(|key| seen.insert(key)));
    records.reverse();
    upsert(executor, &Records::many(records)).await
}

async fn upsert<E: Executor>(executor: &mut E, records: &dyn Writable<E>) -> QueryResult<usize> {
    let plan = records.plan();
    plan.require_key()?;
    let is_mysql_like = E::Backend::SYNTAX.dialect.is_mysql_like();
    let clause: OnConflict<E::Backend> = if is_mysql_like { on_duplicate_key } else { on_conflict };
    match insert_all(executor, records, Some(clause)).await {
        Err(error) if is_mysql_like && has_state(&error, TOO_MANY_ROWS) => {
            let message =
                format!("a record has the value of another row of {} in a unique index", plan.table);
            Err(Error::DatabaseError(DatabaseErrorKind::UniqueViolation, Box::new(message)))
        }
        outcome => outcome.map(|_| records.count()),
    }
}

fn encoded_key<R: RecordMapOn<DB>, DB: Backend>(record: &R) -> Option<Vec<Vec<u8>>> {
    let key = key_params::<R>(record.key(None)?);
    find::key_binds::<R, DB>(&key).ok()?.iter().map(|bind| bind.encoded()).collect()
}

/// Whether the rows have their whole key. Otherwise they are new, and are only inserted.
fn has_keys<DB: Backend>(plan: &Plan, batch: &Batch<'_, DB>) -> bool {
    batch.written.iter().filter(|(_, bind)| bind.role() == Role::Key).count() == plan.keys.len()
}

/// Each column that an update writes, with its new value. `offered` gives the one that was to be inserted.
fn changes<'p, DB: Backend>(
    plan: &'p Plan,
    batch: &Batch<'_, DB>,
    offered: fn(&str) -> String,
) -> Vec<(&'p str, String)> {
    let change = |&(place, bind): &(usize, &dyn Bind<DB>)| {
        let value = plan.next_version(place).unwrap_or_else(|| offered(&plan.columns[place]));
        let guarded = bind.precondition().map(|condition| format!("CASE WHEN {condition} THEN {value} END"));
        (plan.columns[place].as_str(), guarded.unwrap_or(value))
    };
    batch.written.iter().filter(|(_, bind)| bind.role() != Role::Key).map(change).collect()
}

fn assignments(changes: &[(&str, String)]) -> String {
    changes.iter().map(|(column, value)| format!("{column} = {value}")).collect::<Vec<_>>().join(", ")
}

fn key_names<DB: Backend>(plan: &Plan) -> Vec<String> {
    plan.layout.keys.iter().map(|key| DB::SYNTAX.dialect.quote(key.name)).collect()
}

fn on_conflict<DB: Backend>(plan: &Plan, batch: &Batch<'_, DB>) -> Option<String> {
    let (keys, mut changes) =
        (key_names::<DB>(plan), changes(plan, batch, |column| format!("excluded.{column}")));
    if changes.is_empty() && plan.layout.has_lists {
        changes.push((keys.first()?, format!("excluded.{}", keys.first()?)));
    }
    let action = if changes.is_empty() {
        "NOTHING".to_owned()
    } else {
        format!("UPDATE SET {}", assignments(&changes))
    };
    has_keys(plan, batch).then(|| format!(" ON CONFLICT ({}) DO {action}", keys.join(", ")))
}

/// The SQLSTATE of a subquery with several rows.
const TOO_MANY_ROWS: [u8; 5] = *b"21000";

/// This clause applies to a conflict in any unique index, so it makes the statement fail unless the keys are equal.
fn on_duplicate_key<DB: Backend>(plan: &Plan, batch: &Batch<'_, DB>) -> Option<String> {
    let (keys, mut changes) =
        (key_names::<DB>(plan), changes(plan, batch, |column| format!("VALUES({column})")));
    if changes.is_empty() {
        changes.push((keys.first()?, keys.first()?.clone()));
    }
    let same: Vec<_> = keys.iter().map(|key| format!("{key} = VALUES({key})")).collect();
    let (column, value) = changes.first_mut()?;
    *value = format!("IF(IF({}, 1, (SELECT 1 UNION ALL SELECT 2)), {value}, {column})", same.join(" AND "));
    has_keys(plan, batch).then(|| format!(" ON DUPLICATE KEY UPDATE {}", assignments(&changes)))
}
