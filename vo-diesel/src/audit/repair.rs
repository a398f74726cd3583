//! Rewrites non-canonical values. What is written comes from a second read, under a lock.

use diesel::QueryResult;
use diesel::result::{DatabaseErrorKind, Error};

use super::Finding;
use super::inspect::{self, Inspect, Suspect};
use crate::backend::{Backend, BackendSql};
use crate::mapping::{Plan, Role, check_size, weight};
use crate::record::lists::ListTask;
use crate::record::writable::Writable;
use crate::run::{Executor, Statement, StoredKey, Work, atomically, integers, on_latest_rows};

/// What became of one row.
#[derive(Default)]
struct Outcome {
    repaired: u64,
    remaining: Vec<Finding>,
    /// The fields that the database kept as they were, and why.
    refused: Vec<(String, String)>,
}

type Row<E> = Suspect<Box<dyn Writable<E>>, <E as Executor>::Backend>;

/// Returns how many values were rewritten, and leaves each suspect with the findings that remain.
pub fn batch<'a, E: Executor>(
    executor: &'a mut E,
    plan: &'static Plan,
    inspect: Inspect<E>,
    suspects: &'a mut [Row<E>],
) -> Work<'a, u64> {
    Box::pin(async move { Repair { plan, inspect }.batch(executor, suspects).await })
}

struct Repair<E: Executor> {
    plan: &'static Plan,
    inspect: Inspect<E>,
}

impl<E: Executor> Repair<E> {
    async fn batch(&self, executor: &mut E, suspects: &mut [Row<E>]) -> QueryResult<u64> {
        let mut candidates: Vec<_> = suspects
            .iter_mut()
            .filter(|suspect| !suspect.rewritable.is_empty() && suspect.key.is_some())
            .collect();
        if candidates.is_empty() {
            return Ok(0);
        }
        let keys: Vec<_> = candidates.iter().filter_map(|suspect| suspect.key.as_ref()).collect();
        let outcomes = match on_latest_rows!(executor, self.together(executor, &keys)) {
            Ok(outcomes) => outcomes,
            // A deferred constraint speaks only at the commit, and a trigger may end the whole transaction.
            Err(error)
                if refusal(&error).is_some() || matches!(error, Error::TransactionRolledBackByDatabase) =>
            {
                let mut outcomes = Vec::new();
                for (key, suspect) in keys.iter().zip(&candidates) {
                    outcomes.push(self.one_by_one(executor, key, suspect).await?);
                }
                outcomes
            }
            Err(error) => return Err(error),
        };
        let mut total = 0;
        for (suspect, Outcome { repaired, mut remaining, refused }) in candidates.iter_mut().zip(outcomes) {
            for (field, reason) in refused {
                let left = remaining.iter_mut().filter(|finding| finding.field == field && !finding.invalid);
                left.for_each(|finding| finding.left_because(&reason));
            }
            suspect.findings = remaining;
            total += repaired;
        }
        Ok(total)
    }

    /// Many rows in the caller's transaction, each value in a savepoint so that a refusal costs only that.
    async fn together(&self, executor: &mut E, keys: &[&StoredKey<E::Backend>]) -> QueryResult<Vec<Outcome>> {
        let mut outcomes = Vec::new();
        for key in keys {
            let (mut outcome, mut current) = (Outcome::default(), self.lock_and_read(executor, key).await?);
            for field in current.as_ref().map(|row| row.rewritable.clone()).unwrap_or_default() {
                let Some(record) = rewritable(current.as_ref(), &field) else { continue };
                match atomically!(executor, self.rewrite(executor, key, record, &field)) {
                    Ok(after) => (current, outcome.repaired) = (after, outcome.repaired + 1),
                    Err(error) => outcome.refused.push((field, refusal(&error).ok_or(error)?)),
                }
            }
            outcomes.push(Outcome { remaining: findings(current), ..outcome });
        }
        Ok(outcomes)
    }

    /// One row, each value in a transaction of its own.
    async fn one_by_one(
        &self,
        executor: &mut E,
        key: &StoredKey<E::Backend>,
        suspect: &Row<E>,
    ) -> QueryResult<Outcome> {
        let mut outcome = Outcome { remaining: suspect.findings.clone(), ..Outcome::default() };
        for field in &suspect.rewritable {
            let attempt = on_latest_rows!(executor, async {
                let current = self.lock_and_read(executor, key).await?;
                match rewritable(current.as_ref(), field) {
                    Some(record) => Ok((1, self.rewrite(executor, key, record, field).await?)),
                    None => Ok((0, current)),
                }
            });
            match attempt {
                Ok((repaired, after)) => {
                    (outcome.repaired, outcome.remaining) = (outcome.repaired + repaired, findings(after))
                }
                Err(error) => outcome.refused.push((field.clone(), refusal(&error).ok_or(error)?)),
            }
        }
        Ok(outcome)
    }

    /// `None` if the row is gone, or is sound by now.
    async fn lock_and_read(
        &self,
        executor: &mut E,
        key: &StoredKey<E::Backend>,
    ) -> QueryResult<Option<Row<E>>> {
        let plan = self.plan;
        if let Some(lock) = &plan.lock {
            executor.execute(Statement::new(&[lock])).await?;
        }
        // The row alone: after a wait, PostgreSQL would join its new version to the rows that the old one found.
        if integers(executor, locking(Statement::new(&["SELECT 1 FROM ", &plan.table]), plan, key))
            .await?
            .len()
            > 1
        {
            return Err(refused("several rows have its key"));
        }
        self.read(executor, key).await
    }

