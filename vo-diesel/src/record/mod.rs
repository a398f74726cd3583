//! Records: structs whose fields are stored by any mix of the four strategies.

mod api;
mod keyed;
mod map;
mod row;
mod select;
mod update;
mod write;

pub use api::{Record, RecordOn};
pub use map::{GeneratedKey, HasKey, KeyColumn, RecordMap, plan};
pub use row::Row;
pub use select::{Loaded, Selection};
pub use write::{params, wanted};
