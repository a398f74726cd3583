//! The two `INSERT`s that a record runs again and again: one row, and a full batch.
//!
//! If no key is left out, the type fixes their SQL. Diesel then finds the prepared statement
//! without building and hashing its text.

use diesel::QueryResult;
use diesel::query_builder::{AstPass, QueryFragment, QueryId};

use super::row::Params;
use super::{RecordMap, RecordMapOn, plan};
use crate::backend::Backend;
use crate::mapping::{Bind, MembersOn, is_heavy, rows_per_insert, weight};

pub struct KeyedInsert<'b, 'r, R: RecordMap, const BATCH: bool>(&'b [Params<'r, R>]);

impl<'b, 'r, R: RecordMap, const BATCH: bool> KeyedInsert<'b, 'r, R, BATCH> {
    /// `None` if these rows need other SQL, or a look at their size.
    #[inline]
    pub fn new<DB: Backend>(rows: &'b [Params<'r, R>]) -> Option<Self>
    where
        R: RecordMapOn<DB>,
    {
        if rows.len() != if BATCH { rows_per_insert::<DB>(plan::<R, DB>()) } else { 1 } {
            return None;
        }
        let (mut lacks_key, mut bytes) = (false, 0);
        for row in rows {
            let mut note = |bind: &dyn Bind<DB>| {
                lacks_key |= bind.is_key() && bind.is_null();
                bytes += if lacks_key { 0 } else { weight(bind) };
                Ok(())
            };
            R::Members::visit(row, &mut note).ok()?;
        }
        (!lacks_key && !is_heavy::<DB>(bytes)).then_some(Self(rows))
    }
}

impl<R: RecordMap, const BATCH: bool> QueryId for KeyedInsert<'_, '_, R, BATCH> {
    type QueryId = KeyedInsert<'static, 'static, R, BATCH>;
}

impl<R: RecordMapOn<DB>, DB: Backend, const BATCH: bool> QueryFragment<DB> for KeyedInsert<'_, '_, R, BATCH> {
    #[inline]
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        let mut separator = plan::<R, DB>().insert_head.as_str();
        for row in self.0 {
            R::Members::visit(row, &mut |bind: &'b dyn Bind<DB>| {
                out.push_sql(std::mem::replace(&mut separator, ", "));
                bind.push(out.reborrow())
            })?;
            separator = "), (";
        }
        out.push_sql(")");
        Ok(())
    }
}
