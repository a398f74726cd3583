//! Whole values, and paths into documents, in Diesel's queries.

mod between_fields;
mod field;
mod filter;
mod json_path;
mod list;
mod money_sql;
mod operand;
mod order;
mod select;
mod sum;
mod variant;

pub use field::Field;
pub use json_path::{AtPath, JsonExpressionMethods};
pub use list::{ListField, ListSql};
pub use operand::Operand;
pub use select::{FieldSql, read_field};
