//! An empty database of its own for each test, removed when the test ends.

use std::sync::Mutex;

use diesel::connection::SimpleConnection;
use diesel::{Connection, SqliteConnection};

/// How the servers are set up for this run: `scripts/test-servers` names each in `VO_TEST_SETUP`.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Setup {
    /// As they are installed.
    Plain,
    /// MariaDB's `innodb_snapshot_isolation` is on.
    SnapshotIsolation,
    /// Their messages are German.
    German,
    /// Racing writers have only the grants that the manual lists.
    LeastPrivilege,
}

impl Setup {
    /// The one that is asked for.
    pub fn current() -> Self {
        match std::env::var("VO_TEST_SETUP").unwrap_or_default().as_str() {
            "" => Self::Plain,
            "snapshot-isolation" => Self::SnapshotIsolation,
            "german" => Self::German,
            "least-privilege" => Self::LeastPrivilege,
            other => panic!("VO_TEST_SETUP names no set-up: {other}"),
        }
    }
}

/// Privileges, and the table that they are on; `*.*` for MariaDB's global ones.
pub type Grant<'a> = (&'a str, &'a str);

/// A kind of connection that tests can get a database for.
pub trait Server: Connection {
    /// Creates a database called `name`, and returns its URL.
    fn create(name: &str) -> String;
    /// Removes it.
    fn remove(name: &str);
    /// Readies a new connection.
    fn prepare(&mut self) {}
    /// Connects as a new role that has only these grants. SQLite has no roles.
    fn connect_as(database: &Database<Self>, _role: &str, _grants: &[Grant]) -> Self {
        database.connect()
    }
    /// Removes a role.
    fn remove_role(_role: &str) {}
}

/// A database that lives as long as this value.
pub struct Database<C: Server> {
    name: String,
    url: String,
    roles: Mutex<Vec<String>>,
    kind: std::marker::PhantomData<fn() -> C>,
}

impl<C: Server> Database<C> {
    /// Creates a database and runs `sql` in it. Fails if the server is missing.
    pub fn new(sql: &str) -> Self {
        let name = format!("vo_test_{}_{:x}", std::process::id(), fastrand::u64(..));
        let database =
            Self { url: C::create(&name), name, roles: Mutex::default(), kind: std::marker::PhantomData };
        if !sql.is_empty() {
            database.connect().batch_execute(sql).expect("the schema should be created");
        }
        database
    }

    /// Its name, which is that of a schema on PostgreSQL.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Opens a connection that has only these grants.
    pub fn connect_with(&self, grants: &[Grant]) -> C {
        let role = format!("vo_role_{:x}", fastrand::u64(..));
        self.roles.lock().expect("no thread panics with the list").push(role.clone());
        C::connect_as(self, &role, grants)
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
        self.roles.get_mut().into_iter().flatten().for_each(|role| C::remove_role(role));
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
        let language =
            if Setup::current() == Setup::German { "; SET lc_messages = 'de_DE.UTF-8'" } else { "" };
        self.batch_execute(&format!("SET client_min_messages = warning{language}"))
            .expect("PostgreSQL should take its settings");
    }

    fn connect_as(database: &Database<Self>, role: &str, grants: &[Grant]) -> Self {
        // Grants on one object fail when they race.
        static GRANTING: Mutex<()> = Mutex::new(());
        let (mut conn, schema) = (database.connect(), database.name());
        let mut sql = format!(
            "CREATE ROLE {role}; GRANT USAGE ON SCHEMA {schema} TO {role};
             GRANT USAGE ON ALL SEQUENCES IN SCHEMA {schema} TO {role};"
        );
        for (privileges, table) in grants.iter().filter(|(_, table)| *table != "*.*") {
            sql += &format!("GRANT {privileges} ON {table} TO {role};");
        }
        let _alone = GRANTING.lock();
        conn.batch_execute(&format!("{sql} SET ROLE {role}"))
            .expect("the user should be allowed to create roles");
        conn
    }

    fn remove_role(role: &str) {
        let _ = administer::<Self>(
            &server_url("VO_POSTGRES_URL"),
            &format!("DROP OWNED BY {role}; DROP ROLE {role}"),
        );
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

            fn prepare(&mut self) {
                let setting = match Setup::current() {
                    Setup::SnapshotIsolation => "SET innodb_snapshot_isolation = ON",
                    Setup::German => "SET lc_messages = 'de_DE'",
                    Setup::Plain | Setup::LeastPrivilege => return,
                };
                self.batch_execute(setting).expect("MariaDB should take its settings");
            }

            fn connect_as(database: &Database<Self>, role: &str, grants: &[Grant]) -> Self {
                let users = accounts(role);
                let mut sql = format!(
                    "CREATE USER {};",
                    users.replace(',', " IDENTIFIED BY 'vo',") + " IDENTIFIED BY 'vo'"
                );
                sql.extend(
                    grants
                        .iter()
                        .map(|(privileges, table)| format!("GRANT {privileges} ON {table} TO {users};")),
                );
                database.connect().batch_execute(&sql).expect("the user should be allowed to create users");
                let (_, server) = database.url().rsplit_once('@').expect("VO_MARIADB_URL should name a user");
                let url = format!("{}://{role}:vo@{server}", $scheme);
                let mut conn = Self::establish(&url).expect("the new user should be let in");
                conn.prepare();
                conn
            }

            fn remove_role(role: &str) {
                let _ =
                    administer::<Self>(&mariadb_url($scheme, ""), &format!("DROP USER {}", accounts(role)));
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

/// Without the second, an anonymous local account would be preferred to the first.
#[cfg(feature = "mariadb")]
fn accounts(role: &str) -> String {
    format!("{role}@'%', {role}@localhost")
}
