//! The ways to store a value, one entry each. Each is a type that implements `Mapping`.

pub mod column;
pub mod composite;
pub mod converted;
pub mod document;
pub mod list;
pub mod load_only;
pub mod managed;
pub mod money;
pub mod present;
pub mod separate;
pub mod variants;
