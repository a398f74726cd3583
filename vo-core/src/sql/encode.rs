//! Shows what a value's `ToSql` writes, which Diesel hands only to a bind collector.

use std::fmt;
use std::marker::PhantomData;

use diesel::backend::Backend;
use diesel::deserialize;
use diesel::query_builder::BindCollector;
use diesel::result::Error;
use diesel::serialize::{self, Output, ToSql};
use diesel::sql_types::{Binary, HasSqlType};

pub fn collect<'v, ST, T: ToSql<ST, DB>, DB: Backend + HasSqlType<Binary>>(
    value: &'v AnyType<'_, ST, T>,
    collector: &mut DB::BindCollector<'v>,
    lookup: &mut DB::MetadataLookup,
) -> deserialize::Result<()> {
    collector.push_bound_value::<Binary, _>(value, lookup).map_err(|error| match error {
        Error::SerializationError(cause) => cause,
        other => other.into(),
    })
}

/// Passes for `Binary`, so that the backend need not know `ST`.
pub struct AnyType<'v, ST, T>(&'v T, PhantomData<ST>);

impl<'v, ST, T> AnyType<'v, ST, T> {
    pub fn new(value: &'v T) -> Self {
        Self(value, PhantomData)
    }
}

impl<ST, T> fmt::Debug for AnyType<'_, ST, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<value>")
    }
}

impl<ST, T: ToSql<ST, DB>, DB: Backend> ToSql<Binary, DB> for AnyType<'_, ST, T> {
    fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        self.0.to_sql(out)
    }
}

/// For the backends that send every value as bytes.
#[cfg(any(feature = "__postgres", feature = "__mariadb", feature = "__mysql"))]
pub fn bytes<ST, T: ToSql<ST, DB>, DB>(
    value: &T,
    lookup: &mut DB::MetadataLookup,
) -> deserialize::Result<Vec<u8>>
where
    DB: for<'b> Backend<BindCollector<'b> = diesel::query_builder::bind_collector::RawBytesBindCollector<DB>>,
    DB: HasSqlType<Binary>,
{
    let mut collector = diesel::query_builder::bind_collector::RawBytesBindCollector::new();
    collect::<ST, T, DB>(&AnyType::new(value), &mut collector, lookup)?;
    Ok(collector.binds.pop().flatten().unwrap_or_default())
}
