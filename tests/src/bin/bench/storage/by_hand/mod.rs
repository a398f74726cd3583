//! The peers: the same tables and the same constructors, with nothing of `vo-diesel`.

pub mod accounts;
pub mod json;
pub mod locations;
pub mod shops;

/// Rows in one `INSERT`.
pub const CHUNK: usize = 1000;
/// Rows in an `INSERT` from an array, the one kind of batch whose statement Diesel caches. Its
/// rows must own their values.
pub const ARRAY: usize = 100;
