//! An empty database of its own for each test, removed when the test ends.

use diesel::connection::SimpleConnection;
use diesel::{Connection, SqliteConnection};

/// A kind of connection that tests can get a database for.
pub trait Server: Connection {
    /// Creates a database called `name`, and returns its URL.
    fn create(name: &str) -> String;
    /// Removes it.
    fn remove(name: &str);
    /// Readies a new connection.
    fn prepare(&mut self) {}
}

/// A database that lives as long as this value.
pub struct Database<C: Server> {
    name: String,
    url: String,
    kind: std::marker::PhantomData<fn() -> C>,
}

impl<C: Server> Database<C> {
    /// Creates a database and runs `sql` in it. Fails if the server is missing.
    pub fn new(sql: &str) -> Self {
        let name = format!("vo_test_{}_{:x}", std::process::id(), fastrand::u64(..));
        let database = Self { url: C::create(&name), name, kind: std::marker::PhantomData };
        if !sql.is_empty() {
            database.connect().batch_execute(sql).expect("the schema should be created");
        }
        database
    }

    /// The URL to connect to.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// Opens another connection.
    pub fn connect(&self) -> C {
        let mut conn = C::establish(&self.url).expect("the test database should accept connections");
        conn.prepare();
        conn
    }
}

impl<C: Server> Drop for Database<C> {
    fn drop(&mut self) {
        C::remove(&self.name);
    }
}

impl Server for SqliteConnection {
    fn create(name: &str) -> String {
        let folder = std::env::temp_dir().join(name);
        std::fs::create_dir(&folder).expect("the temporary folder should be writable");
        folder.join("test.db").display().to_string()
    }

    fn remove(name: &str) {
        let _ = std::fs::remove_dir_all(std::env::temp_dir().join(name));
    }

    fn prepare(&mut self) {
        self.batch_execute("PRAGMA busy_timeout = 60000; PRAGMA foreign_keys = ON; PRAGMA synchronous = OFF; PRAGMA journal_mode = WAL")
            .expect("SQLite should take its settings");
    }
}

#[cfg(any(feature = "postgres", feature = "mariadb"))]
fn server_url(variable: &str) -> String {
    std::env::var(variable)
        .unwrap_or_else(|_| panic!("{variable} is not set; scripts/with-servers starts a server and sets it"))
}

#[cfg(any(feature = "postgres", feature = "mariadb"))]
fn administer<C: Connection>(url: &str, sql: &str) -> diesel::QueryResult<()> {
    C::establish(url).expect("the server should be running").batch_execute(sql)
}

/// A schema rather than a database, which takes much longer to create.
#[cfg(feature = "postgres")]
impl Server for diesel::PgConnection {
    fn create(name: &str) -> String {
        let url = server_url("VO_POSTGRES_URL");
        administer::<Self>(&url, &format!("CREATE SCHEMA {name}"))
            .expect("the user should be allowed to create schemas");
        format!("{url}{}options=-csearch_path%3D{name}", if url.contains('?') { '&' } else { '?' })
    }

    fn remove(name: &str) {
        let sql =
            format!("SET client_min_messages = warning; SET lock_timeout = '5s'; DROP SCHEMA {name} CASCADE");
        let _ = administer::<Self>(&server_url("VO_POSTGRES_URL"), &sql);
    }

    fn prepare(&mut self) {
        self.batch_execute("SET client_min_messages = warning").expect("PostgreSQL should take its settings");
    }
}

/// Diesel has a backend for each, told apart by the URL's scheme.
#[cfg(feature = "mariadb")]
macro_rules! mariadb_server {
    ($connection:ty, $scheme:literal) => {
        impl Server for $connection {
            fn create(name: &str) -> String {
                let url = mariadb_url($scheme, "");
                administer::<Self>(
                    &url,
                    &format!("CREATE DATABASE {name} CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin"),
                )
                .expect("the user should be allowed to create databases");
                mariadb_url($scheme, name)
            }

            fn remove(name: &str) {
                let _ = administer::<Self>(
                    &mariadb_url($scheme, ""),
                    &format!("SET lock_wait_timeout = 5; DROP DATABASE {name}"),
                );
            }
        }
    };
}

#[cfg(feature = "mariadb")]
mariadb_server!(diesel::MariadbConnection, "mariadb");
#[cfg(feature = "mariadb")]
mariadb_server!(diesel::MysqlConnection, "mysql");

#[cfg(feature = "mariadb")]
fn mariadb_url(scheme: &str, database: &str) -> String {
    let url = server_url("VO_MARIADB_URL");
    let (address, options) = url.split_at(url.find('?').unwrap_or(url.len()));
    let server =
        address.split('/').nth(2).expect("VO_MARIADB_URL should look like mariadb://user@host:port/database");
    format!("{scheme}://{server}/{database}{options}")
}
