//! A value object as a bind parameter. Diesel's own type for this is not public.

use std::marker::PhantomData;

use diesel::backend::Backend;
use diesel::expression::{ValidGrouping, is_aggregate};
use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::serialize::ToSql;
use diesel::sql_types::{HasSqlType, SingleValue};
use diesel::{AppearsOnTable, Expression, QueryResult, SelectableExpression};

#[derive(Debug)]
pub struct Bound<ST, T>(T, PhantomData<fn() -> ST>);

impl<ST, T> Bound<ST, T> {
    #[inline]
    pub fn new(value: T) -> Self {
        Self(value, PhantomData)
    }
}

impl<ST, T: Clone> Clone for Bound<ST, T> {
    fn clone(&self) -> Self {
        Self::new(self.0.clone())
    }
}

impl<ST, T: Copy> Copy for Bound<ST, T> {}

impl<ST: SingleValue, T> Expression for Bound<ST, T> {
    type SqlType = ST;
}

impl<ST, T: ToSql<ST, DB>, DB: Backend + HasSqlType<ST>> QueryFragment<DB> for Bound<ST, T> {
    #[inline]
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        out.push_bind_param(&self.0)
    }
}

impl<ST: 'static, T> QueryId for Bound<ST, T> {
    type QueryId = Bound<ST, ()>;
}

impl<ST: SingleValue, T, QS> AppearsOnTable<QS> for Bound<ST, T> {}

impl<ST: SingleValue, T, QS> SelectableExpression<QS> for Bound<ST, T> {}

impl<ST, T, GB> ValidGrouping<GB> for Bound<ST, T> {
    type IsAggregate = is_aggregate::Never;
}
