//! The service on SQLite, over HTTP.

mod scenarios;
mod standalone;

use diesel::{Connection, SqliteConnection};
use tempfile::TempDir;

/// An empty database that lasts as long as this value.
struct Database(TempDir);

impl Database {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn url(&self) -> String {
        self.0.path().join("shops.db").display().to_string()
    }

    fn connect(&self) -> SqliteConnection {
        SqliteConnection::establish(&self.url()).unwrap()
    }
}
