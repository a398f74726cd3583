//! The lists of a record.
#![allow(missing_docs)]

use std::any::Any;
use std::marker::PhantomData;

use diesel::QueryResult;
use vo_core::__private::sql::{Collection, Part};

use super::map::{KeyParams, key_params};
use super::{RecordMap, RecordMapOn, find, plan};
use crate::backend::{Argument, Backend};
use crate::dialect::TableName;
use crate::error::ColumnViolation;
use crate::mapping::{Given, Layout, Plan};
use crate::query::ListSql;
use crate::run::{Executor, StoredKey, Work, arguments};
use crate::strategy::list::{
    self, Child, ItemOf, Loaded, Occasion, OwnerKey, StoredOwner, ValueListMap, ValueListMapOn,
};

pub type AnyList = Box<dyn Any + Send + Sync>;
type Owners<'a, R, DB> = [(OwnerKey<'a, DB>, &'a R)];
/// Takes whether it is for an audit, and the end of its statement.
type Load<E, DB> = for<'a> fn(&'a mut E, &'a [&'a StoredOwner<DB>], bool, &'a str) -> Work<'a, Vec<Loaded>>;
type Write<R, E, DB> = for<'a> fn(&'a mut E, &'a Owners<'a, R, DB>, Occasion) -> Work<'a, ()>;

/// One list of an `R`, whatever its types.
pub struct List<R, E: Executor> {
    pub name: &'static str,
    pub child: Child,
    pub load: Load<E, E::Backend>,
    pub write: Write<R, E, E::Backend>,
}

/// The layout of a child table, how many of its columns point at the owner, and the first position if it has those.
pub struct ChildLayout {
    pub table: (TableName, Layout),
    pub owners: usize,
    pub first: Option<i64>,
}

impl ChildLayout {
    pub fn of<L: ValueListMap>() -> Self {
        Self { table: list::describe::<L>(), owners: L::OWNERS, first: L::FIRST }
    }
}

/// No list, one [`Listed`], or a pair of such trees.
pub trait Lists {
    const ANY: bool;

    fn describe(children: &mut Vec<ChildLayout>);
}

pub trait ListsOn<R, DB: Backend>: Lists {
    fn each<E: Executor<Backend = DB>>(lists: &mut Vec<List<R, E>>);
}

impl Lists for () {
    const ANY: bool = false;

    fn describe(_: &mut Vec<ChildLayout>) {}
}

impl<R, DB: Backend> ListsOn<R, DB> for () {
    fn each<E: Executor<Backend = DB>>(_: &mut Vec<List<R, E>>) {}
}

impl<A: Lists, B: Lists> Lists for (A, B) {
    const ANY: bool = true;

    fn describe(children: &mut Vec<ChildLayout>) {
        A::describe(children);
        B::describe(children);
    }
}

impl<R, DB: Backend, A: ListsOn<R, DB>, B: ListsOn<R, DB>> ListsOn<R, DB> for (A, B) {
    fn each<E: Executor<Backend = DB>>(lists: &mut Vec<List<R, E>>) {
        A::each(lists);
        B::each(lists);
    }
}

/// The field `KEY` of `R`, in the child table `L`.
pub struct Listed<R, const KEY: u64, L>(PhantomData<(R, L)>);

impl<R, const KEY: u64, L: ValueListMap> Lists for Listed<R, KEY, L> {
    const ANY: bool = true;

    fn describe(children: &mut Vec<ChildLayout>) {
        children.push(ChildLayout::of::<L>());
    }
}

