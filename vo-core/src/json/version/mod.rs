//! Versioned documents.
#![allow(missing_docs)]

mod form;
mod read;
mod replay;

pub use form::{Shape, Upgrade, Versioned, serialize};
pub use read::deserialize;

pub use crate::wire::keys::KeyLister;
pub use crate::wire::watch::{MARK, WRAPPED};
