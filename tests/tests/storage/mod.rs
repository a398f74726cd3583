//! One behaviour suite for every backend. The crate that includes it supplies `Conn`, `DIALECT`,
//! `TABLES`, `CONFLICT_ON_SHOP_ID` and `schema`.

mod audit;
mod column;
mod composite;
mod conversions;
mod ddl;
mod ddl_types;
mod decimals;
mod explain;
mod fields;
mod foreign_tables;
mod golden;
mod grants;
mod json;
mod json_filters;
mod json_writes;
mod large;
pub mod life;
mod list_items;
mod list_rows;
pub mod lists;
mod live_schema;
mod managed;
pub mod model;
pub mod money;
mod queries;
mod races;
mod records;
mod round_trip;
mod separate;
mod sources;
mod sums;
mod support;
mod variants;

pub use support::*;
