//! Whole values, and paths into documents, in Diesel's queries.

mod field;
mod filter;
mod json_path;

pub use field::{Field, Operand};
pub use json_path::JsonExpressionMethods;
