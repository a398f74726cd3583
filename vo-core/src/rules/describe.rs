//! A value object's rules as data, from which schemas are made.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::{Bound, RangeBounds};

use super::text::TextRule;
use super::validate::{Lengths, Measured, Unit};
use crate::Param;

#[derive(Debug, Clone, PartialEq)]
pub enum Rule {
    NotEmpty(Unit),
    /// Both limits are included; `usize::MAX` stands for no upper one.
    Len {
        min: usize,
        max: usize,
        unit: Unit,
    },
    Range {
        start: Bound<Param>,
        end: Bound<Param>,
    },
    Regex(&'static str),
    Text(TextRule),
    OneOf(Vec<Param>),
    /// The validators of a collection's items.
    Each(Vec<Rule>),
    /// The names of a unit enum. A `#[non_exhaustive]` one is `open`: its list will grow.
    Names {
        names: &'static [&'static str],
        open: bool,
    },
    /// A normaliser, by name.
    Normalize(&'static str),
    /// A validator written by the user, by name.
    Custom(&'static str),
}

#[derive(Debug, Clone, Default)]
pub struct Description {
    /// The rules that span a struct's fields, or a unit enum's names.
    pub rules: Vec<Rule>,
    /// A newtype has one field, with an empty name.
    pub fields: Vec<FieldDescription>,
    /// Whether the type is `without(Sql)`: then its rules say nothing of what its column holds.
    pub has_own_sql: bool,
}

#[derive(Debug, Clone)]
pub struct FieldDescription {
    pub name: &'static str,
    /// The name of the field's type, without its `Option`.
    pub type_name: &'static str,
    pub rules: Vec<Rule>,
    /// Set if the field, or the inside of its `Option`, is a value object too.
    pub nested: Nested,
}

pub type Nested = Option<fn() -> Description>;

pub trait Describe {
    fn describe() -> Description;
}

/// `(&Probe::<T>::NEW).description()` finds `T`'s description if it has one: method lookup prefers
/// [`IsDescribed`], which needs no further borrow.
pub struct Probe<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Probe<T> {
    pub const NEW: Self = Self(PhantomData);
}

pub trait IsDescribed {
    fn description(&self) -> Nested;
}

impl<T: Describe> IsDescribed for Probe<T> {
    fn description(&self) -> Nested {
        Some(T::describe)
    }
}

pub trait IsPlain {
    fn description(&self) -> Nested {
        None
    }
}

impl<T: ?Sized> IsPlain for &Probe<T> {}

/// The [`Nested`] description of any type.
#[doc(hidden)]
#[macro_export]
macro_rules! __vo_description_of {
    ($ty:ty) => {{
        #[allow(unused_imports)]
        use $crate::__private::describe::{IsDescribed as _, IsPlain as _};
        (&$crate::__private::describe::Probe::<$ty>::NEW).description()
    }};
}

pub fn not_empty<T: Measured>() -> Rule {
    Rule::NotEmpty(T::UNIT)
}

pub fn len<T: Measured>(lengths: impl Lengths) -> Rule {
    let (min, max) = lengths.limits();
    Rule::Len { min, max, unit: T::UNIT }
}

pub fn len_bytes(lengths: impl Lengths) -> Rule {
    let (min, max) = lengths.limits();
    Rule::Len { min, max, unit: Unit::Bytes }
}

pub fn range<T: Debug>(bounds: impl RangeBounds<T>) -> Rule {
    Rule::Range {
        start: bounds.start_bound().map(Param::from_debug),
        end: bounds.end_bound().map(Param::from_debug),
    }
}

pub fn one_of<T: Debug>(choices: &[T]) -> Rule {
    let choices: Vec<_> = choices.iter().map(Param::from_debug).collect();
    // Only a number prints as it is stored.
    let is_number = |choice: &Param| matches!(choice, Param::Integer(_) | Param::Float(_));
    if choices.iter().all(is_number) { Rule::OneOf(choices) } else { Rule::Custom("one_of") }
}

pub fn one_of_text(choices: &[impl AsRef<str>]) -> Rule {
    Rule::OneOf(choices.iter().map(|choice| choice.as_ref().into()).collect())
}
