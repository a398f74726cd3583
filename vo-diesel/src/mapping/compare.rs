//! What a mapping tells the queries: how it is compared, and whether it can be set.

use diesel::QueryResult;
use diesel::query_builder::AstPass;

use super::{Mapping, MappingOn};
use crate::backend::Backend;

/// A mapping that whole values can be filtered by.
#[diagnostic::on_unimplemented(message = "this field cannot be compared, as Diesel cannot write its type")]
pub trait Comparable: Mapping {
    /// The columns that tell one value from another, which may be in another table.
    type Compared: Mapping<Value = Self::Value>;
}

pub trait ComparableOn<DB: Backend>: MappingOn<DB> + Comparable<Compared: MappingOn<DB>> {
    /// Makes a condition on the compared columns one on the owner's row, whose table may have an `alias`.
    #[inline]
    fn surround<'b>(
        alias: Option<&str>,
        out: AstPass<'_, 'b, DB>,
        condition: impl FnOnce(Option<&str>, AstPass<'_, 'b, DB>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        condition(alias, out)
    }
}

/// A mapping whose parameters need no prerequisite.
#[diagnostic::on_unimplemented(
    message = "this field cannot be set like this",
    note = "for a value in a separate table, use `set_interned(conn, value)`; a key, a version or a read-only field cannot be set through its field"
)]
pub trait InPlace: Mapping {}

/// A mapping whose columns a changeset may write.
#[diagnostic::on_unimplemented(message = "a read-only field cannot be set")]
pub trait Nullifiable: Mapping {}
