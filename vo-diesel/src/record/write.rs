//! Inserting records, together with the values that they keep in separate tables.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use diesel::QueryResult;
use diesel::result::Error;

use super::generated::{Generated, always_loads};
use super::keyed::{KeyedInsert, ONE, WITHOUT_KEY};
use super::lists::{ListTask, Lists, updating};
use super::row::Params;
use super::writable::{Records, Writable, params};
use super::{RecordMapOn, plan};
use crate::backend::BackendSql;
use crate::mapping::{
    self, Batch, Borrowing, Copier, MembersOn, Plan, Prerequisites, Scales, TakeBinds, gather,
};
use crate::run::{Executor, Statement, atomically, on_latest_rows};
use crate::strategy::list::Occasion;

pub async fn to_params<'r, R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    record: &'r R,
) -> QueryResult<Params<'r, R>> {
    const {
        assert!(
            !R::Lists::ANY,
            "a row has no place for a list; write this record with `save`, `update` or `upsert_all`"
        )
    };
    let mut prerequisites = Prerequisites::new();
    R::Members::require(record, &mut prerequisites);
    if prerequisites.is_empty() {
        return checked_params(executor, record, &prerequisites).await;
    }
    on_latest_rows!(executor, checked_params(executor, record, &prerequisites))
}

async fn checked_params<'r, R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    record: &'r R,
    prerequisites: &Prerequisites<'r, E>,
) -> QueryResult<Params<'r, R>> {
    let (row, mut binds) =
        (params(record, &mut Borrowing(prerequisites.resolve(executor).await?.iter())), Vec::new());
    R::Members::visit(&row, &mut gather(&mut binds))?;
    Scales::default().check(executor, plan::<R, E::Backend>(), &binds).await?;
    Ok(row)
}

#[inline]
pub async fn insert<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    record: &R,
) -> QueryResult<R::KeyValue> {
    let (plan, key) = (plan::<R, E::Backend>(), record.key(None));
    let is_sure = key.is_some() || always_loads::<R::Generated, E::Backend>();
    if plan.is_one_statement && is_sure {
        let row = [params(record, &mut Borrowing::without_ids())];
        if let Some(key) = key {
            if let Some(statement) = KeyedInsert::<R, ONE>::new(&row) {
                executor.execute(statement).await?;
                return Ok(key);
            }
        } else if !plan.returning_has_failed.load(Relaxed)
            && let Some(statement) = KeyedInsert::<R, WITHOUT_KEY>::new(&row)
        {
            let mut generated = Generated::<R::Generated>::default();
            if let Err(error) = executor.load(statement, &mut generated).await {
                plan.returning_has_failed.store(E::Backend::SYNTAX.dialect.is_mysql_like(), Relaxed);
                return Err(error);
            }
            return record.key(generated.keys.pop()).ok_or(Error::NotFound);
        }
    }
    let records = Records::one(record);
    // Boxed, or the usual insert would move its state around too.
    Box::pin(insert_one(executor, &records, is_sure)).await?;
    records.key(0)
}

/// `is_sure` if nothing can fail once the row is in.
async fn insert_one<E: Executor>(
    executor: &mut E,
    record: &dyn Writable<E>,
    is_sure: bool,
) -> QueryResult<()> {
    let (prerequisites, verb) = (record.first_prerequisites(), E::Backend::SYNTAX.writing.insert);
    let job = Insertion {
        records: record,
        prerequisites: &prerequisites,
        starts: &[0],
        verb,
        on_conflict: None,
        needs_keys: true,
    };
    if record.plan().layout.has_lists || !prerequisites.is_empty() {
        on_latest_rows!(executor, job.run(executor, Occasion::New)).map(drop)
    } else if is_sure {
        job.run(executor, Occasion::New).await.map(drop)
    } else {
        atomically!(executor, job.run(executor, Occasion::New)).map(drop)
    }
}

/// Gives the end of an `INSERT` that makes it an upsert.
pub(super) type OnConflict<DB> = fn(&Plan, &Batch<'_, DB>) -> Option<String>;

pub async fn insert_all<E: Executor>(
    executor: &mut E,
    records: &dyn Writable<E>,
    on_conflict: Option<OnConflict<E::Backend>>,
) -> QueryResult<usize> {
    if records.count() == 0 {
        return Ok(0);
    }
    let ((prerequisites, starts), writing) = (records.prerequisites(), &E::Backend::SYNTAX.writing);
    let has_lists = records.plan().layout.has_lists;
    let verb = if on_conflict.is_some() || has_lists { writing.insert_or_fail } else { writing.insert };
    let job = Insertion {
        records,
        prerequisites: &prerequisites,
        starts: &starts,
        verb,
        on_conflict,
        needs_keys: has_lists,
    };
    let occasion = if on_conflict.is_some() { updating(executor, records.plan()) } else { Occasion::New };
    if has_lists || !prerequisites.is_empty() {
        on_latest_rows!(executor, job.run(executor, occasion))
    } else {
        atomically!(executor, job.run(executor, occasion))
    }
}

struct Insertion<'j, E: Executor> {
    records: &'j dyn Writable<E>,
    prerequisites: &'j Prerequisites<'j, E>,
    /// For each record, where its ids start.
    starts: &'j [usize],
    verb: &'static str,
    on_conflict: Option<OnConflict<E::Backend>>,
    needs_keys: bool,
}

