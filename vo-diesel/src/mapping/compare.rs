//! What a mapping tells the queries: how it is compared, and whether it can be set.

use diesel::QueryResult;
use diesel::query_builder::AstPass;

use super::{Mapping, MappingOn};
use crate::backend::Backend;

/// A mapping that whole values can be filtered by.
pub trait Comparable: Mapping {
    /// The columns that tell one value from another, which may be in another table.
    type Compared: Mapping<Value = Self::Value>;
}

pub trait ComparableOn<DB: Backend>: MappingOn<DB> + Comparable<Compared: MappingOn<DB>> {
    /// Makes a condition on the compared columns one on the owner's row.
    #[inline]
    fn surround<'b>(
        out: AstPass<'_, 'b, DB>,
        condition: impl FnOnce(AstPass<'_, 'b, DB>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        condition(out)
    }
}

/// A mapping whose parameters need no prerequisite.
#[diagnostic::on_unimplemented(
    message = "this field cannot be set without a connection",
    note = "for a value in a separate table, use `set_interned(conn, value)`; a key cannot be set through its field"
)]
pub trait InPlace: Mapping {}
