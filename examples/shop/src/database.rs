//! Opening and migrating a database.

use diesel::connection::SimpleConnection;
use diesel::{Connection, SqliteConnection};
use diesel_migrations::{EmbeddedMigrations, MigrationHarness, embed_migrations};

#[cfg(feature = "postgres")]
use crate::postgres::Postgres;
use crate::{Error, Store};

const SQLITE_MIGRATIONS: EmbeddedMigrations = embed_migrations!("migrations/sqlite");
#[cfg(feature = "postgres")]
const POSTGRES_MIGRATIONS: EmbeddedMigrations = embed_migrations!("migrations/postgres");

/// Tells a PostgreSQL URL from a SQLite path.
///
/// # Errors
///
/// If it is a URL of another kind.
pub fn is_postgres(location: &str) -> Result<bool, Error> {
    match location.split_once("://") {
        Some(("postgres" | "postgresql", _)) => Ok(true),
        Some(_) => Err(Error::Open("a URL must start with postgres://".into())),
        None => Ok(false),
    }
}

/// Lends a connection to a SQLite path or a PostgreSQL URL.
///
/// # Errors
///
/// If it cannot be opened.
pub fn with<T>(location: &str, work: impl FnOnce(&mut Store<'_>) -> T) -> Result<T, Error> {
    match is_postgres(location)? {
        false => Ok(work(&mut Store::Sqlite(&mut connect(location)?))),
        #[cfg(feature = "postgres")]
        true => {
            let (_runtime, mut conn) = Postgres::open(location)?;
            Ok(work(&mut Store::Postgres(&mut conn)))
        }
        #[cfg(not(feature = "postgres"))]
        true => Err(Error::Open("for a PostgreSQL URL, build with `--features postgres`".into())),
    }
}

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

/// Brings the tables up to date, those of the Python version of the Shop too. Call it in [`Store::write`].
///
/// # Errors
///
/// If a migration fails.
pub fn migrate(store: &mut Store<'_>) -> Result<(), Error> {
    let applied = match store {
        Store::Sqlite(conn) => conn.run_pending_migrations(SQLITE_MIGRATIONS),
        #[cfg(feature = "postgres")]
        Store::Postgres(conn) => {
            // Programs that start together migrate one after the other.
            conn.batch_execute("SELECT pg_advisory_xact_lock(hashtext('shop migrations'))")?;
            conn.run_pending_migrations(POSTGRES_MIGRATIONS)
        }
    };
    applied.map(drop).map_err(Error::Open)
}
