//! The cases that need a database, written once. The parent module is the backend.

mod by_hand;
mod explain;
pub mod find;
mod fixture;
pub mod insert;
pub mod intern;
pub mod lists;
pub mod load;
mod model;
pub mod money;
pub mod plain;
pub mod scale;
pub mod single;

use super::*;
