//! Reads JSON input and reports everything that is wrong with it, as a web form needs.
//!
//! `serde_json` stops at the first fault. These functions go on, and give each violation its full
//! path, spelt with the keys of the input. The target may be any type that serde can read.
//!
//! ```
//! use vo_core::value_object;
//!
//! #[value_object]
//! struct Stay {
//!     #[value(validate(range(1..=8)))]
//!     guests: u8,
//! }
//!
//! #[value_object]
//! struct Booking {
//!     #[value(validate(not_empty))]
//!     name: String,
//!     stays: Vec<Stay>,
//! }
//!
//! let input = r#"{"name": "", "stays": [{"guests": 0}, {"guests": 2}, {}]}"#;
//! let error = vo_core::json::from_str::<Booking>(input).unwrap_err();
//! let found: Vec<_> = error.violations().iter().map(|v| (v.path(), v.code())).collect();
//! assert_eq!(
//!     found,
//!     [("name", "not_empty"), ("stays[0].guests", "range"), ("stays[2].guests", "required")]
//! );
//! ```
//!
//! # Limits
//!
//! - The search stops after 1,000 violations. Its work is in proportion to the input, times the depth
//!   to which versioned types nest.
//! - Inside a tuple, or a type that serde buffers (`flatten`, `tag`, `untagged`), only the first
//!   fault is found; in a buffered type its path ends at that type.
//! - A plain struct, unlike a value object, names one missing field at a time, and only once its
//!   other fields are valid.

pub(crate) mod diagnosis;
mod fault;
mod probe;
pub(crate) mod version;
mod wide;

use serde::de::DeserializeOwned;
/// The document that a type's `upgrade` steps take and return.
pub use serde_json::Value;

use crate::violation::excerpt;
use crate::{Error, Violation};

/// Reads `T` from JSON text.
///
/// # Errors
///
/// Every violation in the input, or one with the code `syntax` if it is not JSON.
pub fn from_str<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    serde_json::from_str(text).map_err(|cause| explain::<T>(text.as_bytes(), &cause))
}

/// Reads `T` from the bytes of JSON text.
///
/// # Errors
///
/// As [`from_str`].
pub fn from_slice<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Error> {
    serde_json::from_slice(bytes).map_err(|cause| explain::<T>(bytes, &cause))
}

/// Reads `T` from a parsed document.
///
/// # Errors
///
/// Every violation in the document.
pub fn from_value<T: DeserializeOwned>(document: &Value) -> Result<T, Error> {
    T::deserialize(document).or_else(|_| diagnosis::of_json(document))
}

#[cold]
fn explain<T: DeserializeOwned>(bytes: &[u8], cause: &serde_json::Error) -> Error {
    let syntax = |cause: &serde_json::Error| {
        Violation::new("syntax", format!("is not valid JSON: {}", excerpt(&cause.to_string(), 100))).into()
    };
    let exact = |rounded| wide::quoted(bytes).map_or(Ok(rounded), |quoted| serde_json::from_slice(&quoted));
    match serde_json::from_slice(bytes).and_then(exact).map(|document| diagnosis::of_json::<T>(&document)) {
        Ok(Err(error)) => error,
        // The fault, such as a repeated key, does not survive parsing into a `Value`.
        Ok(Ok(_)) => syntax(cause),
        Err(cause) => syntax(&cause),
    }
}
