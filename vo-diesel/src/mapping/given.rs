//! Any value to bind, as the parameter of a column that is always written.

use diesel::QueryResult;
use diesel::query_builder::AstPass;

use super::{Bind, Digits, Role};
use crate::backend::{Argument, Backend, Template};

/// A guess at its bytes, which leaves room within the limit of a statement.
const SIZE: usize = 256;

pub struct Given<A>(pub A);

impl<DB: Backend, A: Argument<DB> + ?Sized> Argument<DB> for &A {
    fn push<'b>(&'b self, out: &mut AstPass<'_, 'b, DB>) -> QueryResult<()> {
        (**self).push(out)
    }
}

impl<DB: Backend, A: Argument<DB>> Argument<DB> for Given<A> {
    fn push<'b>(&'b self, out: &mut AstPass<'_, 'b, DB>) -> QueryResult<()> {
        self.0.push(out)
    }
}

impl<DB: Backend, A: Argument<DB>> Bind<DB> for Given<A> {
    fn is_null(&self) -> bool {
        false
    }

    fn role(&self) -> Role {
        Role::Value
    }

    fn as_json(&self) -> Option<Template> {
        None
    }

    fn is_nullable(&self) -> bool {
        false
    }

    fn is_currency(&self) -> bool {
        false
    }

    fn digits(&self) -> Option<Digits> {
        None
    }

    fn precondition(&self) -> Option<String> {
        None
    }

    fn matches(&self) -> &'static str {
        " = "
    }

    fn size(&self) -> usize {
        SIZE
    }

    fn encoded(&self) -> Option<Vec<u8>> {
        None
    }

    fn push_column(&self, _: Option<&str>, _: &mut AstPass<'_, '_, DB>) -> QueryResult<()> {
        Err(diesel::result::Error::QueryBuilderError("this value belongs to no column of a filter".into()))
    }
}
