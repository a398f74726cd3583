//! The ways to store a value, one entry each. Each is a type that implements `Mapping`.

pub mod column;
pub mod composite;
pub mod document;
pub mod separate;
