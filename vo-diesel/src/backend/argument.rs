//! Values to bind in statements that are put together at run time.
#![cfg_attr(not(any(feature = "postgres", feature = "mariadb", feature = "mysql")), allow(dead_code))]

use std::fmt;
use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::query_builder::AstPass;
use diesel::serialize::{self, Output, ToSql};
use diesel::sql_types::{BigInt, HasSqlType, Text};
use vo_core::__private::sql::Number;

use super::BackendSql;

/// A value to bind. It borrows the pass, as `reborrow` would cost as much as the binding.
pub trait Argument<DB: diesel::backend::Backend>: Send + Sync {
    fn push<'b>(&'b self, out: &mut AstPass<'_, 'b, DB>) -> QueryResult<()>;
}

#[derive(Debug, Clone)]
pub struct TextArgument(pub String);

impl<DB: BackendSql> ToSql<Text, DB> for TextArgument {
    fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        DB::write_text(self.0.as_str().into(), out)
    }
}

impl<DB: BackendSql> Argument<DB> for TextArgument {
    fn push<'b>(&'b self, out: &mut AstPass<'_, 'b, DB>) -> QueryResult<()> {
        out.push_bind_param::<Text, _>(self)
    }
}

/// A value of type `ST` in the backend's wire format.
pub struct RawBytes<ST>(Vec<u8>, PhantomData<fn() -> ST>);

impl<ST: 'static> RawBytes<ST> {
    pub fn boxed<DB: BackendSql + HasSqlType<ST>>(bytes: &[u8]) -> Box<dyn Argument<DB>> {
        Box::new(Self(bytes.to_vec(), PhantomData))
    }
}

impl<ST> fmt::Debug for RawBytes<ST> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<key>")
    }
}

impl<ST, DB: BackendSql> ToSql<ST, DB> for RawBytes<ST> {
    fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        DB::write_bytes(&self.0, out)
    }
}

impl<ST, DB: BackendSql + HasSqlType<ST>> Argument<DB> for RawBytes<ST> {
    fn push<'b>(&'b self, out: &mut AstPass<'_, 'b, DB>) -> QueryResult<()> {
        out.push_bind_param::<ST, _>(self)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct IntegerArgument(pub i64);

impl<DB: BackendSql> ToSql<BigInt, DB> for IntegerArgument {
    fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        DB::write_number(Number::Integer { bits: self.0, bytes: size_of::<i64>() }, out)
    }
}

impl<DB: BackendSql> Argument<DB> for IntegerArgument {
    fn push<'b>(&'b self, out: &mut AstPass<'_, 'b, DB>) -> QueryResult<()> {
        out.push_bind_param::<BigInt, _>(self)
    }
}
