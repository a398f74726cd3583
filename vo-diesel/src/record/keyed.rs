//! The two `INSERT`s that a record runs again and again: one row, and a full batch.
//!
//! If they write the usual columns, the type fixes their SQL. Diesel then finds the prepared statement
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
        let (usual, mut is_usual, mut bytes) = (&plan::<R, DB>().usually_written, true, 0);
        for row in rows {
            let mut usual = usual.iter();
            let mut note = |bind: &dyn Bind<DB>| {
                is_usual &= usual.next() == Some(&bind.is_inserted());
                bytes += if is_usual { weight(bind) } else { 0 };
                Ok(())
            };
            R::Members::visit(row, &mut note).ok()?;
        }
        (is_usual && usual.contains(&true) && !is_heavy::<DB>(bytes)).then_some(Self(rows))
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
                if !bind.is_inserted() {
                    return Ok(());
                }
                out.push_sql(std::mem::replace(&mut separator, ", "));
                bind.push(out.reborrow())
            })?;
            separator = "), (";
        }
        out.push_sql(")");
        Ok(())
    }
}
