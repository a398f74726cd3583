//! Connections and transactions, on either database.

use std::sync::{Mutex, PoisonError};

use diesel::connection::SimpleConnection;
use diesel::r2d2::{self, ConnectionManager, ManageConnection, Pool};
use diesel::{Connection, SqliteConnection};
use diesel_migrations::{EmbeddedMigrations, MigrationHarness, embed_migrations};
use tokio::runtime::{Builder, Runtime};

use super::store::{PostgresConnection, Store};
use super::{Error, Result};

const POSTGRES_MIGRATIONS: EmbeddedMigrations = embed_migrations!("migrations/postgres");

/// An open, migrated database. Open and drop it outside async code.
pub struct Database(Connections);

enum Connections {
    /// One: SQLite has one writer at a time, and `:memory:` lives as long as its connection.
    Sqlite(Mutex<SqliteConnection>),
    Postgres(Pool<Postgres>),
}

impl Database {
    /// Opens a `postgres://` URL, a SQLite file or `:memory:`, and brings its tables up to date.
    ///
    /// # Errors
    ///
    /// If it cannot be opened or migrated.
    pub fn open(location: &str) -> Result<Self> {
        let connections = match location.split_once("://") {
            Some(("postgres" | "postgresql", _)) => open_postgres(location).map(Connections::Postgres),
            Some(_) => Err(Error::internal("a URL must start with postgres://")),
            None => open_sqlite(location).map(Connections::Sqlite).map_err(Error::internal),
        };
        connections.map(Self)
    }

    pub(super) fn read<T>(&self, work: impl FnOnce(&mut Store<'_>) -> Result<T>) -> Result<T> {
        match &self.0 {
            Connections::Sqlite(conn) => {
                work(&mut Store::Sqlite(&mut conn.lock().unwrap_or_else(PoisonError::into_inner)))
            }
            Connections::Postgres(pool) => {
                work(&mut Store::Postgres(&mut *pool.get().map_err(Error::internal)?))
            }
        }
    }

    /// Works in a transaction, which has committed if this returns `Ok`.
    pub(super) fn write<T>(&self, work: impl FnOnce(&mut Store<'_>) -> Result<T>) -> Result<T> {
        self.read(|store| match store {
            // A deferred transaction that has read cannot wait for another program's write lock.
            Store::Sqlite(conn) => conn.immediate_transaction(|conn| work(&mut Store::Sqlite(conn))),
            Store::Postgres(conn) => conn.transaction(|conn| work(&mut Store::Postgres(conn))),
        })
    }
}

fn open_sqlite(path: &str) -> std::result::Result<Mutex<SqliteConnection>, crate::Error> {
    let mut conn = crate::database::connect(path)?;
    conn.immediate_transaction(crate::database::migrate)?;
    Ok(Mutex::new(conn))
}

fn open_postgres(url: &str) -> Result<Pool<Postgres>> {
    let runtime =
        Builder::new_multi_thread().worker_threads(1).enable_all().build().map_err(Error::internal)?;
    let postgres = Postgres { manager: ConnectionManager::new(url), runtime };
    // Not through the pool, which would retry a wrong URL for half a minute.
    postgres.connect().map_err(Error::internal)?.transaction(|conn| {
        // Services that start together migrate one after the other.
        conn.batch_execute("SELECT pg_advisory_xact_lock(hashtext('shop migrations'))")?;
        conn.run_pending_migrations(POSTGRES_MIGRATIONS).map(drop).map_err(Error::Internal)
    })?;
    Ok(Pool::builder().max_size(8).min_idle(Some(1)).build_unchecked(postgres))
}

/// Gives all connections one runtime. The one that each would make for itself has no timers, and
/// panics on a URL with `connect_timeout`.
struct Postgres {
    manager: ConnectionManager<PostgresConnection>,
    runtime: Runtime,
}

impl ManageConnection for Postgres {
    type Connection = PostgresConnection;
    type Error = r2d2::Error;

    fn connect(&self) -> std::result::Result<Self::Connection, Self::Error> {
        let _entered = self.runtime.enter();
        self.manager.connect()
    }

    fn is_valid(&self, conn: &mut Self::Connection) -> std::result::Result<(), Self::Error> {
        self.manager.is_valid(conn)
    }

    fn has_broken(&self, conn: &mut Self::Connection) -> bool {
        self.manager.has_broken(conn)
    }
}
