//! The one way from unchecked parts to a value, and what it reports.
#![allow(missing_docs)]

mod field;
pub mod frozen;
mod names;
mod parse;
mod report;
pub mod rest;
mod sealed;
mod wiring;

pub use field::Field;
pub use names::{Names, from_name};
pub use parse::parse;
pub use report::{Report, coded, no_secret};
pub use sealed::{Gate, NoKey, Redacted, Sealed, SecretFinder, any_secret, checked_default};
pub use wiring::{assert_eq, assert_ord, call};
