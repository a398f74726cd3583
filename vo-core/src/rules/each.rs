//! `each(…)`: rules for the items of a collection.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt::Display;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use crate::Error;
use crate::error::MAX_VIOLATIONS;
use crate::gate::Report;
use crate::violation::{QUOTE_LIMIT, excerpt};

/// Where an item is in its collection.
pub enum Step<'a> {
    Index(usize),
    Key(&'a dyn Display),
    /// A set has lost the order of its input, so an index would blame another item.
    Unknown,
}

impl Step<'_> {
    fn spelt(&self) -> String {
        match self {
            Self::Index(index) => format!("[{index}]"),
            Self::Key(key) => excerpt(&key.to_string(), QUOTE_LIMIT),
            Self::Unknown => String::new(),
        }
    }
}

#[diagnostic::on_unimplemented(
    message = "`each` cannot go through `{Self}`",
    label = "needs a list, an array, a set, or a map whose keys have `Display`"
)]
pub trait Items: Sized {
    type Item;

    fn items(&self) -> impl Iterator<Item = (Step<'_>, &Self::Item)>;
    fn map_items(self, change: impl FnMut(Self::Item) -> Self::Item) -> Self;
}

macro_rules! items {
    ($(
        $([$($generics:tt)*] $collection:ty),+ => |$value:ident, $change:ident| $items:expr, $mapped:expr;
    )*) => {$($(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Items for $collection {
            type Item = T;

            fn items(&self) -> impl Iterator<Item = (Step<'_>, &T)> {
                let $value = self;
                $items
            }

            #[allow(unused_mut)]
            fn map_items(self, mut $change: impl FnMut(T) -> T) -> Self {
                let $value = self;
                $mapped
            }
        }
    )+)*};
}

items! {
    [T] Vec<T>, [T] VecDeque<T>, [T] Box<[T]> => |list, change|
        indexed(list.iter()), IntoIterator::into_iter(list).map(change).collect();
    [T: Clone] Arc<[T]> => |list, change| indexed(list.iter()), list.iter().cloned().map(change).collect();
    [T, const N: usize] [T; N] => |array, change| indexed(array.iter()), array.map(change);
    [T: Ord] BTreeSet<T>, [T: Eq + Hash, S: BuildHasher + Default] HashSet<T, S> => |set, change|
        set.iter().map(|item| (Step::Unknown, item)), set.into_iter().map(change).collect();
    [K: Display + Ord, T] BTreeMap<K, T>,
    [K: Display + Eq + Hash, T, S: BuildHasher + Default] HashMap<K, T, S> => |map, change|
        map.iter().map(|(key, item)| (Step::Key(key), item)),
        map.into_iter().map(|(key, item)| (key, change(item))).collect();
}

fn indexed<'a, T>(items: impl Iterator<Item = T>) -> impl Iterator<Item = (Step<'a>, T)> {
    items.enumerate().map(|(index, item)| (Step::Index(index), item))
}

#[inline]
pub fn normalize<C: Items>(collection: C, rules: impl FnMut(C::Item) -> C::Item) -> C {
    collection.map_items(rules)
}

#[inline]
pub fn validate<C: Items>(collection: &C, rules: impl Fn(&C::Item, &mut Report)) -> Result<(), Error> {
    let refused = collection.items().filter_map(|(step, item)| {
        let mut report = Report::default();
        rules(item, &mut report);
        Some(report.finish("", ()).err()?.at(&step.spelt()))
    });
    Error::check(refused.flat_map(Error::into_violations).take(MAX_VIOLATIONS))
}
