//! A schema of its own at `VO_POSTGRES_URL` for each test, dropped when the test ends.

use std::hash::{BuildHasher, RandomState};

use diesel::Connection;
use diesel::connection::SimpleConnection;
use diesel_async::AsyncPgConnection;
use diesel_async::async_connection_wrapper::AsyncConnectionWrapper;

pub struct Database {
    schema: String,
}

impl Database {
    pub fn new() -> Self {
        let schema = format!("shop_test_{:x}", RandomState::new().hash_one(std::process::id()));
        let database = Self { schema };
        database.connect().batch_execute(&format!("CREATE SCHEMA {}", database.schema)).unwrap();
        database
    }

    pub fn url(&self) -> String {
        let server = std::env::var("VO_POSTGRES_URL")
            .expect("VO_POSTGRES_URL should be set; scripts/with-servers starts a server and sets it");
        let separator = if server.contains('?') { '&' } else { '?' };
        format!("{server}{separator}options=-csearch_path%3D{}", self.schema)
    }

    /// Makes a role that may only read, and gives its name and its URL.
    pub fn reader(&self) -> (&str, String) {
        let name = &self.schema;
        let statements = format!(
            "CREATE ROLE {name} LOGIN PASSWORD '{name}'; GRANT USAGE ON SCHEMA {name} TO {name};
             GRANT SELECT ON ALL TABLES IN SCHEMA {name} TO {name}"
        );
        self.connect().batch_execute(&statements).unwrap();
        (name, format!("{}&user={name}&password={name}", self.url()))
    }

    pub fn connect(&self) -> AsyncConnectionWrapper<AsyncPgConnection> {
        Connection::establish(&self.url()).expect("the server should be running")
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        // With no server, a second panic would abort every other test.
        if let Ok(server) = std::env::var("VO_POSTGRES_URL")
            && let Ok(mut conn) =
                <AsyncConnectionWrapper<AsyncPgConnection> as Connection>::establish(&server)
        {
            let _ = conn.batch_execute(&format!("DROP SCHEMA {} CASCADE", self.schema));
            let _ = conn.batch_execute(&format!("DROP ROLE IF EXISTS {}", self.schema));
        }
    }
}
