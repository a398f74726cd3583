//! `#[value_object]`, with no database.

mod enums;
mod errors;
mod forms;
mod hygiene;
mod properties;
mod rules;
mod serde_attributes;
mod shapes;
mod versions;
