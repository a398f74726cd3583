//! Opens the Chinook sample database, as it is, on SQLite, PostgreSQL and MariaDB.
//!
//! The argument is a folder with `chinook_sqlite.sql`, `chinook_postgres.sql` and `chinook_mariadb.sql`.
#![allow(clippy::duplicate_mod, reason = "one program for three schemas")]

#[macro_use]
mod schema;
mod values;

use std::error::Error;
use std::path::PathBuf;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;
/// Takes the SQL that creates and fills the database.
type Check = fn(&str) -> Outcome;

macro_rules! database {
    ($name:ident, $conn:ty, $spelling:ident, $stamp:ident, $as_text:literal) => {
        #[path = "."]
        mod $name {
            pub mod check;
            mod mismatches;
            mod records;

            type Conn = $conn;
            /// Any value, which stands in place of `{}`, as text.
            const AS_TEXT: &str = $as_text;
            tables!($spelling, $stamp);
        }
    };
}

database!(sqlite, diesel::SqliteConnection, pascal_case, Timestamp, "quote({})");
database!(postgres, diesel::PgConnection, snake_case, Timestamp, "{}::text");
database!(mariadb, diesel::MariadbConnection, pascal_case, Datetime, "CAST({} AS CHAR)");

fn main() -> Outcome {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: chinook FOLDER")?);
    let checks: [(_, Check); 3] = [
        ("sqlite", sqlite::check::run),
        ("postgres", postgres::check::run),
        ("mariadb", mariadb::check::run),
    ];
    for (name, check) in checks {
        let path = folder.join(format!("chinook_{name}.sql"));
        println!("{name}");
        check(&std::fs::read_to_string(&path).map_err(|cause| format!("{}: {cause}", path.display()))?)?;
    }
    Ok(())
}
