//! Loading the lists of many owners at once.

use std::any::Any;

use diesel::QueryResult;
use diesel::row::Row;
use foldhash::{HashMap, HashSet};
use vo_core::__private::sql::{Collection, without_padding};
use vo_core::{Error, Violation};

use super::{Child, ItemOf, ValueListMap, ValueListMapOn, pairwise_equal};
use crate::backend::{Argument, Backend, BackendSql};
use crate::error::ColumnViolation;
use crate::mapping::{Mapping, MappingOn, Plan, Reading, Staleness};
use crate::run::{Executor, RowReader, Statement, with_value};

/// An owner's key as it is stored, which may not be as its type would write it.
pub struct StoredOwner<DB> {
    key: Vec<Box<dyn Argument<DB>>>,
    bytes: Vec<Vec<u8>>,
}

impl<DB: Backend> StoredOwner<DB> {
    /// From these columns of a row. `None` if one is NULL.
    pub fn read<'a>(row: &impl Row<'a, DB>, columns: impl Iterator<Item = usize> + Clone) -> Option<Self> {
        let key = columns.clone().map(|at| with_value(row, at, DB::snapshot)).collect::<Option<_>>()?;
        Some(Self { key, bytes: bytes(row, columns)? })
    }
}

fn bytes<'a, DB: Backend>(
    row: &impl Row<'a, DB>,
    columns: impl Iterator<Item = usize>,
) -> Option<Vec<Vec<u8>>> {
    columns.map(|at| with_value(row, at, |raw| DB::read_bytes(raw, <[u8]>::to_vec))).collect()
}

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
    let mut reading = if is_audit { Reading::for_audit() } else { Reading::default() };
    let item = L::Item::read(row, 0, &mut reading);
    if DB::SYNTAX.pads_text && !reading.stale().is_empty() {
        let mut unpadded = Reading::for_audit();
        without_padding(|| L::Item::read(row, 0, &mut unpadded));
        reading.confirm_stale(&unpadded);
    }
    (item, reading)
}

/// Appends whether `columns` hold one of `keys`.
pub(super) fn push_among<'b, 'k: 'b, DB: Backend>(
    query: &mut Statement<'b, DB>,
    columns: &[String],
    keys: impl ExactSizeIterator<Item: IntoIterator<Item = &'b (dyn Argument<DB> + 'k)>>,
) {
    // PostgreSQL would take the parameters in a `VALUES` for text.
    let needs_values = columns.len() > 1 && DB::DYNAMIC;
    let (open, close) = if columns.len() > 1 { ("(", ")") } else { ("", "") };
    query.cache_if(keys.len() == 1).sql(&[
        open,
        &columns.join(", "),
        close,
        " IN (",
        if needs_values { "VALUES " } else { "" },
    ]);
    for (index, key) in keys.enumerate() {
        query.sql(&[if index == 0 { "" } else { ", " }, open]);
        for (place, value) in key.into_iter().enumerate() {
            query.sql(&[if place == 0 { "" } else { ", " }]).bind(value);
        }
        query.sql(&[close]);
    }
    query.sql(&[")"]);
}

/// How many keys of this width one statement looks for. A server makes a deep tree of a list of rows.
pub(super) fn keys_per_statement<DB: Backend>(width: usize) -> usize {
    if width == 1 { DB::SYNTAX.limits.binds.min(10_000) } else { 1000 }
}

pub(super) fn push_order<DB: Backend>(query: &mut Statement<'_, DB>, child: &Child, lock: &str) {
    let position = child.position.map(|position| format!("{}.{position}", child.plan.table));
    let order: Vec<_> = position.into_iter().chain(child.plan.keys.iter().cloned()).collect();
    query.sql(&[" ORDER BY ", &order.join(", ")]);
    if !lock.is_empty() {
        query.sql_that_may_fail_late(&[lock]);
    }
}

/// The list of each of `owners`, which are rows of `parent`.
pub async fn load<L, C, E: Executor>(
    executor: &mut E,
    parent: &Plan,
    owners: &[&StoredOwner<E::Backend>],
    is_audit: bool,
    lock: &str,
) -> QueryResult<Vec<Loaded>>
where
    L: ValueListMapOn<E::Backend>,
    C: Collection<Item = ItemOf<L>> + Send + Sync + 'static,
{
    let (child, dialect) = (Child::of::<L, E::Backend>(), E::Backend::SYNTAX.dialect);
    let mut items = Items::<L> { child, is_audit, by_owner: HashMap::default() };
    let mut distinct = Vec::new();
    for &owner in owners {
        let list = items.by_owner.entry(&owner.bytes).or_insert_with(List::new);
        list.owners += 1;
        distinct.extend((list.owners == 1).then_some(owner));
    }
    // The owner's own key is selected, as the database may take an item's for equal when its bytes are not.
    let keys: Vec<_> =
        parent.layout.keys.iter().map(|key| format!("vo_owner.{}", dialect.quote(key.name))).collect();
    let (selected, joined) = (keys.join(", "), pairwise_equal(&keys, &child.owners_in(&child.plan.table)));
    for owners in distinct.chunks(keys_per_statement::<E::Backend>(keys.len())) {
        let mut query =
            Statement::new(&["SELECT ", &child.plan.selection, ", ", &selected, " FROM ", &child.plan.from]);
        query.sql(&[" JOIN ", &parent.table, " AS vo_owner ON ", &joined, " WHERE "]);
        let wanted: Vec<Vec<_>> =
            owners.iter().map(|owner| owner.key.iter().map(|value| &**value).collect()).collect();
        push_among(&mut query, &keys, wanted.into_iter());
        push_order(&mut query, &child, lock);
        executor.load(query, &mut items).await?;
    }
    let mut collect = |owner: &&StoredOwner<E::Backend>| {
        items.by_owner.get_mut(owner.bytes.as_slice()).map(|list| list.collect::<C>(&child, is_audit))
    };
    Ok(owners.iter().map(|owner| collect(owner).unwrap_or_default()).collect())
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
    by_owner: HashMap<&'o [Vec<u8>], List<ItemOf<L>>>,
}

impl<L: ValueListMapOn<DB>, DB: Backend> RowReader<DB> for Items<'_, L> {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        let columns = &self.child.plan.layout.columns;
        let owner = bytes(row, columns.len()..row.field_count());
        // Another row has an equal key: the `table!` is wrong about that.
        let Some(list) = owner.and_then(|owner| self.by_owner.get_mut(owner.as_slice())) else {
            return Ok(());
        };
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
