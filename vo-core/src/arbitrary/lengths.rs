//! Text and collections, of a length that their rules allow.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use arbitrary::{Arbitrary, Error, Result, Unstructured};

use super::{MAX_ATTEMPTS, between, limits};
use crate::rules::describe::Rule;
use crate::rules::text::TextRule;
use crate::rules::validate::Unit;

/// How far past its least length a value usually goes, and how far to reach its greatest.
const USUAL_EXCESS: usize = 16;
const MAX_EXCESS: usize = 1024;

/// The least and the greatest length that `rules` allow, in the units that `counts`.
fn allowed(rules: &[Rule], counts: impl Fn(Unit) -> bool) -> (usize, usize) {
    rules.iter().fold((0, usize::MAX), |(least, most), rule| match *rule {
        Rule::NotEmpty(_) => (least.max(1), most),
        Rule::Len { min, max, unit } if counts(unit) => (least.max(min), most.min(max)),
        _ => (least, most),
    })
}

fn length(bytes: &mut Unstructured<'_>, min: usize, max: usize) -> Result<usize> {
    let room = max.saturating_sub(min);
    let is_longest = room <= MAX_EXCESS && bytes.int_in_range(0..=15_u8)? == 15;
    Ok(min + if is_longest { room } else { bytes.int_in_range(0..=room.min(USUAL_EXCESS))? })
}

pub fn text<T: From<String>>(bytes: &mut Unstructured<'_>, rules: &[Rule]) -> Result<T> {
    let (mut start, mut pieces, mut end, mut classes) = ("", Vec::new(), "", Vec::new());
    for rule in rules {
        match *rule {
            Rule::Text(TextRule::StartsWith(piece)) if piece.len() > start.len() => start = piece,
            Rule::Text(TextRule::EndsWith(piece)) if piece.len() > end.len() => end = piece,
            Rule::Text(TextRule::Contains(piece)) => pieces.push(piece),
            Rule::Text(class @ (TextRule::Ascii | TextRule::Alphanumeric | TextRule::NoControl)) => {
                classes.push(class);
            }
            _ => {}
        }
    }
    pieces.retain(|piece| !start.contains(piece) && !end.contains(piece));
    let (min_chars, max_chars) = allowed(rules, |unit| unit == Unit::Characters);
    let (min_bytes, max_bytes) = allowed(rules, |unit| unit == Unit::Bytes);

    let middle = pieces.concat();
    let fixed = [start, &middle, end].concat();
    let (fixed_chars, mut spare_bytes) = (fixed.chars().count(), max_bytes.saturating_sub(fixed.len()));
    let most = max_chars.saturating_sub(fixed_chars).min(spare_bytes);
    let least = min_chars.saturating_sub(fixed_chars).max(min_bytes.saturating_sub(fixed.len())).min(most);
    let count = length(bytes, least, most)?;
    let before_middle = if middle.is_empty() { 0 } else { bytes.int_in_range(0..=count)? };

    let mut filling = Vec::new();
    for later in (0..count).rev() {
        let fits = |c: &char| {
            c.len_utf8() + later <= spare_bytes
                && classes.iter().all(|class| class.allows(c.encode_utf8(&mut [0; 4])))
        };
        let c = Some(character(bytes)?).filter(fits).unwrap_or('a');
        spare_bytes -= c.len_utf8();
        filling.push(c);
    }
    let (before, after) = filling.split_at(before_middle);
    Ok([start, &String::from_iter(before), &middle, &String::from_iter(after), end].concat().into())
}

/// Mostly what people type, and now and then any character but NUL, which PostgreSQL cannot store.
fn character(bytes: &mut Unstructured<'_>) -> Result<char> {
    let range = match bytes.int_in_range(0..=7_u8)? {
        0..=2 => 'a'..='z',
        3..=5 => ' '..='~',
        6 => '\u{1}'..='\u{7ff}',
        _ => '\u{1}'..=char::MAX,
    };
    between(bytes, &[limits(range)])
}

#[diagnostic::on_unimplemented(
    message = "there is no way to make a `{Self}` of a given length",
    note = "give this field `#[value(arbitrary = your_function)]`"
)]
pub trait Collection<'a>: Sized {
    type Item;

    /// Takes `count` items, or more until that many differ. It may give up short of them.
    fn gather(bytes: &mut Unstructured<'a>, count: usize, item: Maker<'_, 'a, Self::Item>) -> Result<Self>;
}

type Maker<'m, 'a, T> = &'m mut dyn FnMut(&mut Unstructured<'a>) -> Result<T>;

macro_rules! lists {
    ($($list:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a, T> Collection<'a> for $list {
            type Item = T;

            fn gather(bytes: &mut Unstructured<'a>, count: usize, item: Maker<'_, 'a, T>) -> Result<Self> {
                (0..count).map(|_| item(bytes)).collect()
            }
        }
    )*};
}
lists!(Vec<T>, VecDeque<T>, Box<[T]>, Arc<[T]>);

#[diagnostic::do_not_recommend]
impl<'a, T, const N: usize> Collection<'a> for [T; N] {
    type Item = T;

    fn gather(bytes: &mut Unstructured<'a>, _: usize, item: Maker<'_, 'a, T>) -> Result<Self> {
        Vec::gather(bytes, N, item)?.try_into().map_err(|_| Error::IncorrectFormat)
    }
}

macro_rules! distinct {
    ($([$($generics:tt)*] $collection:ty $(, $key:ty)?;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a, $($generics)*> Collection<'a> for $collection {
            type Item = T;

            fn gather(bytes: &mut Unstructured<'a>, count: usize, item: Maker<'_, 'a, T>) -> Result<Self> {
                let mut gathered = Self::default();
                for _ in 0..count.saturating_add(MAX_ATTEMPTS) {
                    if gathered.len() < count {
                        gathered.insert($(bytes.arbitrary::<$key>()?,)? item(bytes)?);
                    }
                }
                Ok(gathered)
            }
        }
    )*};
}
distinct! {
    [T: Ord] BTreeSet<T>;
    [T: Eq + Hash, S: BuildHasher + Default] HashSet<T, S>;
    [K: Arbitrary<'a> + Ord, T] BTreeMap<K, T>, K;
    [K: Arbitrary<'a> + Eq + Hash, T, S: BuildHasher + Default] HashMap<K, T, S>, K;
}

pub fn collection<'a, C: Collection<'a>>(
    bytes: &mut Unstructured<'a>,
    rules: &[Rule],
    mut item: impl FnMut(&mut Unstructured<'a>) -> Result<C::Item>,
) -> Result<C> {
    let (min, max) = allowed(rules, |_| true);
    let count = length(bytes, min, max)?;
    C::gather(bytes, count, &mut item)
}
