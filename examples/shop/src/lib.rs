//! The Shop's storage and service layer. It serves the Shop's two programs, and is not public API.
#![doc(hidden)]

mod contents;
pub mod database;
mod error;
#[cfg(feature = "market")]
pub mod market;
#[cfg(feature = "postgres")]
mod postgres;
pub mod records;
pub mod schema;
pub mod service;
mod store;

pub use error::Error;
pub use store::Store;
