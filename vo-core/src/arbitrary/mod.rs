//! Valid values for property tests.
//!
//! Generated code proposes parts from the declared rules, and the gate has the last word. Where the bytes
//! have run out, each proposal is the plainest that its rules allow.

mod lengths;
mod ranges;
mod ready;

use std::cell::Cell;

pub use arbitrary::{Arbitrary, Result, Unstructured};
pub use lengths::{Collection, collection, text};
pub use ranges::{Between, between, limits};

use crate::ValueObject;

const MAX_ATTEMPTS: usize = 100;
/// Keeps a type that holds itself from overflowing the stack.
const MAX_DEPTH: usize = 64;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// One more value in the making, until it is dropped.
struct Level;

impl Level {
    fn enter() -> Result<Self> {
        let level = Self;
        if DEPTH.replace(DEPTH.get() + 1) < MAX_DEPTH {
            Ok(level)
        } else {
            Err(arbitrary::Error::NotEnoughData)
        }
    }
}

impl Drop for Level {
    fn drop(&mut self) {
        DEPTH.set(DEPTH.get() - 1);
    }
}

/// The first proposal that passes the gate.
pub fn valid<'a, V: ValueObject>(
    bytes: &mut Unstructured<'a>,
    mut propose: impl FnMut(&mut Unstructured<'a>) -> Result<V::Parts>,
) -> Result<V> {
    let _level = Level::enter()?;
    for _ in 0..MAX_ATTEMPTS {
        let was_empty = bytes.is_empty();
        match V::from_parts(propose(bytes)?) {
            Ok(value) => return Ok(value),
            Err(_) if was_empty => return Err(arbitrary::Error::NotEnoughData),
            Err(_) => {}
        }
    }
    Err(arbitrary::Error::IncorrectFormat)
}

#[diagnostic::on_unimplemented(
    message = "there is no way to make an arbitrary `{Self}`",
    label = "needs `Arbitrary`",
    note = "give a value object the option `arbitrary`, or this field `#[value(arbitrary = your_function)]`"
)]
pub trait Any<'a>: Sized {
    fn any(bytes: &mut Unstructured<'a>) -> Result<Self>;
}

#[diagnostic::do_not_recommend]
impl<'a, T: Arbitrary<'a>> Any<'a> for T {
    fn any(bytes: &mut Unstructured<'a>) -> Result<Self> {
        T::arbitrary(bytes)
    }
}

/// Gives a closure written in an attribute the type of its argument.
pub fn hook<'a, T>(
    bytes: &mut Unstructured<'a>,
    make: impl FnOnce(&mut Unstructured<'a>) -> Result<T>,
) -> Result<T> {
    make(bytes)
}

pub fn option<'a, T>(
    bytes: &mut Unstructured<'a>,
    make: impl FnOnce(&mut Unstructured<'a>) -> Result<T>,
) -> Result<Option<T>> {
    bytes.arbitrary::<bool>()?.then(|| make(bytes)).transpose()
}

pub fn choice<T: Clone>(bytes: &mut Unstructured<'_>, choices: &[T]) -> Result<T> {
    bytes.choose(choices).cloned()
}

pub fn text_choice<T: From<String>>(bytes: &mut Unstructured<'_>, choices: &[impl AsRef<str>]) -> Result<T> {
    Ok(bytes.choose(choices)?.as_ref().to_owned().into())
}
