//! The public traits, which only hand on to the floors below, and what the derives assert.

pub mod checks;
mod record;
mod value_table;

pub use record::{Record, RecordOn};
pub use value_table::{ValueTable, ValueTableOn};
