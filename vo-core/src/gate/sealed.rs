//! A value object's only field, which nothing but its rules can build.

use std::any::type_name;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use crate::Error;
use crate::detect::offer::Offer;

/// A value object's rules.
pub trait Gate: Sized {
    type Unchecked;
    /// What [`Sealed::vouched`] asks for: `()` if there are no rules, a type that only the generated
    /// `new_const` can make if that checks them, and otherwise [`NoKey`].
    ///
    /// A plainer name could make a `V::Key` in the user's generic code ambiguous.
    type __Key;
    const NAME: &'static str;
    /// Whether the value as a whole is `sensitive`.
    const SENSITIVE: bool = false;
    /// Whether `check` may return other parts than it was given.
    const NORMALIZES: bool = false;

    /// Whether it or anything in it is `sensitive`. `visited` names the types that have been asked.
    fn holds_secret(_visited: &mut Vec<&'static str>) -> bool {
        Self::SENSITIVE
    }

    #[inline]
    fn check(parts: Self::Unchecked) -> Result<Self::Unchecked, Error> {
        Ok(parts)
    }
}

/// The [`Gate::__Key`] that nobody has.
pub enum NoKey {}

/// [`Gate::holds_secret`], for a type that may be no value object.
pub struct SecretFinder(fn(&mut Vec<&'static str>) -> bool);

impl<V: Gate> Offer<V> for SecretFinder {
    fn offer() -> Self {
        Self(|visited| {
            let is_new = !visited.contains(&type_name::<V>());
            visited.push(type_name::<V>());
            is_new && V::holds_secret(visited)
        })
    }
}

pub fn any_secret(finders: &[Option<SecretFinder>], visited: &mut Vec<&'static str>) -> bool {
    finders.iter().flatten().any(|finder| finder.0(visited))
}

/// The only field of a value object `V`.
///
/// Its own field is private to this module, so not even the module that declares `V` can build or
/// change one. It must never gain `Default`, `DerefMut`, `From` or `Deserialize`: a derive on `V`
/// would use them to go round the rules.
#[repr(transparent)]
pub struct Sealed<V, P>(P, PhantomData<fn() -> V>);

impl<V: Gate<Unchecked = P>, P> Sealed<V, P> {
    #[inline]
    pub fn check(parts: P) -> Result<Self, Error> {
        V::check(parts).map(|parts| Self(parts, PhantomData))
    }

    /// For constants, which cannot call `check`.
    #[inline]
    pub const fn vouched(parts: P, _: &V::__Key) -> Self {
        Self(parts, PhantomData)
    }

    /// For `new`, which exists only where there is no rule to break.
    #[inline]
    #[track_caller]
    pub fn infallible(parts: P) -> Self {
        Self::check(parts).unwrap_or_else(|error| unreachable!("a rule ran where none is declared: {error}"))
    }
}

impl<V, P> Sealed<V, P> {
    // Not methods, which would hide the parts' own behind `Deref`.
    #[inline]
    pub const fn get(sealed: &Self) -> &P {
        &sealed.0
    }

    #[inline]
    pub fn open(sealed: Self) -> P {
        sealed.0
    }
}

impl<V, P> Deref for Sealed<V, P> {
    type Target = P;

    #[inline]
    fn deref(&self) -> &P {
        &self.0
    }
}

impl<V, P: Clone> Clone for Sealed<V, P> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<V, P: Copy> Copy for Sealed<V, P> {}

impl<V, P: fmt::Display> fmt::Display for Sealed<V, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// `Default` cannot return an error, and a default that breaks the rules is a bug in the program.
#[track_caller]
pub fn checked_default<V>(checked: Result<V, Error>) -> V {
    checked.unwrap_or_else(|error| panic!("the declared default breaks the type's own rules: {error}"))
}

/// Stands for a sensitive value in `Debug` output.
pub struct Redacted;

impl fmt::Debug for Redacted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<redacted>")
    }
}
