//! What only Diesel's own `PgConnection` can do: give rows as they arrive, and `COPY`.
//!
//! This crate must not turn on Diesel's feature `postgres`, which links libpq, nor `r2d2`. So Diesel's names are
//! imported over stand-ins, which are used where the application has not turned those on.
#![allow(dead_code, unused_imports, reason = "either Diesel's items or their stand-ins are unused")]

use std::any::Any;
use std::marker::PhantomData;

use diesel::connection::LoadConnection;
use diesel::pg::{CopyFormat, Pg, PgMetadataLookup};
use diesel::prelude::ExecuteCopyFromDsl;
use diesel::query_builder::{QueryFragment, QueryId};
use diesel::result::Error;
use diesel::{Connection, QueryResult};

use super::postgres_copy::{self, Encoder, Target};
use super::{AnyRows, Copying, RowReader};

enum PgConnection {}
enum PgRowByRowLoadingMode {}

mod r2d2 {
    pub trait R2D2Connection {}
    impl<C> R2D2Connection for C {}
    pub type PooledConnection<M> = Box<M>;
    pub type ConnectionManager<C> = C;
}

/// The calls on a real connection. Those of the stand-in are inherent, and so are found first.
trait Libpq: Connection<Backend = Pg> + PgMetadataLookup + 'static {
    fn stream<Mode>(
        &mut self,
        _: PhantomData<Mode>,
        query: impl QueryFragment<Pg> + QueryId,
        reader: &mut impl RowReader<Pg>,
    ) -> QueryResult<()>
    where
        Self: LoadConnection<Mode>,
    {
        self.load(AnyRows(query))?.try_for_each(|row| reader.row(&row?))
    }

    fn copy(&mut self, statement: impl ExecuteCopyFromDsl<Self, Error = Error>) -> QueryResult<usize> {
        statement.execute(self)
    }

    fn types(&mut self) -> &mut (dyn PgMetadataLookup + 'static) {
        self
    }
}

impl<C: Connection<Backend = Pg> + PgMetadataLookup + 'static> Libpq for C {}

trait Found {
    fn find(conn: &mut dyn Any) -> Option<&mut Self>;
}

impl PgConnection {
    fn find(_: &mut dyn Any) -> Option<&mut Self> {
        None
    }

    fn stream<M, Q, R>(&mut self, _: M, _: Q, _: R) -> QueryResult<()> {
        match *self {}
    }

    fn copy<S>(&mut self, _: S) -> QueryResult<usize> {
        match *self {}
    }

    fn types(&mut self) -> &mut (dyn PgMetadataLookup + 'static) {
        match *self {}
    }
}

const _: () = {
    use diesel::*;

    impl<C: r2d2::R2D2Connection + 'static> Found for C {
        fn find(conn: &mut dyn Any) -> Option<&mut C> {
            if conn.is::<C>() {
                return conn.downcast_mut();
            }
            conn.downcast_mut::<r2d2::PooledConnection<r2d2::ConnectionManager<C>>>()
                .map(|pooled| &mut **pooled)
        }
    }
};

pub fn is_libpq(conn: &mut dyn Any) -> bool {
    use diesel::pg::*;

    PgConnection::find(conn).is_some()
}

/// Call it only if [`is_libpq`].
pub fn stream(
    conn: &mut dyn Any,
    query: impl QueryFragment<Pg> + QueryId,
    reader: &mut impl RowReader<Pg>,
) -> QueryResult<()> {
    use diesel::pg::*;

    PgConnection::find(conn).ok_or(Error::NotFound)?.stream(
        PhantomData::<PgRowByRowLoadingMode>,
        query,
        reader,
    )
}

/// `None` if the connection has no `COPY`, or a column is not of the type that its values are sent as.
pub fn copy(conn: &mut dyn Any, copying: &Copying<'_, Pg>) -> QueryResult<Option<usize>> {
    use diesel::pg::*;

    let Some(conn) = PgConnection::find(conn) else { return Ok(None) };
    let Some(encoder) = Encoder::new(copying, conn.types())? else { return Ok(None) };
    let statement = diesel::dsl::copy_from(postgres_copy::any::table)
        .from_raw_data(Target::of(copying), |out| encoder.write(out));
    let outcome = conn.copy(statement.with_format(CopyFormat::Binary));
    encoder.into_failure().map_or(outcome.map(Some), Err)
}
