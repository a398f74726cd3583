//! Rewrites non-canonical values. What is written comes from a second read, under a lock.

use diesel::QueryResult;
use diesel::result::{DatabaseErrorInformation, DatabaseErrorKind, Error};

use super::Finding;
use super::inspect::{self, Inspector, StoredKey, Suspect};
use crate::backend::Flavour;
use crate::mapping::{Bind, MembersOn, Plan};
use crate::record::{params, plan, wanted};
use crate::run::{Executor, Statement, atomically};
use crate::{Backend, RecordOn};

/// Returns how many values were rewritten, and leaves each suspect with the findings that remain.
pub async fn batch<R: RecordOn<E::Backend>, E: Executor>(
    executor: &mut E,
    suspects: &mut [Suspect<R, E::Backend>],
) -> QueryResult<u64> {
    let mut candidates: Vec<_> = suspects
        .iter_mut()
        .filter(|suspect| !suspect.rewritable.is_empty() && suspect.key.is_some())
        .collect();
    if candidates.is_empty() {
        return Ok(0);
    }
    let keys: Vec<_> = candidates.iter().filter_map(|suspect| suspect.key.as_ref()).collect();
    let outcomes = match atomically!(executor, rows::<R, E>(executor, &keys)) {
        Ok(outcomes) => outcomes,
        // A deferred constraint speaks only at the commit, so each row must have its own.
        Err(error) if refusal(&error).is_some() => {
            let mut outcomes = Vec::new();
            for (key, suspect) in keys.iter().zip(&candidates) {
                match atomically!(executor, rows::<R, E>(executor, &[key])) {
                    Ok(outcome) => outcomes.extend(outcome),
                    Err(error) => {
                        let (reason, mut findings) =
                            (refusal(&error).ok_or(error)?, suspect.findings.clone());
                        findings.iter_mut().for_each(|finding| finding.left_because(&reason));
                        outcomes.push((0, findings));
                    }
                }
            }
            outcomes
        }
        Err(error) => return Err(error),
    };
    let mut total = 0;
    for (suspect, (repaired, remaining)) in candidates.iter_mut().zip(outcomes) {
        suspect.findings = remaining;
        total += repaired as u64;
    }
    Ok(total)
}

async fn rows<R: RecordOn<E::Backend>, E: Executor>(
    executor: &mut E,
    keys: &[&StoredKey<E::Backend>],
) -> QueryResult<Vec<(usize, Vec<Finding>)>> {
    if let Some(lock) = &plan::<R, E::Backend>().lock {
        executor.execute(Statement::new(&[lock])).await?;
    }
    let mut outcomes = Vec::new();
    for key in keys {
        outcomes.push(row::<R, E>(executor, key).await?);
    }
    Ok(outcomes)
}

async fn row<R: RecordOn<E::Backend>, E: Executor>(
    executor: &mut E,
    key: &StoredKey<E::Backend>,
) -> QueryResult<(usize, Vec<Finding>)> {
    let Some(mut current) = read_locked::<R, E>(executor, key).await? else { return Ok((0, Vec::new())) };
    let Some(record) = current.record.as_ref().filter(|_| !current.rewritable.is_empty()) else {
        return Ok((0, current.findings));
    };
    let mut refusals = Vec::new();
    for field in &current.rewritable {
        // In a savepoint, so that a refusal costs only this value.
        if let Err(error) = atomically!(executor, rewrite(executor, key, record, field)) {
            refusals.push((field, refusal(&error).ok_or(error)?));
        }
    }
    // Only another look tells: a collation can make a value table hand back the same stale row.
    let before = std::mem::take(&mut current.findings).len();
    let mut remaining =
        read_locked::<R, E>(executor, key).await?.map(|suspect| suspect.findings).unwrap_or_default();
    for (field, reason) in refusals {
        remaining
            .iter_mut()
            .filter(|finding| finding.field == *field)
            .for_each(|finding| finding.left_because(&reason));
    }
    Ok((before.saturating_sub(remaining.len()), remaining))
}

/// Why the database will not take a value, or `None` if the trouble is not the value's.
fn refusal(error: &Error) -> Option<String> {
    use DatabaseErrorKind::{CheckViolation, ForeignKeyViolation, NotNullViolation, UniqueViolation};
    let is_about_data = |cause: &dyn DatabaseErrorInformation| match cause.sqlstate() {
        // Data, integrity, triggers, and errors that a routine raises.
        Some(state) => {
            ["22", "23", "27", "45", "P0"].iter().any(|class| state.to_string().starts_with(class))
        }
        // SQLite has no such codes.
        None => !["database", "disk", "readonly", "memory"].iter().any(|word| cause.message().contains(word)),
    };
    match error {
        Error::DatabaseError(UniqueViolation, _) => Some("another row has its canonical form".to_owned()),
        Error::SerializationError(_)
        | Error::DatabaseError(CheckViolation | ForeignKeyViolation | NotNullViolation, _) => {
            Some(error.to_string())
        }
        Error::DatabaseError(
            DatabaseErrorKind::ClosedConnection | DatabaseErrorKind::UnableToSendCommand,
            _,
        ) => None,
        Error::DatabaseError(_, cause) => is_about_data(&**cause).then(|| error.to_string()),
        _ => None,
    }
}

/// `None` if the row is gone, or is sound by now.
async fn read_locked<R: RecordOn<E::Backend>, E: Executor>(
    executor: &mut E,
    key: &StoredKey<E::Backend>,
) -> QueryResult<Option<Suspect<R, E::Backend>>> {
    let (plan, syntax) = (plan::<R, E::Backend>(), E::Backend::SYNTAX);
    let mut statement = inspect::select(plan);
    push_key(&mut statement, plan, key);
    statement
        .sql_that_may_fail_late(&[&syntax.update_lock.replace("@t", &syntax.dialect.quote(&plan.name.name))]);
    let mut inspector = Inspector::new(true);
    executor.load(statement, &mut inspector).await?;
    Ok(inspector.suspects.pop())
}

async fn rewrite<R: RecordOn<E::Backend>, E: Executor>(
    executor: &mut E,
    key: &StoredKey<E::Backend>,
    record: &R,
    field: &str,
) -> QueryResult<()> {
    let plan = plan::<R, E::Backend>();
    let is_separate = plan
        .layout
        .columns
        .iter()
        .any(|column| column.place.alias.is_some() && column.place.field() == field);
    let ids = if is_separate { wanted::<R, E>(&[record]).intern(executor).await? } else { Vec::new() };
    let params = params(record, &ids);
    let (mut statement, mut separator) =
        (Statement::new(&[E::Backend::SYNTAX.strict_update, " ", &plan.table]), " SET ");
    let mut columns = plan.layout.own_columns().zip(&plan.columns);
    R::Members::visit(&params, &mut |bind: &dyn Bind<E::Backend>| {
        if let Some((_, name)) = columns.next().filter(|(column, _)| column.place.field() == field) {
            statement.sql(&[std::mem::replace(&mut separator, ", "), name, " = "]).bind(bind);
        }
        Ok(())
    })?;
    push_key(&mut statement, plan, key);
    executor.execute(statement).await.map(drop)
}

fn push_key<'a, DB: Backend>(statement: &mut Statement<'a, DB>, plan: &Plan, key: &'a StoredKey<DB>) {
    for (index, (column, value)) in plan.keys.iter().zip(key).enumerate() {
        statement.sql(&[if index == 0 { " WHERE " } else { " AND " }, column, " = "]).bind(&**value);
    }
}
