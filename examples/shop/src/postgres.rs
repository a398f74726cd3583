//! Connections to PostgreSQL.

use diesel::r2d2::{self, ConnectionManager, ManageConnection};
use diesel_async::AsyncPgConnection;
use diesel_async::async_connection_wrapper::AsyncConnectionWrapper;
use tokio::runtime::{Builder, Runtime};

use crate::Error;

/// A blocking connection in pure Rust: Diesel's own needs libpq.
pub type PostgresConnection = AsyncConnectionWrapper<AsyncPgConnection>;

/// Gives its connections one runtime, so it must outlive them. The one that each would make for itself
/// has no timers, and panics on a URL with `connect_timeout`.
pub struct Postgres {
    manager: ConnectionManager<PostgresConnection>,
    runtime: Runtime,
}

impl Postgres {
    /// With a first connection, which shows a wrong URL at once. A pool would retry it for half a minute.
    pub fn open(url: &str) -> Result<(Self, PostgresConnection), Error> {
        let runtime = Builder::new_multi_thread().worker_threads(1).enable_all().build();
        let runtime = runtime.map_err(|cause| Error::Open(cause.into()))?;
        let postgres = Self { manager: ConnectionManager::new(url), runtime };
        let conn = postgres.connect().map_err(|cause| Error::Open(cause.into()))?;
        Ok((postgres, conn))
    }
}

impl ManageConnection for Postgres {
    type Connection = PostgresConnection;
    type Error = r2d2::Error;

    fn connect(&self) -> Result<Self::Connection, Self::Error> {
        let _entered = self.runtime.enter();
        self.manager.connect()
    }

    fn is_valid(&self, conn: &mut Self::Connection) -> Result<(), Self::Error> {
        self.manager.is_valid(conn)
    }

    fn has_broken(&self, conn: &mut Self::Connection) -> bool {
        self.manager.has_broken(conn)
    }
}