impl<R, const KEY: u64, L, DB: Backend> ListsOn<R, DB> for Listed<R, KEY, L>
where
    R: RecordMap + Part<KEY, Value: Collection<Item = ItemOf<L>> + Send + Sync + 'static>,
    L: ValueListMapOn<DB>,
{
    fn each<E: Executor<Backend = DB>>(lists: &mut Vec<List<R, E>>) {
        lists.push(List {
            name: R::NAME,
            child: Child::of::<L, DB>(),
            load: |executor, owners, is_audit, lock| {
                Box::pin(list::load::<L, R::Value, E>(executor, plan::<R, DB>(), owners, is_audit, lock))
            },
            write: |executor, owners, occasion| {
                let lists: Vec<_> = owners
                    .iter()
                    .map(|(key, record)| (key, record.part().map(Collection::items).unwrap_or_default()))
                    .collect();
                Box::pin(
                    async move { list::write::<L, E>(executor, &lists, R::Value::IS_SET, occasion).await },
                )
            },
        });
    }
}

impl<R: RecordMap, const KEY: u64, L: ValueListMap> ListSql for Listed<R, KEY, L> {
    type List = L;
    type Anchor = R::Anchor;

    fn owner<DB: Backend>() -> &'static Plan {
        plan::<R, DB>()
    }
}

pub fn lists<R: RecordMapOn<E::Backend>, E: Executor>() -> Vec<List<R, E>> {
    let mut lists = Vec::new();
    R::Lists::each(&mut lists);
    lists
}

/// The next of a record's loaded lists.
pub fn next_list<C: 'static>(lists: &mut std::vec::IntoIter<AnyList>) -> Option<C> {
    lists.next()?.downcast().ok().map(|list| *list)
}

/// Makes a violation's path start at the record, and shows it, as a column alone does not tell which item.
pub fn in_list(name: &str, found: ColumnViolation) -> ColumnViolation {
    let violation = found.violation.at(name);
    ColumnViolation { inside: violation.path().to_owned(), violation, ..found }
}

fn owner_key<R: RecordMapOn<DB>, DB: Backend>(key: &KeyParams<R>) -> QueryResult<OwnerKey<'_, DB>> {
    Ok(find::key_binds::<R, DB>(key)?.into_iter().map(|bind| Given(bind as &dyn Argument<DB>)).collect())
}

/// What to do with the lists of some records, in a transaction.
pub enum ListTask<'t, DB> {
    /// Write all of them. The transaction holds the records' rows.
    Write(Occasion),
    /// Take the one record's row, and delete its items.
    Clear,
    /// Rewrite one list of the one record, whose row has this key.
    Repair { name: &'t str, key: &'t StoredKey<DB> },
}

pub async fn run_task<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    records: Vec<(R::KeyValue, &R)>,
    task: ListTask<'_, E::Backend>,
) -> QueryResult<()> {
    let keys: Vec<_> = records.into_iter().map(|(key, record)| (key_params::<R>(key), record)).collect();
    let mut owners = Vec::with_capacity(keys.len());
    for (key, record) in &keys {
        owners.push((owner_key::<R, E::Backend>(key)?, *record));
    }
    match task {
        ListTask::Write(Occasion::New) => {}
        ListTask::Write(_) => {
            let keys = owners.iter().map(|(key, _)| key).collect();
            list::require_distinct(executor, plan::<R, E::Backend>(), keys).await?
        }
        // The owner first, as every writer of its lists takes that.
        ListTask::Clear => {
            find::hold(executor, plan::<R, E::Backend>(), &find::key_binds::<R, E::Backend>(&keys[0].0)?)
                .await?
        }
        ListTask::Repair { key, .. } => owners[0].0 = arguments(key).map(|value| Given(value as _)).collect(),
    }
    for list in lists::<R, E>() {
        match task {
            ListTask::Write(occasion) => (list.write)(executor, &owners, occasion).await?,
            ListTask::Clear => list::clear(executor, list.child, &owners[0].0).await?,
            ListTask::Repair { name, .. } if name == list.name => {
                (list.write)(executor, &owners, Occasion::Repair).await?
            }
            ListTask::Repair { .. } => {}
        }
    }
    Ok(())
}

/// The occasion of an update that is about to begin its transaction.
pub fn updating(executor: &mut impl Executor, plan: &Plan) -> Occasion {
    // Interning reads before the row is locked.
    Occasion::Update { is_first_read: !executor.in_transaction() && plan.from == plan.table }
}
