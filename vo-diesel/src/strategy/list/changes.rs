//! The statements that turn an owner's stored rows into its list.

use foldhash::HashMap;

use super::align::{Order, Step, align};
use super::{Child, OwnerKey};
use crate::run::StoredKey;

pub struct StoredRow<V, DB> {
    pub key: StoredKey<DB>,
    pub position: Option<i64>,
    /// `None` if it does not load.
    pub item: Option<V>,
    pub is_stale: bool,
}

pub struct Update<'a, DB> {
    pub key: &'a StoredKey<DB>,
    pub has_item: bool,
    pub position: Option<i64>,
    /// A unique index is checked row by row, so a row takes a position only in a round after its holder has left.
    pub round: usize,
}

pub struct Insert<'a, DB> {
    pub owner: &'a OwnerKey<'a, DB>,
    pub position: i64,
}

/// To be made in this order, in which no two rows of a list ever have one position.
pub struct Statements<'a, DB> {
    pub deletes: Vec<&'a StoredKey<DB>>,
    pub updates: Vec<Update<'a, DB>>,
    pub inserts: Vec<Insert<'a, DB>>,
}

pub struct Changes<'a, V, DB> {
    pub statements: Statements<'a, DB>,
    /// The item of each update that has one, and of each insert.
    pub rewritten: Vec<&'a V>,
    pub inserted: Vec<&'a V>,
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
        let statements = Statements { deletes: Vec::new(), updates: Vec::new(), inserts: Vec::new() };
        Self { statements, rewritten: Vec::new(), inserted: Vec::new() }
    }

    /// `first` is the position of a list's first item, if the table has positions.
    pub fn add<I: Eq + std::hash::Hash>(
        &mut self,
        owner: &'a OwnerKey<'a, DB>,
        stored: &'a [StoredRow<V, DB>],
        items: &[&'a V],
        order: Order,
        first: Option<i64>,
        identity: Option<impl Fn(&'a V) -> I>,
    ) {
        let held: Vec<_> = stored.iter().map(|row| row.item.as_ref()).collect();
        let steps = align(&held, items, order, identity);
        let mut is_used = vec![false; stored.len()];
        steps.iter().filter_map(|step| step.row()).for_each(|row| is_used[row] = true);
        self.statements
            .deletes
            .extend(stored.iter().zip(is_used).filter(|(_, is_used)| !is_used).map(|(row, _)| &row.key));

        let taken = || stored.iter().filter_map(|row| row.position);
        let (mut next, mut updates) = (taken().chain(first).min().unwrap_or_default(), Vec::new());
        for (&step, &item) in steps.iter().zip(items) {
            let (row, is_move) = (step.row().map(|row| &stored[row]), matches!(step, Step::Move(_)));
            // A row stays where it is, even after a gap, unless those before it need the room.
            let position =
                row.and_then(|row| row.position).filter(|_| !is_move).map_or(next, |held| held.max(next));
            next = position.saturating_add(1);
            let Some(row) = row else {
                self.statements.inserts.push(Insert { owner, position });
                self.inserted.push(item);
                continue;
            };
            let item = (row.is_stale || row.item.as_ref() != Some(item)).then_some(item);
            let position = first.and(Some(position)).filter(|&position| row.position != Some(position));
            if item.is_some() || position.is_some() {
                updates.push((row, is_move && position.is_some(), item, position));
            }
        }
        // The moved rows wait past the end, and the others make room from the last on.
        let spare = taken().max().map_or(next, |last| next.max(last.saturating_add(1)));
        let mut free_from = HashMap::default();
        for ((row, ..), count) in updates.iter().filter(|(_, is_moved, ..)| *is_moved).zip(0..) {
            let position = Some(spare.saturating_add(count));
            self.statements.updates.push(Update { key: &row.key, has_item: false, position, round: 0 });
            free_from.insert(row.position, 1);
        }
        for (row, is_moved, item, position) in updates.into_iter().rev() {
            let mut round = 0;
            if position.is_some() {
                round = free_from.get(&position).copied().unwrap_or(0).max(is_moved.into());
                free_from.entry(row.position).or_insert(round + 1);
            }
            self.statements.updates.push(Update { key: &row.key, has_item: item.is_some(), position, round });
            self.rewritten.extend(item);
        }
    }
}
