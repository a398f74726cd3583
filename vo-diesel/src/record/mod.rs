//! Records: structs whose fields are stored by any mix of the strategies.

mod keyed;
mod map;
mod row;
mod select;
pub mod update;
pub mod write;

pub use map::{GeneratedKey, HasKey, KeyColumn, RecordMap, RecordMapOn, describe, plan};
pub use row::Row;
pub use select::{Loaded, Selection};
pub use write::{params, prerequisites};
