//! The built-in validators.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt::Debug;
use std::ops::{self, Bound, RangeBounds};
use std::rc::Rc;
use std::sync::Arc;

use super::normalize::Text;
use crate::violation::Words;
use crate::{Param, Violation};

/// The most choices that a message spells out; the parameter `allowed` always has them all.
const CHOICES_SHOWN: usize = 24;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Characters,
    Bytes,
    Items,
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no length",
    label = "`len` and `not_empty` need text or a collection",
    note = "to bound a number, write `range(…)`"
)]
pub trait Measured {
    const UNIT: Unit;
    fn count(&self) -> usize;
    /// A count that costs nothing: bytes for text, of which a character takes one to four.
    fn size(&self) -> usize;
}

macro_rules! measured {
    ($unit:ident, |$value:ident| $count:expr, $([$($generics:tt)*] $measured:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Measured for $measured {
            const UNIT: Unit = Unit::$unit;

            #[inline]
            fn count(&self) -> usize {
                let $value = self;
                $count
            }

            #[inline]
            fn size(&self) -> usize {
                self.len()
            }
        }
    )*};
}
measured!(
    Characters, |text| text.chars().count(),
    [] String, [] &str, [] Box<str>, [] Cow<'_, str>, [] Arc<str>, [] Rc<str>
);
measured!(
    Items, |items| items.len(),
    [T] Vec<T>, [T] Box<[T]>, [T] Arc<[T]>, [T] VecDeque<T>,
    [T] BTreeSet<T>, [T, S] HashSet<T, S>, [K, V] BTreeMap<K, V>, [K, V, S] HashMap<K, V, S>
);

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no length in bytes",
    label = "`bytes` needs text or a `Vec<u8>`"
)]
pub trait Bytes: Measured {}
impl Bytes for String {}
impl Bytes for &str {}
impl Bytes for Box<str> {}
impl Bytes for Cow<'_, str> {}
impl Bytes for Arc<str> {}
impl Bytes for Rc<str> {}
impl Bytes for Vec<u8> {}
impl Bytes for Box<[u8]> {}
impl Bytes for Arc<[u8]> {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a length",
    label = "write a range of `usize`, such as `3..=20`, or an exact length"
)]
pub trait Lengths {
    /// The least and the greatest length allowed, both included.
    fn limits(self) -> (usize, usize);
}

impl Lengths for usize {
    #[inline]
    fn limits(self) -> (usize, usize) {
        (self, self)
    }
}

macro_rules! lengths {
    ($($range:ident)*) => {$(
        impl Lengths for ops::$range<usize> {
            #[inline]
            fn limits(self) -> (usize, usize) {
                let min = if let Bound::Included(&min) = self.start_bound() { min } else { 0 };
                match self.end_bound() {
                    Bound::Included(&max) => (min, max),
                    Bound::Excluded(0) => (1, 0),
                    Bound::Excluded(&end) => (min, end - 1),
                    Bound::Unbounded => (min, usize::MAX),
                }
            }
        }
    )*};
}
lengths!(Range RangeInclusive RangeFrom RangeTo RangeToInclusive);

#[inline]
pub fn not_empty(value: &impl Measured) -> Result<(), Violation> {
    if value.size() > 0 { Ok(()) } else { Err(Violation::built_in("not_empty", "must not be empty")) }
}

#[inline]
pub fn len<T: Measured>(value: &T, lengths: impl Lengths) -> Result<(), Violation> {
    let (min, max) = lengths.limits();
    let size = value.size();
    if (size <= max && size.div_ceil(4) >= min) || (min..=max).contains(&value.count()) {
        return Ok(());
    }
    Err(wrong_length(min, max, T::UNIT))
}

#[inline]
pub fn len_bytes(value: &impl Bytes, lengths: impl Lengths) -> Result<(), Violation> {
    let (min, max) = lengths.limits();
    if (min..=max).contains(&value.size()) { Ok(()) } else { Err(wrong_length(min, max, Unit::Bytes)) }
}

