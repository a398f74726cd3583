//! What generated code and `vo-diesel` call. Not public API: it changes in any release.
#![allow(missing_docs)]

pub mod describe;
mod features;
mod floats;
#[cfg(feature = "serde")]
pub(crate) mod format;
pub mod frozen;
mod gate;
#[cfg(feature = "async-graphql")]
pub mod graphql;
#[cfg(any(feature = "schemars", feature = "async-graphql"))]
pub mod label;
mod names;
pub mod normalize;
#[cfg(feature = "serde")]
mod nulls;
pub mod offer;
mod parse;
#[cfg(feature = "regex")]
mod pattern;
mod report;
pub mod rest;
#[cfg(feature = "schemars")]
pub mod schema;
pub mod validate;
#[cfg(feature = "serde")]
pub(crate) mod watch;
#[cfg(feature = "serde")]
pub mod wire;

pub use crate::__vo_description_of as description_of;
pub use features::*;
pub use floats::Floats;
pub use gate::{Gate, Redacted, Sealed, SecretFinder, any_secret, checked_default};
pub use names::{Names, from_name};
#[cfg(feature = "serde")]
pub use nulls::FalseNulls;
pub use parse::parse;
#[cfg(feature = "regex")]
pub use pattern::Pattern;
pub use report::{Report, no_secret};
#[cfg(feature = "serde")]
pub use serde;

#[cfg(feature = "json")]
pub use crate::json::diagnosis::{Survey, survey};

#[cfg(feature = "json")]
pub mod version {
    pub use crate::json::version::*;
}

#[cfg(feature = "diesel")]
pub mod sql {
    pub use crate::sql::*;
}

/// Gives a closure written in an attribute the type of its argument.
#[inline(always)]
pub fn call<T, R>(value: T, function: impl FnOnce(T) -> R) -> R {
    function(value)
}

/// Fails to compile for a field that would make the value object's `Eq` a lie.
#[inline(always)]
pub fn assert_eq<T: Eq + ?Sized>() {}

/// Fails to compile for a field that would make the value object's `Ord` a lie.
#[inline(always)]
pub fn assert_ord<T: Ord + ?Sized>() {}
