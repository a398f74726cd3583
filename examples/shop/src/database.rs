//! Opening and migrating a database.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use diesel::connection::SimpleConnection;
use diesel::{Connection, SqliteConnection};
use diesel_migrations::{EmbeddedMigrations, MigrationHarness, embed_migrations};

use crate::contents::{self, Contents};
#[cfg(feature = "postgres")]
use crate::postgres::Postgres;
use crate::{Error, Store};

const SQLITE_MIGRATIONS: EmbeddedMigrations = embed_migrations!("migrations/sqlite");
#[cfg(feature = "postgres")]
const POSTGRES_MIGRATIONS: EmbeddedMigrations = embed_migrations!("migrations/postgres");

/// Shows the Python version's shops as the migration would leave them. The view hides the table.
const NAME_SHOPS_IN_MEMORY: &str = "PRAGMA temp_store = MEMORY;
    CREATE TEMP VIEW shop AS
    SELECT id, 'Shop ' || id AS name, email_address, balance_value, balance_currency, location_id, open_hours_config
    FROM main.shop";

/// The tables that `shop schema` prints have their names from the start.
const SKIP_NAMING_SHOPS: &str = "INSERT OR IGNORE INTO __diesel_schema_migrations (version) VALUES ('0002')";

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

/// As [`with`], for work that only reads: nothing is migrated or locked for writing.
///
/// # Errors
///
/// If it cannot be opened.
pub fn look<T>(location: &str, work: impl FnOnce(&mut Store<'_>) -> T) -> Result<T, Error> {
    with(frozen_copy(location).as_deref().unwrap_or(location), work)
}

/// As [`look`], with the tables as a migration would leave them. A database with none reads as one with no shops.
///
/// # Errors
///
/// If it cannot be opened, or is another program's.
pub fn read<T>(location: &str, work: impl FnOnce(&mut Store<'_>) -> T) -> Result<T, Error> {
    look(location, |store| {
        match (contents::inspect(store)?, &mut *store) {
            (Contents::Nothing, _) => return read_empty(work),
            (Contents::UnnamedShops, Store::Sqlite(conn)) => conn.batch_execute(NAME_SHOPS_IN_MEMORY)?,
            _ => {}
        }
        Ok(work(store))
    })?
}

/// The URI for a write-protected file in WAL mode that has no log. To read it in the usual way, SQLite
/// would have to create files beside it.
fn frozen_copy(path: &str) -> Option<String> {
    let file = Path::new(path).canonicalize().ok()?;
    let path = file.to_str()?;
    if !file.metadata().ok()?.permissions().readonly() || Path::new(&format!("{path}-wal")).exists() {
        return None;
    }
    let mut header = [0; 20];
    File::open(path).and_then(|mut file| file.read_exact(&mut header)).ok()?;
    let is_in_wal_mode = header.ends_with(&[2, 2]);
    let escaped = path.replace('%', "%25").replace('?', "%3F").replace('#', "%23");
    is_in_wal_mode.then(|| format!("file:{escaped}?immutable=1"))
}

/// Lends the Shop's tables with nothing in them.
///
/// # Errors
///
/// If memory runs out.
pub fn read_empty<T>(work: impl FnOnce(&mut Store<'_>) -> T) -> Result<T, Error> {
    let store = &mut Store::Sqlite(&mut connect(":memory:")?);
    store.write(migrate)?;
    Ok(work(store))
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
/// If the database is another program's, or a migration fails.
pub fn migrate(store: &mut Store<'_>) -> Result<(), Error> {
    #[cfg(feature = "postgres")]
    if let Store::Postgres(conn) = store {
        // Programs that start together migrate one after the other.
        conn.batch_execute("SELECT pg_advisory_xact_lock(hashtext('shop migrations'))")?;
    }
    let contents = contents::inspect(store)?;
    let applied = match store {
        Store::Sqlite(conn) => {
            if contents == Contents::Shops && conn.applied_migrations().map_err(Error::Open)?.is_empty() {
                conn.batch_execute(SKIP_NAMING_SHOPS)?;
            }
            conn.run_pending_migrations(SQLITE_MIGRATIONS)
        }
        #[cfg(feature = "postgres")]
        Store::Postgres(conn) => conn.run_pending_migrations(POSTGRES_MIGRATIONS),
    };
    applied.map(drop).map_err(Error::Open)
}
