//! Immutable, validated value objects.
//!
//! [`#[value_object]`](value_object) turns a struct or an enum into a type whose every value has
//! passed its rules. Constructors, serde and database loads all go through the same gate, and a
//! refusal is an [`Error`] that lists every [`Violation`].
//!
//! ```
//! use vo_core::value_object;
//!
//! #[value_object(normalize(trim, lowercase), validate(len(3..=20)))]
//! pub struct Username(String);
//!
//! assert_eq!(Username::try_new("  Ada ")?.as_str(), "ada");
//!
//! let error = Username::try_new("x").unwrap_err();
//! assert_eq!(error.violations()[0].code(), "len");
//! # Ok::<(), vo_core::Error>(())
//! ```
//!
//! # Features
//!
//! | feature | default | adds |
//! |---|---|---|
//! | `serde` | yes | `Serialize` and `Deserialize` for value objects, `Serialize` for [`Error`] |
//! | `json` | yes | the `json` and `form` modules, and versioned documents |
//! | `email`, `money`, `location`, `open-hours` | yes | those ready [`types`] |
//! | `phone` | no | `types::Phone` |
//! | `schedule` | no | `types::Schedule` |
//! | `rust_decimal` | no | `Money` to and from that crate's `Decimal` |
//! | `arbitrary` | no | valid values for property tests |
//! | `regex` | no | the `regex` rule |
//! | `schemars`, `async-graphql` | no | those libraries' traits for every value object |
//!
//! The other features are for `vo-diesel` to turn on.

// Lets the ready types use the macro as any other crate does.
extern crate self as vo_core;

#[cfg(feature = "arbitrary")]
#[allow(missing_docs)]
mod arbitrary;
mod detect;
mod error;
#[cfg(feature = "json")]
pub mod form;
mod gate;
#[cfg(feature = "async-graphql")]
#[allow(missing_docs)]
mod graphql;
#[cfg(feature = "json")]
pub mod json;
#[cfg(any(feature = "schemars", feature = "async-graphql"))]
#[allow(missing_docs)]
mod label;
mod param;
mod rules;
#[cfg(feature = "schemars")]
#[allow(missing_docs)]
mod schema;
#[cfg(feature = "diesel")]
mod sql;
pub mod types;
mod value_object;
mod violation;
#[cfg(feature = "serde")]
mod wire;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use error::Error;
pub use param::Param;
pub use value_object::ValueObject;
pub use violation::Violation;
#[doc = include_str!("value_object.md")]
pub use vo_derive::value_object;
