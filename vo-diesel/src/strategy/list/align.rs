//! Which stored row, if any, each item of a list takes.

use std::collections::VecDeque;
use std::hash::Hash;

use foldhash::HashMap;

/// What gives the rows their order.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// Nothing: they are a set.
    None,
    /// Their keys, so a new row can only come last.
    ByKey,
    /// A column. A row can be moved past others unless that column is in its key.
    ByPosition { can_move: bool },
}

/// The numbers are places among the stored rows. A row that no step names is deleted.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    /// The item takes this row, which is in order.
    Keep(usize),
    /// The item takes this row, which is not in order.
    Move(usize),
    Insert,
}

impl Step {
    pub fn row(self) -> Option<usize> {
        match self {
            Self::Keep(row) | Self::Move(row) => Some(row),
            Self::Insert => None,
        }
    }
}

/// A step for each item. `stored` has `None` for a row that does not load.
///
/// `identity` gives what stays the same when an item changes, if the list has such a thing.
pub fn align<'v, V: Eq + Hash, I: Eq + Hash>(
    stored: &[Option<&'v V>],
    items: &[&'v V],
    order: Order,
    identity: Option<impl Fn(&'v V) -> I>,
) -> Vec<Step> {
    let mut matches = equal_rows(stored, items);
    if let Some(identity) = &identity {
        match_changed(stored, items, &mut matches, identity);
    }
    if order == Order::None {
        return matches.into_iter().map(|row| row.map_or(Step::Insert, Step::Keep)).collect();
    }
    let mut steps = vec![Step::Insert; items.len()];
    if order == (Order::ByPosition { can_move: true }) {
        steps.iter_mut().zip(&matches).for_each(|(step, row)| *step = row.map_or(Step::Insert, Step::Move));
    }
    let kept = longest_in_order(&matches);
    kept.iter().for_each(|&(item, row)| steps[item] = Step::Keep(row));
    if identity.is_none() {
        reuse_rows(&mut steps, kept, stored.len());
    }
    if let Some(first) = steps.iter().position(|step| *step == Step::Insert).filter(|_| order == Order::ByKey)
    {
        steps[first..].fill(Step::Insert);
    }
    steps
}

/// For each item, a row of its own that holds it.
fn equal_rows<V: Eq + Hash>(stored: &[Option<&V>], items: &[&V]) -> Vec<Option<usize>> {
    // First those that stand where they stood, from either end, so that an equal item elsewhere does not take their row.
    let is_same = |(row, item): &(&Option<&V>, &&V)| **row == Some(**item);
    let before = stored.iter().zip(items).take_while(is_same).count();
    let after = stored[before..].iter().rev().zip(items[before..].iter().rev()).take_while(is_same).count();
    let (rows, middle) = (before..stored.len() - after, before..items.len() - after);
    let is_in_place = |at: usize| rows.len() == middle.len() && stored[at] == Some(items[at]);

    let mut free = HashMap::<&V, VecDeque<usize>>::default();
    for (row, value) in
        rows.clone().filter(|&row| !is_in_place(row)).filter_map(|row| Some((row, stored[row]?)))
    {
        free.entry(value).or_default().push_back(row);
    }
    let found = middle
        .clone()
        .map(|item| if is_in_place(item) { Some(item) } else { free.get_mut(items[item])?.pop_front() });
    (0..before).map(Some).chain(found).chain((rows.end..stored.len()).map(Some)).collect()
}

/// Gives each item that has no row a free one with its identity.
fn match_changed<'v, V, I: Eq + Hash>(
    stored: &[Option<&'v V>],
    items: &[&'v V],
    matches: &mut [Option<usize>],
    identity: impl Fn(&'v V) -> I,
) {
    let (mut left, mut free) = (stored.to_vec(), HashMap::<I, VecDeque<usize>>::default());
    matches.iter().flatten().for_each(|&row| left[row] = None);
    for (row, value) in left.into_iter().enumerate().filter_map(|(row, value)| Some((row, value?))) {
        free.entry(identity(value)).or_default().push_back(row);
    }
    for (row, item) in matches.iter_mut().zip(items).filter(|(row, _)| row.is_none()) {
        *row = free.get_mut(&identity(item)).and_then(VecDeque::pop_front);
    }
}

/// Between two kept rows, the new items take the rows that are left there.
fn reuse_rows(steps: &mut [Step], kept: Vec<(usize, usize)>, rows: usize) {
    let (mut is_taken, mut start) = (vec![false; rows], (0, 0));
    steps.iter().filter_map(|step| step.row()).for_each(|row| is_taken[row] = true);
    for (item, row) in kept.into_iter().chain([(steps.len(), rows)]) {
        let new = steps[start.0..item].iter_mut().filter(|step| **step == Step::Insert);
        new.zip((start.1..row).filter(|&row| !is_taken[row])).for_each(|(step, row)| *step = Step::Keep(row));
        start = (item + 1, row + 1);
    }
}

/// The most pairs of an item and its row that are in the same order.
fn longest_in_order(matches: &[Option<usize>]) -> Vec<(usize, usize)> {
    // The last pair of the best run of each length, and for each item the pair before it in its run.
    let (mut ends, mut previous) = (Vec::<(usize, usize)>::new(), vec![None; matches.len()]);
    for (item, row) in matches.iter().enumerate().filter_map(|(item, row)| Some((item, (*row)?))) {
        let length = ends.partition_point(|&(_, end)| end < row);
        previous[item] = length.checked_sub(1).map(|shorter| ends[shorter]);
        if length == ends.len() { ends.push((item, row)) } else { ends[length] = (item, row) }
    }
    let mut run: Vec<_> = std::iter::successors(ends.last().copied(), |&(item, _)| previous[item]).collect();
    run.reverse();
    run
}