    async fn read(&self, executor: &mut E, key: &StoredKey<E::Backend>) -> QueryResult<Option<Row<E>>> {
        let plan = self.plan;
        Ok((self.inspect)(executor, locking(inspect::select(plan), plan, key), true).await?.1.pop())
    }

    /// Writes one field, and returns the row as it is then.
    async fn rewrite(
        &self,
        executor: &mut E,
        key: &StoredKey<E::Backend>,
        record: &dyn Writable<E>,
        field: &str,
    ) -> QueryResult<Option<Row<E>>> {
        self.write(executor, key, record, field).await.map_err(|error| match error {
            // Where errors have no codes, what matters is that this row's statement failed with the locks held.
            Error::DatabaseError(..) if E::Backend::SYNTAX.denied.is_none() => refused(&error.to_string()),
            error => error,
        })?;
        // Only another look tells: a trigger or the column's type can bring the old form back.
        match self.read(executor, key).await? {
            Some(row) if row.findings.iter().any(|finding| finding.field == field) => {
                Err(refused("the database does not keep its canonical form"))
            }
            row => Ok(row),
        }
    }

    async fn write(
        &self,
        executor: &mut E,
        key: &StoredKey<E::Backend>,
        record: &dyn Writable<E>,
        field: &str,
    ) -> QueryResult<()> {
        let plan = self.plan;
        if plan.layout.columns.iter().all(|column| column.place.field() != field) {
            return record.write_lists(executor, ListTask::Repair { name: field, key }).await;
        }
        let is_separate = plan
            .layout
            .columns
            .iter()
            .any(|column| column.place.alias.is_some() && column.place.field() == field);
        let ids =
            if is_separate { record.first_prerequisites().resolve(executor).await? } else { Vec::new() };
        let params = record.params(0..1, &ids);
        let (mut statement, mut separator, mut bytes) =
            (Statement::new(&[E::Backend::SYNTAX.writing.update_or_fail, " ", &plan.table]), " SET ", 0);
        let is_wanted = |name| {
            plan.layout.own_columns().any(|column| column.name == name && column.place.field() == field)
        };
        for ((column, name), bind) in plan.layout.own_columns().zip(&plan.columns).zip(params.binds()?) {
            // Of the fields that share a currency column, any one may hold the parameter for it.
            if bind.role() == Role::Value && is_wanted(column.name) {
                statement.sql(&[std::mem::replace(&mut separator, ", "), name, " = "]).bind(bind);
                bytes += weight(bind);
            }
        }
        push_key(&mut statement, plan, key);
        check_size(executor, plan, bytes).await?;
        executor.execute(statement).await.map(drop).map_err(|error| match error {
            Error::DatabaseError(DatabaseErrorKind::UniqueViolation, _) => {
                refused("another row has its canonical form")
            }
            error => error,
        })
    }
}

fn rewritable<'s, E: Executor>(row: Option<&'s Row<E>>, field: &str) -> Option<&'s dyn Writable<E>> {
    row.filter(|row| row.rewritable.iter().any(|name| name == field))?.record.as_deref()
}

fn findings<R, DB>(row: Option<Suspect<R, DB>>) -> Vec<Finding> {
    row.map(|row| row.findings).unwrap_or_default()
}

fn refused(reason: &str) -> Error {
    Error::SerializationError(reason.into())
}

/// Why the database will not take a value, or `None` if the trouble is not the value's.
fn refusal(error: &Error) -> Option<String> {
    use DatabaseErrorKind::{CheckViolation, ForeignKeyViolation, NotNullViolation, UniqueViolation};
    // The classes of the connection, the transaction, privileges and the server. A trigger may raise any other.
    const NOT_OF_DATA: [&str; 16] =
        ["08", "25", "28", "3B", "3D", "40", "42", "53", "54", "55", "57", "58", "70", "HY", "XA", "XX"];
    let is_about_data = match error {
        Error::SerializationError(_)
        | Error::DatabaseError(
            CheckViolation | ForeignKeyViolation | NotNullViolation | UniqueViolation,
            _,
        ) => true,
        Error::DatabaseError(_, cause) => cause
            .sqlstate()
            .is_some_and(|state| !NOT_OF_DATA.iter().any(|class| state.to_string().starts_with(class))),
        _ => false,
    };
    is_about_data.then(|| error.to_string())
}

fn locking<'a, DB: Backend>(
    mut query: Statement<'a, DB>,
    plan: &Plan,
    key: &'a StoredKey<DB>,
) -> Statement<'a, DB> {
    push_key(&mut query, plan, key);
    query.sql_that_may_fail_late(&[&plan.row_lock]);
    query
}

fn push_key<'a, DB: Backend>(statement: &mut Statement<'a, DB>, plan: &Plan, key: &'a StoredKey<DB>) {
    for (index, (column, value)) in plan.keys.iter().zip(key).enumerate() {
        statement.sql(&[if index == 0 { " WHERE " } else { " AND " }, column, " = "]).bind(&**value);
    }
}
