//! Opening and migrating a database.

use diesel::connection::SimpleConnection;
use diesel::{Connection, SqliteConnection};
use diesel_migrations::{EmbeddedMigrations, MigrationHarness, embed_migrations};

use crate::Error;

const MIGRATIONS: EmbeddedMigrations = embed_migrations!("migrations/sqlite");

/// Opens a SQLite file, or `:memory:`, and creates it if need be.
///
/// # Errors
///
/// If it cannot be opened.
pub fn connect(path: &str) -> Result<SqliteConnection, Error> {
    let mut conn = SqliteConnection::establish(path).map_err(|cause| Error::Open(cause.into()))?;
    conn.batch_execute("PRAGMA busy_timeout = 10000; PRAGMA foreign_keys = ON")?;
    Ok(conn)
}

/// Brings the tables up to date, those of the Python version of the Shop too.
///
/// # Errors
///
/// If a migration fails.
pub fn migrate(conn: &mut SqliteConnection) -> Result<(), Error> {
    conn.run_pending_migrations(MIGRATIONS).map(drop).map_err(Error::Open)
}
