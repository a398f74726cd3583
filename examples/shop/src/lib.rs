//! The Shop's storage and service layer.

pub mod database;
mod error;
#[cfg(feature = "market")]
pub mod market;
pub mod records;
pub mod schema;
pub mod service;

pub use error::Error;