#[cold]
fn wrong_length(min: usize, max: usize, unit: Unit) -> Violation {
    let wording: fn(_) -> _ = match unit {
        Unit::Characters => |limits| length_in_words(limits, "characters"),
        Unit::Bytes => |limits| length_in_words(limits, "bytes"),
        Unit::Items => |limits| length_in_words(limits, "items"),
    };
    Violation::unworded("len", wording, [min, max])
}

fn length_in_words([min, max]: [usize; 2], unit: &str) -> Words {
    let (amount, last) = match (min, max) {
        (min, usize::MAX) => (format!("at least {min}"), min),
        (min, max) if min == max => (format!("exactly {min}"), min),
        (0, max) => (format!("at most {max}"), max),
        (min, max) => (format!("{min} to {max}"), max),
    };
    let noun = if last == 1 { unit.trim_end_matches('s') } else { unit };
    let params = [
        (min > 0).then(|| ("min", min.into())),
        (max < usize::MAX).then(|| ("max", max.into())),
        Some(("unit", unit.into())),
    ];
    Words {
        message: format!("must have {amount} {noun}").into(),
        params: params.into_iter().flatten().collect(),
    }
}

#[inline]
pub fn range<T: PartialOrd + Debug>(value: &T, bounds: impl RangeBounds<T>) -> Result<(), Violation> {
    if bounds.contains(value) {
        return Ok(());
    }
    Err(out_of_range(bounds.start_bound().map(Param::from_debug), bounds.end_bound().map(Param::from_debug)))
}

#[cold]
pub(crate) fn out_of_range(start: Bound<Param>, end: Bound<Param>) -> Violation {
    let side = |bound, included, excluded| match bound {
        Bound::Included(limit) => Some((included, limit)),
        Bound::Excluded(limit) => Some((excluded, limit)),
        Bound::Unbounded => None,
    };
    let start = side(start, ("min", "at least"), ("exclusive_min", "greater than"));
    let end = side(end, ("max", "at most"), ("exclusive_max", "less than"));
    let sides: Vec<_> = start.into_iter().chain(end).collect();
    let phrase = match sides.as_slice() {
        [(("min", _), min), (("max", _), max)] => format!("between {min} and {max}"),
        _ => sides
            .iter()
            .map(|((_, words), limit)| format!("{words} {limit}"))
            .collect::<Vec<_>>()
            .join(" and "),
    };
    let violation = Violation::built_in("range", format!("must be {phrase}"));
    sides.into_iter().fold(violation, |violation, ((name, _), limit)| violation.with_param(name, limit))
}

#[inline]
pub fn one_of<T: PartialEq + Debug>(value: &T, choices: &[T]) -> Result<(), Violation> {
    if choices.contains(value) {
        return Ok(());
    }
    Err(not_a_choice(choices.iter().map(Param::from_debug).collect()))
}

#[inline]
pub fn one_of_text(value: &impl Text, choices: &[impl AsRef<str>]) -> Result<(), Violation> {
    let text = value.text();
    if choices.iter().any(|choice| choice.as_ref() == text) { Ok(()) } else { Err(not_a_name(text, choices)) }
}

#[cold]
pub(crate) fn not_a_name(input: &str, names: &[impl AsRef<str>]) -> Violation {
    not_a_choice(names.iter().map(|name| name.as_ref().into()).collect()).with_input(input)
}

#[cold]
fn not_a_choice(choices: Vec<Param>) -> Violation {
    let shown = Param::List(choices.iter().take(CHOICES_SHOWN).cloned().collect());
    let message = match choices.len().saturating_sub(CHOICES_SHOWN) {
        0 => format!("must be one of {shown}"),
        rest => format!("must be one of {shown} and {rest} more"),
    };
    Violation::built_in("one_of", message).with_param("allowed", choices)
}
