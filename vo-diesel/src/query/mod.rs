//! Whole values in Diesel's queries.

mod anchored;
mod field;
mod filter;

pub use anchored::Anchored;
pub use field::{Field, Operand};
pub use filter::{Comparable, ComparableOn};
