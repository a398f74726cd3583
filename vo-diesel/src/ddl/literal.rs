//! Literals and constraint names.

use sha2::{Digest, Sha256};

use crate::dialect::Dialect;

/// PostgreSQL cuts a name here, and MariaDB refuses one that is a character longer.
const MAX_NAME_BYTES: usize = 63;

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A string that reads the same whatever the session makes of backslashes. `None` for text with a
/// NUL on PostgreSQL, which no row can hold.
pub fn text(text: &str, dialect: Dialect) -> Option<String> {
    let plain = format!("'{}'", text.replace('\'', "''"));
    Some(match dialect {
        Dialect::Postgres if text.contains('\0') => return None,
        Dialect::Postgres if text.contains('\\') => format!("E{}", plain.replace('\\', "\\\\")),
        Dialect::Sqlite if text.contains('\0') => format!("CAST(x'{}' AS TEXT)", hex(text.as_bytes())),
        // MariaDB keeps a constraint's text in three-byte UTF-8.
        Dialect::Mariadb | Dialect::Mysql if text.contains(|c| c == '\\' || c == '\0' || c > '\u{ffff}') => {
            format!("CONVERT(x'{}' USING utf8mb4)", hex(text.as_bytes()))
        }
        _ => plain,
    })
}

/// Hands out the quoted names of a table's constraints and indexes, all different.
pub struct Names<'t> {
    table: &'t str,
    dialect: Dialect,
    taken: Vec<String>,
}

impl<'t> Names<'t> {
    pub fn new(table: &'t str, dialect: Dialect) -> Self {
        Self { table, dialect, taken: Vec::new() }
    }

    pub fn next(&mut self, subject: &str, purpose: &str) -> String {
        let words: Vec<_> =
            [self.table, subject, purpose].into_iter().filter(|word| !word.is_empty()).collect();
        let mut name = words.join("_").replace('.', "_");
        let earlier = self.taken.iter().filter(|taken| **taken == name).count();
        self.taken.push(name.clone());
        if earlier > 0 {
            name += &format!("_{}", earlier + 1);
        }
        if name.len() > MAX_NAME_BYTES {
            let suffix = format!("_{}", hex(&Sha256::digest(&name)[..4]));
            while name.len() + suffix.len() > MAX_NAME_BYTES {
                name.pop();
            }
            name += &suffix;
        }
        self.dialect.quote(&name)
    }
}

/// A line that no text can break out of.
pub fn comment(text: &str) -> String {
    format!("-- {}\n", text.replace(char::is_control, " "))
}
