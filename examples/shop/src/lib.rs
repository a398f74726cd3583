//! The Shop's storage and service layer.

pub mod database;
mod error;
pub mod records;
pub mod schema;
pub mod service;

pub use error::Error;
