//! Serde, in any format.
#![allow(missing_docs)]

pub(crate) mod format;
#[cfg(feature = "json")]
pub(crate) mod keys;
mod nulls;
mod passage;
pub(crate) mod session;
pub(crate) mod watch;

pub use nulls::FalseNulls;
pub use passage::*;
pub use session::WireField;
#[cfg(feature = "json")]
pub(crate) use session::raise;
