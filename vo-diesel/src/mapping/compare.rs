//! What a mapping tells the queries: how it is compared, and whether it can be set.

use diesel::QueryResult;
use diesel::query_builder::AstPass;

use super::{Bind, Mapping, MappingOn, Role, inlined};
use crate::backend::{Backend, Slot};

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
        out: &mut AstPass<'_, 'b, DB>,
        condition: impl FnOnce(Option<&str>, &mut AstPass<'_, 'b, DB>) -> QueryResult<()>,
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

/// Whether each column equals its parameter or, unless that is a currency, has the `rank`.
#[inline]
pub fn compare<'b, M: MappingOn<DB>, DB: Backend>(
    value: &'b M::Params<'static>,
    rank: Option<&str>,
    alias: Option<&str>,
    out: &mut AstPass<'_, 'b, DB>,
) -> QueryResult<()> {
    let mut separator = "";
    M::visit(value, inlined!(|bind: &'b dyn Bind<DB>| compare_column(bind, rank, alias, &mut separator, out)))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn compare_column<'b, DB: Backend>(
    bind: &'b dyn Bind<DB>,
    rank: Option<&str>,
    alias: Option<&str>,
    separator: &mut &'static str,
    out: &mut AstPass<'_, 'b, DB>,
) -> QueryResult<()> {
    if bind.role() == Role::Omitted {
        return Ok(());
    }
    out.push_sql(std::mem::replace(separator, " AND "));
    if bind.role() == Role::OrNull {
        out.push_sql("coalesce(");
        bind.push_column(alias, out)?;
        out.push_sql(" = ");
        bind.push(out)?;
        out.push_sql(", 1 = 1)");
        return Ok(());
    }
    // `IS NOT DISTINCT FROM` would be shorter, but PostgreSQL uses no index for it.
    if bind.is_null() || bind.is_nullable() {
        bind.push_column(alias, out)?;
        if bind.is_null() {
            out.push_sql(" IS NULL");
            return Ok(());
        }
        out.push_sql(" IS NOT NULL AND ");
    }
    let Some(column) = bind.as_json() else {
        bind.push_column(alias, out)?;
        out.push_sql(rank.filter(|_| !bind.is_currency()).unwrap_or(bind.matches()));
        return bind.push(out);
    };
    DB::SYNTAX.json.equals.fill(|sql, slot| {
        out.push_sql(sql);
        match slot {
            Some(Slot::Column) => column.fill(|sql, slot| {
                out.push_sql(sql);
                slot.map_or(Ok(()), |_| bind.push_column(alias, out))
            }),
            Some(_) => bind.push(out),
            None => Ok(()),
        }
    })
}
