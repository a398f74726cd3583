//! The public traits, which only hand on to the floors below, and what the derives assert.

pub mod checks;
mod fetch;
mod record;
mod value_list;
mod value_table;

pub use fetch::Fetch;
pub use record::{HasKey, Record, RecordOn};
pub use value_list::ValueList;
pub use value_table::{ValueTable, ValueTableOn};
