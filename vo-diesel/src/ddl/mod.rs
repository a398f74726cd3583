//! The SQL that creates a table, or adds constraints to one, from a layout.

mod checks;
mod foreign_key;
mod index;
mod literal;
mod optional;
mod owner;
mod table;
mod text;
mod types;
mod variants;

use std::fmt;

pub use table::Table;

/// Why a table cannot be expressed in a dialect. The message names the column and the fix.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SchemaError(String);

impl fmt::Display for SchemaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for SchemaError {}
