mod relation;

use std::fmt;
use std::str::FromStr;

pub use relation::{Relation, TableName};
use vo_core::{Error, Violation};

/// A kind of database, for SQL that is printed rather than run. It needs no backend feature.
///
/// ```
/// use vo_diesel::Dialect;
///
/// assert_eq!("PostgreSQL".parse(), Ok(Dialect::Postgres));
/// assert_eq!(Dialect::Postgres.to_string(), "postgres");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// SQLite.
    Sqlite,
    /// PostgreSQL.
    Postgres,
    /// MariaDB.
    Mariadb,
    /// MySQL.
    Mysql,
}

impl Dialect {
    pub(crate) const ALL: [Self; 4] = [Self::Sqlite, Self::Postgres, Self::Mariadb, Self::Mysql];

    fn name(self) -> &'static str {
        match self {
            Self::Sqlite => "sqlite",
            Self::Postgres => "postgres",
            Self::Mariadb => "mariadb",
            Self::Mysql => "mysql",
        }
    }

    pub(crate) const fn is_mysql_like(self) -> bool {
        matches!(self, Self::Mariadb | Self::Mysql)
    }

    pub(crate) fn quote(self, identifier: &str) -> String {
        let (mark, doubled) = if self.is_mysql_like() { ('`', "``") } else { ('"', "\"\"") };
        format!("{mark}{}{mark}", identifier.replace(mark, doubled))
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Dialect {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = if text.eq_ignore_ascii_case("postgresql") { "postgres" } else { text };
        Self::ALL.into_iter().find(|dialect| dialect.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let message = format!("must be one of {}", Self::ALL.map(Self::name).join(", "));
            Violation::new("one_of", message).with_input(text).into()
        })
    }
}
