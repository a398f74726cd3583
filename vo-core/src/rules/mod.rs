//! The built-in rules, and all rules as data.
#![allow(missing_docs)]

pub mod describe;
pub mod each;
pub mod floats;
pub mod normalize;
#[cfg(feature = "regex")]
pub mod pattern;
pub mod text;
pub mod validate;
