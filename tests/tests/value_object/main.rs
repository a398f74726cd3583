//! `#[value_object]`, with no database.

mod constants;
mod diagnosis;
mod each;
mod enums;
mod equality;
mod errors;
mod formats;
mod forms;
mod hygiene;
mod marks;
mod normalizers;
mod properties;
mod query_strings;
mod requests;
mod rules;
mod secrets;
mod serde_attributes;
mod shapes;
mod text;
mod versions;
