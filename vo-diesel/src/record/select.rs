//! Loading a record through Diesel's `Selectable` and `Queryable`.
#![allow(missing_docs)]

use std::marker::PhantomData;

use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::result::UnexpectedNullError;
use diesel::row::Row;
use diesel::{QueryResult, deserialize};

use super::{RecordMap, RecordMapOn, plan};
use crate::backend::Backend;
use crate::error::ValueError;
use crate::mapping::{Members, MembersOn, Reading, TypedSql, all_null};

/// The one-element tuple lets [`Loaded`] see the whole row, while Diesel still counts its columns.
pub type Selection<R> =
    TypedSql<<R as RecordMap>::Anchors, (<<R as RecordMap>::Members as Members>::Sql,), Columns<R>>;

pub struct Columns<R>(PhantomData<fn() -> R>);

impl<R> Clone for Columns<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Columns<R> {}

impl<R: 'static> QueryId for Columns<R> {
    type QueryId = Self;
}

impl<R: RecordMap, DB: Backend> QueryFragment<DB> for Columns<R> {
    #[inline]
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        let plan = plan::<R, DB>();
        out.push_sql(if out.should_skip_from() { &plan.returning } else { &plan.selection });
        Ok(())
    }
}

pub struct Loaded<R>(pub R);

impl<R: RecordMap> Loaded<R> {
    #[inline]
    pub fn selection() -> Selection<R> {
        Columns(PhantomData).into()
    }

    #[inline]
    pub(crate) fn read<'a, DB: Backend>(row: &impl Row<'a, DB>) -> deserialize::Result<Self>
    where
        R: RecordMapOn<DB>,
    {
        let mut reading = Reading::default();
        match R::Members::read(row, 0, &mut reading) {
            Some(fields) => Ok(Self(R::assemble(fields))),
            // Diesel turns this error, and no other, into the `None` of a left join.
            None if all_null(row, 0, R::Members::WIDTH) => Err(UnexpectedNullError.into()),
            None => Err(ValueError::new(reading.violations(&plan::<R, DB>().layout, 0)).into()),
        }
    }
}

/// With the backend as a parameter, these would overlap an impl of Diesel's.
macro_rules! loads_on {
    ($($feature:literal $backend:ty;)*) => {$(
        #[cfg(feature = $feature)]
        impl<R: RecordMapOn<$backend, Members: Members<Sql = ST>>, ST> deserialize::FromStaticSqlRow<(ST,), $backend> for Loaded<R> {
            #[inline]
            fn build_from_row<'a>(row: &impl Row<'a, $backend>) -> deserialize::Result<Self> {
                Self::read(row)
            }
        }
    )*};
}

loads_on! {
    "sqlite" diesel::sqlite::Sqlite;
    "postgres" diesel::pg::Pg;
    "mariadb" diesel::mariadb::Mariadb;
    "mysql" diesel::mysql::Mysql;
}
