//! What a macro cannot see, found out where its code is compiled: this crate's features, and a type's traits.
#![allow(missing_docs)]

pub mod features;
pub mod offer;
