//! Checks a table that already holds data, or that other programs write to.
//!
//! An audit reads the table in batches, in the order of its key, and finds two kinds of value:
//!
//! - *invalid* ones, which would fail a load;
//! - *non-canonical* ones, such as an upper-case address or an old JSON version. They load, but a
//!   filter by value does not find them.
//!
//! ```
//! # use diesel::connection::SimpleConnection;
//! use vo_core::value_object;
//! use vo_diesel::prelude::*;
//!
//! #[value_object(normalize(lowercase), validate(len(3..)))]
//! pub struct Username(String);
//!
//! diesel::table! { account (id) { id -> Integer, name -> Text } }
//!
//! #[derive(Record)]
//! #[record(table = account)]
//! pub struct Account { id: i32, name: Username }
//!
//! # let conn = &mut SqliteConnection::establish(":memory:")?;
//! conn.batch_execute(
//!     "CREATE TABLE account (id INTEGER PRIMARY KEY, name TEXT);
//!      INSERT INTO account VALUES (1, 'ada'), (2, 'x'), (3, 'BOB')",
//! )?;
//!
//! let report = Account::audit(conn)?;
//! assert_eq!((report.rows(), report.invalid(), report.non_canonical()), (3, 1, 1));
//! assert_eq!(report.findings()[0].key(), "2");
//! assert_eq!(report.findings()[0].to_string(), "account.name: must have at least 3 characters");
//!
//! let report = Account::repair(conn)?;
//! assert_eq!((report.repaired(), report.invalid(), report.non_canonical()), (1, 1, 0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod inspect;
mod repair;
mod report;
mod scan;

pub use report::{Finding, Progress, Report};
pub(crate) use scan::run;
