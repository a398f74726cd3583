//! The `INSERT`s that a record runs again and again.
//!
//! If they write the usual columns, the type fixes their SQL. Diesel then finds the prepared statement
//! without building and hashing its text.

use diesel::QueryResult;
use diesel::query_builder::{AstPass, QueryFragment, QueryId};

use super::row::Params;
use super::{RecordMap, RecordMapOn, plan};
use crate::backend::Backend;
use crate::mapping::{Bind, MembersOn, UsualInsert, inlined, is_heavy, rows_per_insert, weight};

// An enum cannot be a type's parameter.
pub const ONE: u8 = 0;
pub const FULL_BATCH: u8 = 1;
/// One row, which gives its generated key back.
pub const WITHOUT_KEY: u8 = 2;

pub struct KeyedInsert<'b, 'r, R: RecordMap, const KIND: u8>(&'b [Params<'r, R>]);

impl<'b, 'r, R: RecordMap, const KIND: u8> KeyedInsert<'b, 'r, R, KIND> {
    #[inline]
    fn sql<DB: Backend>() -> &'static UsualInsert {
        let plan = plan::<R, DB>();
        if KIND == WITHOUT_KEY { plan.insert_without(R::GENERATED) } else { &plan.usual_insert }
    }

    /// `None` if these rows need other SQL, or a look at their size.
    #[inline]
    pub fn new<DB: Backend>(rows: &'b [Params<'r, R>]) -> Option<Self>
    where
        R: RecordMapOn<DB>,
    {
        if rows.len() != if KIND == FULL_BATCH { rows_per_insert::<DB>(plan::<R, DB>()) } else { 1 } {
            return None;
        }
        let (sql, mut is_usual, mut bytes) = (Self::sql::<DB>(), true, 0);
        for row in rows {
            let mut is_written = sql.is_written.iter();
            let note = inlined!(|bind: &dyn Bind<DB>| {
                is_usual &= is_written.next() == Some(&bind.is_inserted());
                bytes += weight(bind);
                Ok(())
            });
            R::Members::visit(row, note).ok()?;
        }
        (is_usual && sql.is_written.contains(&true) && !is_heavy::<DB>(bytes)).then_some(Self(rows))
    }
}

impl<R: RecordMap, const KIND: u8> QueryId for KeyedInsert<'_, '_, R, KIND> {
    type QueryId = KeyedInsert<'static, 'static, R, KIND>;
}

impl<R: RecordMapOn<DB>, DB: Backend, const KIND: u8> QueryFragment<DB> for KeyedInsert<'_, '_, R, KIND> {
    #[inline]
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        let sql = Self::sql::<DB>();
        let mut separator = sql.head.as_str();
        for row in self.0 {
            let push = inlined!(|bind: &'b dyn Bind<DB>| {
                if sql.skips_some && !bind.is_inserted() {
                    return Ok(());
                }
                out.push_sql(std::mem::replace(&mut separator, ", "));
                bind.push(&mut out)
            });
            R::Members::visit(row, push)?;
            separator = "), (";
        }
        out.push_sql(&sql.tail);
        Ok(())
    }
}
