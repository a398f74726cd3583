//! Connections and transactions, on either database.

use std::sync::{Mutex, PoisonError};

use diesel::SqliteConnection;

use super::pool::Pool;
use super::{Error, Result};
use crate::Store;
use crate::database::{connect, is_postgres, migrate};
use crate::postgres::Postgres;

/// An open, migrated database. Open and drop it outside async code.
pub struct Database(Connections);

enum Connections {
    /// One: SQLite has one writer at a time, and `:memory:` lives as long as its connection.
    Sqlite(Mutex<SqliteConnection>),
    Postgres(Pool),
}

impl Database {
    /// Opens a `postgres://` URL, a SQLite file or `:memory:`, and brings its tables up to date.
    ///
    /// # Errors
    ///
    /// If it cannot be opened or migrated.
    pub fn open(location: &str) -> Result<Self> {
        open(location).map(Self).map_err(Error::internal)
    }

    pub(super) fn read<T>(&self, work: impl FnOnce(&mut Store<'_>) -> Result<T>) -> Result<T> {
        match &self.0 {
            Connections::Sqlite(conn) => {
                work(&mut Store::Sqlite(&mut conn.lock().unwrap_or_else(PoisonError::into_inner)))
            }
            Connections::Postgres(pool) => pool.with(work),
        }
    }

    /// Works in a transaction, which has committed if this returns `Ok`.
    pub(super) fn write<T>(&self, work: impl FnOnce(&mut Store<'_>) -> Result<T>) -> Result<T> {
        self.read(|store| store.write(work))
    }
}

fn open(location: &str) -> std::result::Result<Connections, crate::Error> {
    if is_postgres(location)? {
        let (postgres, mut conn) = Postgres::open(location)?;
        Store::Postgres(&mut conn).write(migrate)?;
        Ok(Connections::Postgres(Pool::new(postgres)))
    } else {
        let mut conn = connect(location)?;
        Store::Sqlite(&mut conn).write(migrate)?;
        Ok(Connections::Sqlite(Mutex::new(conn)))
    }
}
