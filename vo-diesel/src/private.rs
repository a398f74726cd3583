//! What generated code calls. Not public API: it changes in any release.

pub use diesel;
pub use diesel::internal::alias_macro::AliasAliasAppearsInFromClauseSameTable as AliasCount;
pub use vo_core::__private as core;
pub use vo_core::types::Currency;

pub use crate::api::checks::*;
pub use crate::backend::for_each_backend;
pub use crate::mapping::{
    ColumnLayout, Declared, Mapping, MappingOn, MaxLength, Member, Members, Plan, Plans, Unlimited,
};
pub use crate::query::{FieldSql, read_field};
pub use crate::record::lists::{AnyList, Listed, next_list};
pub use crate::record::{
    GeneratedKey, KeyInFields, KeyPart, KeyParts, Loaded, NoKey, RecordMap, RecordMapOn, Selection, by_name,
    plan, saved, with_joins,
};
pub use crate::strategy::column::Column;
pub use crate::strategy::composite::{Assemble, Composite};
pub use crate::strategy::converted::{
    Converted, DescribesStored, Numbered, Numbering, OrNull, TagNumbers, Via,
};
pub use crate::strategy::document::Document;
pub use crate::strategy::list::{ItemOf, KeyColumns, ValueListMap};
pub use crate::strategy::load_only::LoadOnly;
pub use crate::strategy::managed::{AsKey, Defaulted, Managed, ReadOnly, Versioned};
pub use crate::strategy::money::{Fixed, FixedCurrency, InColumn, MajorUnits, MinorUnits, Priced};
pub use crate::strategy::present::Present;
pub use crate::strategy::separate::{
    DigestKey, IdOf, Join, NaturalKey, Reader, Reread, Separate, ValueTableMap, join,
};
pub use crate::strategy::variants::{Case, Variants};
