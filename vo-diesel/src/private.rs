//! What generated code calls. Not public API: it changes in any release.

pub use diesel;
pub use diesel::internal::alias_macro::AliasAliasAppearsInFromClauseSameTable as AliasCount;
pub use vo_core::__private as core;

pub use crate::api::checks::*;
pub use crate::mapping::{Declared, Mapping, MaxLength, Member, Members, Plans, Unlimited};
pub use crate::record::{GeneratedKey, HasKey, KeyColumn, Loaded, RecordMap, Selection};
pub use crate::strategy::column::Column;
pub use crate::strategy::composite::{Assemble, Composite};
pub use crate::strategy::document::Document;
pub use crate::strategy::separate::{
    DigestKey, IdOf, Join, JoinAnchor, NaturalKey, Reader, Reread, Separate, ValueTableMap, join,
};
