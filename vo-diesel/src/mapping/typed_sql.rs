//! SQL of our own, as one of Diesel's expressions.

use std::marker::PhantomData;

use diesel::backend::Backend;
use diesel::expression::{TypedExpressionType, ValidGrouping};
use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::{AppearsOnTable, Expression, QueryResult, SelectableExpression};

/// The SQL of `F`, as an expression of type `ST` that may stand wherever the expression `A` may.
///
/// Checking one anchor in place of every column also keeps wide records quick to compile.
#[must_use = "an expression does nothing until a query runs it"]
pub struct TypedSql<A, ST, F>(pub(crate) F, PhantomData<fn() -> (A, ST)>);

impl<A, ST, F> From<F> for TypedSql<A, ST, F> {
    #[inline]
    fn from(fragment: F) -> Self {
        Self(fragment, PhantomData)
    }
}

impl<A, ST, F: Clone> Clone for TypedSql<A, ST, F> {
    fn clone(&self) -> Self {
        self.0.clone().into()
    }
}

impl<A, ST, F: Copy> Copy for TypedSql<A, ST, F> {}

impl<A, ST, F> std::fmt::Debug for TypedSql<A, ST, F> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Expression").finish_non_exhaustive()
    }
}

impl<A, ST: TypedExpressionType, F> Expression for TypedSql<A, ST, F> {
    type SqlType = ST;
}

impl<A: AppearsOnTable<QS>, ST: TypedExpressionType, F, QS> AppearsOnTable<QS> for TypedSql<A, ST, F> {}

impl<A: SelectableExpression<QS>, ST: TypedExpressionType, F, QS> SelectableExpression<QS>
    for TypedSql<A, ST, F>
{
}

impl<A: ValidGrouping<GB>, ST, F, GB> ValidGrouping<GB> for TypedSql<A, ST, F> {
    type IsAggregate = A::IsAggregate;
}

impl<A, ST, F: QueryId> QueryId for TypedSql<A, ST, F> {
    type QueryId = F::QueryId;
    const HAS_STATIC_QUERY_ID: bool = F::HAS_STATIC_QUERY_ID;
}

impl<A, ST, F: QueryFragment<DB>, DB: Backend> QueryFragment<DB> for TypedSql<A, ST, F> {
    #[inline]
    fn walk_ast<'b>(&'b self, out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        self.0.walk_ast(out)
    }
}

/// Declares a type that has no data, and whose parameters fix some SQL.
macro_rules! sql_marker {
    ($(#[$doc:meta])* $name:ident[$($ty:ident),*][$($constant:ident: $kind:ty),*]) => {
        $(#[$doc])*
        pub struct $name<$($ty,)* $(const $constant: $kind,)*>(std::marker::PhantomData<fn($($ty),*)>);

        impl<$($ty,)* $(const $constant: $kind,)*> $name<$($ty,)* $($constant,)*> {
            #[inline]
            pub(crate) fn new() -> Self {
                Self(std::marker::PhantomData)
            }
        }

        impl<$($ty,)* $(const $constant: $kind,)*> Clone for $name<$($ty,)* $($constant,)*> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<$($ty,)* $(const $constant: $kind,)*> Copy for $name<$($ty,)* $($constant,)*> {}

        impl<$($ty: 'static,)* $(const $constant: $kind,)*> diesel::query_builder::QueryId for $name<$($ty,)* $($constant,)*> {
            type QueryId = Self;
        }
    };
}
pub(crate) use sql_marker;
