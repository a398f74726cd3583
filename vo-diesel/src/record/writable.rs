//! Records to be written, without their type. What writes them is then compiled once, not once for each record.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use diesel::QueryResult;
use diesel::result::Error;

use super::generated::Generated;
use super::keyed::{FULL_BATCH, KeyedInsert};
use super::lists::{ListTask, Lists, run_task};
use super::row::Params;
use super::{RecordMap, RecordMapOn, plan};
use crate::mapping::{Binds, Borrowing, Members, MembersOn, Plan, Prerequisites, gather, settled};
use crate::run::{Executor, Statement, Work};

/// Records of one type, by their places. [`Records`] implements it.
pub trait Writable<E: Executor>: Send + Sync {
    fn plan(&self) -> &'static Plan;
    fn count(&self) -> usize;
    fn has_key(&self, at: usize) -> bool;
    /// The column that the database fills in for a key.
    fn generated(&self) -> &'static str;

    fn require<'s>(&'s self, at: usize, prerequisites: &mut Prerequisites<'s, E>);
    /// `ids` start with those of the first of these records' prerequisites.
    fn params<'s>(&'s self, records: Range<usize>, ids: &[i64]) -> Box<dyn Parameters<E> + 's>;
    /// Keeps the keys that `query` gives for these records, in order.
    fn read_keys<'a>(
        &'a self,
        executor: &'a mut E,
        query: Statement<'a, E::Backend>,
        records: Range<usize>,
    ) -> Work<'a, ()>;
    /// `None` if the records have no list.
    fn on_lists<'a>(&'a self, executor: &'a mut E, task: ListTask<'a, E::Backend>) -> Option<Work<'a, ()>>;
}

/// The parameters of some records.
pub trait Parameters<E: Executor>: Send + Sync {
    fn binds(&self) -> QueryResult<Binds<'_, E::Backend>>;
    /// Inserts them, if they are a full batch that writes the usual columns.
    fn insert_batch<'a>(&'a self, executor: &'a mut E) -> Option<Work<'a, usize>>;
}

impl<E: Executor> dyn Writable<E> + '_ {
    /// What all the records need, and for each how many of those come before its own.
    pub fn prerequisites(&self) -> (Prerequisites<'_, E>, Vec<usize>) {
        if self.plan().is_one_statement {
            return (Prerequisites::new(), vec![0; self.count()]);
        }
        let (mut prerequisites, mut starts) = (Prerequisites::new(), Vec::with_capacity(self.count()));
        for at in 0..self.count() {
            starts.push(prerequisites.len());
            self.require(at, &mut prerequisites);
        }
        (prerequisites, starts)
    }

    pub fn first_prerequisites(&self) -> Prerequisites<'_, E> {
        let mut prerequisites = Prerequisites::new();
        self.require(0, &mut prerequisites);
        prerequisites
    }

    pub async fn write_lists(&self, executor: &mut E, task: ListTask<'_, E::Backend>) -> QueryResult<()> {
        match self.on_lists(executor, task) {
            Some(work) => work.await,
            None => Ok(()),
        }
    }
}

enum Held<'r, R> {
    One(&'r R),
    Many(Vec<&'r R>),
    Owned(Box<R>),
}

/// Only with `MANY` is a statement for a full batch compiled.
pub struct Records<'r, R: RecordMap, const MANY: bool> {
    held: Held<'r, R>,
    /// The keys that the database gave, by their records' places.
    generated: Mutex<Vec<Option<R::KeyValue>>>,
}

impl<'r, R: RecordMap> Records<'r, R, false> {
    #[inline]
    pub fn one(record: &'r R) -> Self {
        Self { held: Held::One(record), generated: Mutex::default() }
    }

    pub fn owned(record: R) -> Self {
        Self { held: Held::Owned(Box::new(record)), generated: Mutex::default() }
    }
}

impl<'r, R: RecordMap> Records<'r, R, true> {
    pub fn many(records: Vec<&'r R>) -> Self {
        Self { held: Held::Many(records), generated: Mutex::default() }
    }
}

