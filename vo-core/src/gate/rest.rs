//! One normaliser can give another more to do. They run until nothing changes, as each load runs them again.

use crate::detect::offer::Offer;

const MAX_ROUNDS: usize = 64;

/// Copies and compares a `T`, where the bounds in scope allow it.
pub struct Comparer<T> {
    clone: fn(&T) -> T,
    eq: fn(&T, &T) -> bool,
}

impl<T: Clone + PartialEq> Offer<T> for Comparer<T> {
    #[inline]
    fn offer() -> Self {
        Self { clone: T::clone, eq: T::eq }
    }
}

/// The value after its normalisers, and whether they came to rest.
#[inline]
pub fn until_rest<T>(mut value: T, comparer: Option<Comparer<T>>, normalize: impl Fn(T) -> T) -> (T, bool) {
    let Some(Comparer { clone, eq }) = comparer else {
        return ((0..MAX_ROUNDS).fold(value, |value, _| normalize(value)), true);
    };
    for _ in 0..MAX_ROUNDS {
        let before = clone(&value);
        value = normalize(value);
        if eq(&before, &value) {
            return (value, true);
        }
    }
    (value, false)
}