impl<E: Executor> Insertion<'_, E> {
    async fn run(&self, executor: &mut E, occasion: Occasion) -> QueryResult<usize> {
        let (plan, count, mut scales) = (self.records.plan(), self.records.count(), Scales::default());
        let ids = self.prerequisites.resolve(executor).await?;
        let (mut done, mut inserted) = match executor.direct() {
            Some(_) => Box::pin(self.copy(executor, &ids, &mut scales)).await?,
            None => (0, 0),
        };
        let may_be_usual = self.on_conflict.is_none() && !self.needs_keys && plan.amounts.is_empty();
        while done < count {
            let chunk = done..count.min(done + mapping::rows_per_insert::<E::Backend>(plan));
            let params = self.records.params(chunk.clone(), &ids[self.starts[done]..]);
            done = chunk.end;
            if may_be_usual && let Some(work) = params.insert_batch(executor) {
                inserted += work.await?;
                continue;
            }
            let binds = params.binds()?;
            scales.check(executor, plan, &binds).await?;
            inserted += self.insert(executor, chunk, &binds).await?;
        }
        if plan.layout.has_lists {
            self.records.write_lists(executor, ListTask::Write(occasion)).await?;
        }
        Ok(inserted)
    }

    fn lacks_key(&self, at: usize) -> bool {
        self.needs_keys && !self.records.has_key(at)
    }

    /// Copies the first records, as far as that can be done. Returns how many, and how many the database counted.
    async fn copy(&self, executor: &mut E, ids: &[i64], scales: &mut Scales) -> QueryResult<(usize, usize)> {
        let (plan, count, mut done, mut copied) = (self.records.plan(), self.records.count(), 0, 0);
        let Some(copier) = Copier::new(executor, plan).await? else { return Ok((0, 0)) };
        scales.ask(executor, plan).await?;
        let lend = |records: Range<usize>, take: TakeBinds<'_, E::Backend>| {
            let params = self.records.params(records.clone(), &ids[self.starts[records.start]..]);
            let binds = params.binds()?;
            scales.verify(plan, &binds).and_then(|()| take(&binds))
        };
        // `COPY` gives no keys back.
        while done < count && !self.lacks_key(done) {
            let Some((taken, counted)) = copier.copy(executor, done..count, &lend)? else { break };
            (done, copied) = (done + taken, copied + counted);
        }
        Ok((done, copied))
    }

    async fn insert(
        &self,
        executor: &mut E,
        mut records: Range<usize>,
        mut binds: &[&dyn mapping::Bind<E::Backend>],
    ) -> QueryResult<usize> {
        let (plan, mut inserted) = (self.records.plan(), 0);
        while !records.is_empty() {
            let lacks_key = self.lacks_key(records.start);
            let offered = if lacks_key && !E::Backend::SYNTAX.writing.returning {
                &binds[..plan.columns.len()]
            } else {
                binds
            };
            let mut batch = mapping::insert(executor, self.verb, plan, offered).await?;
            if let Some(clause) = self.on_conflict.and_then(|clause| clause(plan, &batch)) {
                batch.statement.sql(&[&clause]);
            }
            let taken = records.start..records.start + batch.taken;
            inserted += if lacks_key {
                self.generate_keys(executor, batch.statement, taken.clone()).await.map(|()| batch.taken)?
            } else {
                executor.execute(batch.statement).await?
            };
            (records.start, binds) = (taken.end, &binds[batch.taken * plan.columns.len()..]);
        }
        Ok(inserted)
    }

    /// Runs the `INSERT` of these records, and keeps their keys. Several need `RETURNING`, which has them in order.
    async fn generate_keys(
        &self,
        executor: &mut E,
        mut statement: Statement<'_, E::Backend>,
        records: Range<usize>,
    ) -> QueryResult<()> {
        let syntax = E::Backend::SYNTAX;
        if syntax.writing.returning {
            statement
                .sql_that_may_fail_late(&[" RETURNING ", &syntax.dialect.quote(self.records.generated())]);
        } else {
            // Cleared first, or a key that is not AUTO_INCREMENT would get an earlier statement's id.
            executor.execute(Statement::new(&["DO LAST_INSERT_ID(0)"])).await?;
            executor.execute(statement).await?;
            statement = Statement::new(&["SELECT nullif(LAST_INSERT_ID(), 0)"]);
        }
        self.records.read_keys(executor, statement, records).await
    }
}