impl<R: RecordMap, const MANY: bool> Records<'_, R, MANY> {
    #[inline]
    fn get(&self, at: usize) -> &R {
        match &self.held {
            Held::One(record) => record,
            Held::Many(records) => records[at],
            Held::Owned(record) => record,
        }
    }

    fn keys(&self) -> MutexGuard<'_, Vec<Option<R::KeyValue>>> {
        self.generated.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A record's own key, or the one that it was given.
    pub fn key(&self, at: usize) -> QueryResult<R::KeyValue> {
        if let Some(key) = self.get(at).key(None) {
            return Ok(key);
        }
        match self.keys().get(at) {
            Some(Some(key)) => Ok(key.clone()),
            _ => Err(Error::NotFound),
        }
    }
}

#[inline]
pub fn params<'r, R: RecordMap>(record: &'r R, ids: &mut Borrowing<'_>) -> Params<'r, R> {
    settled(R::Members::params(Some(record), ids))
}

impl<R: RecordMapOn<E::Backend>, E: Executor, const MANY: bool> Writable<E> for Records<'_, R, MANY> {
    fn plan(&self) -> &'static Plan {
        plan::<R, E::Backend>()
    }

    fn count(&self) -> usize {
        if let Held::Many(records) = &self.held { records.len() } else { 1 }
    }

    fn has_key(&self, at: usize) -> bool {
        self.get(at).key(None).is_some()
    }

    fn generated(&self) -> &'static str {
        R::GENERATED
    }

    fn require<'s>(&'s self, at: usize, prerequisites: &mut Prerequisites<'s, E>) {
        R::Members::require(self.get(at), prerequisites);
    }

    fn params<'s>(&'s self, records: Range<usize>, ids: &[i64]) -> Box<dyn Parameters<E> + 's> {
        let mut ids = Borrowing(ids.iter());
        if !MANY {
            return Box::new(One::<R>(params(self.get(0), &mut ids)));
        }
        Box::new(Many::<R>(records.map(|at| params(self.get(at), &mut ids)).collect()))
    }

    fn read_keys<'a>(
        &'a self,
        executor: &'a mut E,
        query: Statement<'a, E::Backend>,
        records: Range<usize>,
    ) -> Work<'a, ()> {
        Box::pin(async move {
            let mut generated = Generated::<R::Generated>::default();
            executor.load(query, &mut generated).await?;
            let mut keys = self.keys();
            while keys.len() < records.end {
                keys.push(None);
            }
            let is_whole = generated.keys.len() == records.len();
            for (at, part) in records.zip(generated.keys) {
                keys[at] = self.get(at).key(Some(part));
            }
            if is_whole { Ok(()) } else { Err(Error::NotFound) }
        })
    }

    fn on_lists<'a>(&'a self, executor: &'a mut E, task: ListTask<'a, E::Backend>) -> Option<Work<'a, ()>> {
        if !R::Lists::ANY {
            return None;
        }
        let owners = (0..Writable::<E>::count(self))
            .map(|at| Ok((self.key(at)?, self.get(at))))
            .collect::<QueryResult<_>>();
        Some(Box::pin(async move { run_task::<R, E>(executor, owners?, task).await }))
    }
}

struct One<'r, R: RecordMap>(Params<'r, R>);

impl<R: RecordMapOn<E::Backend>, E: Executor> Parameters<E> for One<'_, R> {
    fn binds(&self) -> QueryResult<Binds<'_, E::Backend>> {
        let mut binds = Vec::with_capacity(R::Members::WIDTH);
        R::Members::visit(&self.0, &mut gather(&mut binds))?;
        Ok(binds)
    }

    fn insert_batch<'a>(&'a self, _: &'a mut E) -> Option<Work<'a, usize>> {
        None
    }
}

struct Many<'r, R: RecordMap>(Vec<Params<'r, R>>);

impl<R: RecordMapOn<E::Backend>, E: Executor> Parameters<E> for Many<'_, R> {
    fn binds(&self) -> QueryResult<Binds<'_, E::Backend>> {
        let mut binds = Vec::with_capacity(R::Members::WIDTH * self.0.len());
        for row in &self.0 {
            R::Members::visit(row, &mut gather(&mut binds))?;
        }
        Ok(binds)
    }

    fn insert_batch<'a>(&'a self, executor: &'a mut E) -> Option<Work<'a, usize>> {
        Some(Box::pin(executor.execute(KeyedInsert::<R, FULL_BATCH>::new(&self.0)?)))
    }
}
