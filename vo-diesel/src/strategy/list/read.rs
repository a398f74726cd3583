//! Loading the lists of many owners at once.

use std::any::Any;

use diesel::QueryResult;
use diesel::row::Row;
use foldhash::{HashMap, HashSet};
use vo_core::__private::sql::Collection;
use vo_core::{Error, Violation};

use super::owner::{OwnerId, StoredOwner, queries};
use super::{Child, ItemOf, ValueListMap, ValueListMapOn};
use crate::backend::Backend;
use crate::error::ColumnViolation;
use crate::mapping::{Mapping, MappingOn, Plan, Reading, Staleness};
use crate::run::{Executor, RowReader, with_value};

/// One owner's list. The violations' paths start at the list.
#[derive(Default)]
pub struct Loaded {
    /// `None` if there is a fault.
    pub value: Option<Box<dyn Any + Send + Sync>>,
    pub faults: Vec<ColumnViolation>,
    /// For an audit: the place and the columns of what is not in canonical form.
    pub stale: Vec<(String, Vec<String>, Staleness)>,
}

/// Reads an item, and for an audit notes what is stale in it.
pub(super) fn read_item<'a, L: ValueListMapOn<DB>, DB: Backend>(
    row: &impl Row<'a, DB>,
    is_audit: bool,
) -> (Option<ItemOf<L>>, Reading) {
    if is_audit {
        return Reading::audit::<DB, _>(|reading| L::Item::read(row, 0, reading));
    }
    let mut reading = Reading::default();
    (L::Item::read(row, 0, &mut reading), reading)
}

/// The list of each of `owners`, which are rows of `parent`.
pub async fn load<'o, L, C, E: Executor>(
    executor: &mut E,
    parent: &Plan,
    owners: &[&'o StoredOwner<E::Backend>],
    is_audit: bool,
    lock: &str,
) -> QueryResult<Vec<Loaded>>
where
    L: ValueListMapOn<E::Backend>,
    C: Collection<Item = ItemOf<L>> + Send + Sync + 'static,
{
    let (child, mut distinct) = (Child::of::<L, E::Backend>(), Vec::with_capacity(owners.len()));
    let mut items = Items::<L> {
        child,
        parent,
        is_audit,
        places: HashMap::default(),
        lists: Vec::new(),
        last: None,
        needs_join: false,
    };
    let mut place = |owner: &&'o StoredOwner<E::Backend>| {
        let at = *items.places.entry(&owner.id).or_insert(distinct.len());
        if at == distinct.len() {
            distinct.push(*owner);
            items.lists.push(List::new());
        }
        items.lists[at].owners += 1;
        at
    };
    let places: Vec<_> = owners.iter().map(&mut place).collect();
    for may_skip_join in [true, false] {
        for query in queries(parent, &child, &distinct, lock, may_skip_join) {
            executor.stream(query, &mut items).await?;
        }
        if !std::mem::take(&mut items.needs_join) {
            break;
        }
        items.lists.iter_mut().for_each(|list| *list = List { owners: list.owners, ..List::new() });
    }
    Ok(places.into_iter().map(|at| items.lists[at].collect::<C>(&child, is_audit)).collect())
}

struct List<V> {
    /// How many of the loaded records have yet to get it.
    owners: usize,
    rows: usize,
    items: Vec<V>,
    faults: Vec<ColumnViolation>,
    stale: Vec<(String, Vec<String>, Staleness)>,
}

impl<V: Clone + Eq + std::hash::Hash> List<V> {
    fn new() -> Self {
        Self { owners: 0, rows: 0, items: Vec::new(), faults: Vec::new(), stale: Vec::new() }
    }

    fn collect<C: Collection<Item = V> + Send + Sync + 'static>(
        &mut self,
        child: &Child,
        is_audit: bool,
    ) -> Loaded {
        self.owners -= 1;
        let mut loaded = Loaded { value: None, faults: self.faults.clone(), stale: self.stale.clone() };
        if !loaded.faults.is_empty() {
            return loaded;
        }
        let items =
            if self.owners > 0 || is_audit { self.items.clone() } else { std::mem::take(&mut self.items) };
        match C::from_items(items) {
            Ok(list) if is_audit && !self.is_same(&list.items(), C::IS_SET) => {
                loaded.stale.push((String::new(), Vec::new(), Staleness::Rewritable));
                loaded.value = Some(Box::new(list));
            }
            Ok(list) => loaded.value = Some(Box::new(list)),
            Err(error) => loaded.faults = of_whole_list(child, &error),
        }
        loaded
    }

    fn is_same(&self, items: &[&V], is_set: bool) -> bool {
        let is_each_stored = || {
            let stored: HashSet<_> = self.items.iter().collect();
            items.iter().all(|item| stored.contains(item))
        };
        items.len() == self.items.len()
            && if is_set { is_each_stored() } else { self.items.iter().eq(items.iter().copied()) }
    }
}

fn of_whole_list(child: &Child, error: &Error) -> Vec<ColumnViolation> {
    let place = |violation: &Violation| ColumnViolation {
        table: Some(child.plan.name.name.clone()),
        columns: Vec::new(),
        violation: violation.clone(),
        inside: String::new(),
    };
    error.violations().iter().map(place).collect()
}

struct Items<'o, L: ValueListMap> {
    child: Child,
    is_audit: bool,
    parent: &'o Plan,
    /// Where each owner's list is.
    places: HashMap<&'o OwnerId, usize>,
    lists: Vec<List<ItemOf<L>>>,
    /// The owner of the row before, with its place. An owner's rows come together.
    last: Option<(OwnerId, Option<usize>)>,
    /// Whether an item has its owner's integer key as something else, which only the database can match.
    needs_join: bool,
}

impl<L: ValueListMapOn<DB>, DB: Backend> RowReader<DB> for Items<'_, L> {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        let columns = &self.child.plan.layout.columns;
        let is_joined = row.field_count() > columns.len();
        let start = if is_joined { columns.len() } else { L::Item::WIDTH };
        let Some(owner) = OwnerId::read(row, self.parent, start..start + L::OWNERS) else { return Ok(()) };
        self.needs_join |= !is_joined && !matches!(owner, OwnerId::Integer(_));
        let place = match &self.last {
            Some((last, place)) if *last == owner => *place,
            _ => {
                let place = self.places.get(&owner).copied();
                self.last.insert((owner, place)).1
            }
        };
        // It lies in a range of wanted owners, or the database takes its key for that of one.
        let Some(list) = place.map(|at| &mut self.lists[at]) else { return Ok(()) };
        let (item, mut reading) = read_item::<L, DB>(row, self.is_audit);
        if L::FIRST.is_some() {
            let at = L::Item::WIDTH + L::OWNERS;
            let position = with_value(row, at, DB::read_integer).transpose();
            let position =
                position.map_or_else(|cause| reading.fail(at..at + 1, crate::error::typed(cause)), Some);
            reading.require(at, position);
        }
        list.items.extend(item);
        list.rows += 1;
        if reading.is_clean() {
            return Ok(());
        }
        let place = format!("[{}]", list.rows - 1);
        let faults = reading.violations(columns, 0).into_iter();
        list.faults
            .extend(faults.map(|found| ColumnViolation { violation: found.violation.at(&place), ..found }));
        for (range, staleness) in reading.stale() {
            let own = columns[range.clone()].iter().filter(|column| column.place.alias.is_none());
            list.stale.push((place.clone(), own.map(|column| column.name.to_owned()).collect(), *staleness));
        }
        Ok(())
    }
}
