//! Records: structs whose fields are stored by any mix of the strategies.

mod by_name;
mod columns;
pub mod fetch;
pub mod find;
mod generated;
mod key;
mod keyed;
pub mod lists;
mod map;
mod row;
pub mod save;
mod select;
pub mod update;
pub mod upsert;
pub mod writable;
pub mod write;

pub use by_name::by_name;
pub use key::{GeneratedKey, KeyPart, KeyParts, KeyPartsOn, NoKey, saved};
pub use map::{KeyInFields, RecordMap, RecordMapOn, describe, plan};
pub use row::Row;
pub use select::{Loaded, Selection, with_joins};
