//! What the test suites share.

pub mod database;
#[cfg(doctest)]
mod manual;
pub mod random;
pub mod secrets;

use std::fmt::Debug;

/// The path and code of each violation, as `path:code`.
///
/// # Panics
///
/// If the value was accepted.
#[track_caller]
pub fn refusal<T: Debug>(result: Result<T, vo_core::Error>) -> Vec<String> {
    let error = result.expect_err("the value should be refused");
    error.violations().iter().map(|violation| format!("{}:{}", violation.path(), violation.code())).collect()
}
