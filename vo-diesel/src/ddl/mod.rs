//! The SQL that creates a table, or adds constraints to one, from a layout.

mod checks;
mod foreign_key;
pub mod index;
mod link;
pub mod literal;
mod optional;
mod table;
mod text;
pub mod types;
mod variants;

use std::fmt;

pub use foreign_key::ForeignKey;
pub use link::Link;
pub use table::{NamedCheck, Table};

/// How the name of each `CHECK` of one column ends.
pub const PURPOSES: &[&str] = &[
    "required",
    "type",
    "precision",
    "variant",
    "not_empty",
    "len",
    "range",
    "one_of",
    "ascii",
    "alphanumeric",
    "no_control",
    "starts_with",
    "ends_with",
    "contains",
];

/// Why a table cannot be expressed in a dialect. The message names the column and the fix.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SchemaError(String);

impl fmt::Display for SchemaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for SchemaError {}
