//! `#[value_object]`, with no database.

mod diagnosis;
mod enums;
mod errors;
mod formats;
mod forms;
mod hygiene;
mod marks;
mod normalizers;
mod properties;
mod rules;
mod secrets;
mod serde_attributes;
mod shapes;
mod versions;
