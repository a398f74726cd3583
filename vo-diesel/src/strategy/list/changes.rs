//! The statements that turn an owner's stored rows into its list.

use super::align::{Order, Step, align};
use super::{Child, OwnerKey};
use crate::backend::Argument;

pub type RowKey<DB> = Vec<Box<dyn Argument<DB>>>;

pub struct StoredRow<V, DB> {
    pub key: RowKey<DB>,
    pub position: Option<i64>,
    /// `None` if it does not load.
    pub item: Option<V>,
    pub is_stale: bool,
}

pub struct Update<'a, V, DB> {
    pub key: &'a RowKey<DB>,
    pub item: Option<&'a V>,
    pub position: Option<i64>,
}

pub struct Insert<'a, V, DB> {
    pub owner: &'a OwnerKey<'a, DB>,
    pub item: &'a V,
    pub position: i64,
}

/// To be made in this order, in which no two rows of a list ever have one position.
pub struct Changes<'a, V, DB> {
    pub deletes: Vec<&'a RowKey<DB>>,
    pub updates: Vec<Update<'a, V, DB>>,
    pub inserts: Vec<Insert<'a, V, DB>>,
}

pub fn order(child: &Child, is_set: bool) -> Order {
    let (position, keys) =
        (child.plan.layout.columns.last().map(|column| column.name), &child.plan.layout.keys);
    match child.position {
        Some(_) => Order::ByPosition { can_move: keys.iter().all(|key| Some(key.name) != position) },
        None if is_set => Order::None,
        None => Order::ByKey,
    }
}

impl<'a, V: Eq + std::hash::Hash, DB> Changes<'a, V, DB> {
    pub fn new() -> Self {
        Self { deletes: Vec::new(), updates: Vec::new(), inserts: Vec::new() }
    }

    /// `first` is the position of a list's first item, if the table has positions.
    pub fn add(
        &mut self,
        owner: &'a OwnerKey<'a, DB>,
        stored: &'a [StoredRow<V, DB>],
        items: &[&'a V],
        order: Order,
        first: Option<i64>,
    ) {
        let steps = align(&stored.iter().map(|row| row.item.as_ref()).collect::<Vec<_>>(), items, order);
        let mut is_used = vec![false; stored.len()];
        steps.iter().filter_map(|step| step.row()).for_each(|row| is_used[row] = true);
        self.deletes
            .extend(stored.iter().zip(is_used).filter(|(_, is_used)| !is_used).map(|(row, _)| &row.key));

        let taken = || stored.iter().filter_map(|row| row.position);
        let (mut next, mut updates, mut moved) =
            (taken().chain(first).min().unwrap_or_default(), Vec::new(), Vec::new());
        for (&step, &item) in steps.iter().zip(items) {
            let (row, is_move) = (step.row().map(|row| &stored[row]), matches!(step, Step::Move(_)));
            // A row stays where it is, even after a gap, unless those before it need the room.
            let position =
                row.and_then(|row| row.position).filter(|_| !is_move).map_or(next, |held| held.max(next));
            next = position.saturating_add(1);
            let Some(row) = row else {
                self.inserts.push(Insert { owner, item, position });
                continue;
            };
            let item = (row.is_stale || matches!(step, Step::Rewrite(_))).then_some(item);
            let position = first.and(Some(position)).filter(|&position| row.position != Some(position));
            moved.extend((is_move && position.is_some()).then_some(&row.key));
            updates.extend((item.is_some() || position.is_some()).then_some(Update {
                key: &row.key,
                item,
                position,
            }));
        }
        // The moved rows wait past the end, and the others make room from the last on.
        let spare = taken().max().map_or(next, |last| next.max(last.saturating_add(1)));
        let parked = moved.into_iter().zip(0..).map(|(key, count)| Update {
            key,
            item: None,
            position: Some(spare.saturating_add(count)),
        });
        self.updates.extend(parked.chain(updates.into_iter().rev()));
    }
}
