use std::fmt::Display;
use std::str::FromStr;

use vo_core::{Error, Violation};

/// A stored form of `V`, for `#[record(via = …)]`. Implement it on a type of your own, beside the record.
///
/// `load` may accept more than `store` writes. An audit reports such a value as not canonical, and a repair
/// rewrites it.
///
/// ```
/// use vo_core::{Error, Violation, value_object};
/// use vo_diesel::{Convert, prelude::*};
///
/// #[value_object]
/// pub enum Urgency { Normal, Urgent }
///
/// pub struct YesNo;
///
/// impl Convert<Urgency> for YesNo {
///     type Stored = String;
///
///     fn store(value: &Urgency) -> Result<String, Error> {
///         Ok(if *value == Urgency::Urgent { "Y" } else { "N" }.to_owned())
///     }
///
///     fn load(stored: String) -> Result<Urgency, Error> {
///         match stored.as_str() {
///             "Y" | "y" => Ok(Urgency::Urgent),
///             "N" | "n" => Ok(Urgency::Normal),
///             _ => Err(Violation::new("yes_no", "must be Y or N").into()),
///         }
///     }
/// }
///
/// diesel::table! { task (id) { id -> Integer, urgent -> Text } }
///
/// #[derive(Record)]
/// #[record(table = task)]
/// pub struct Task {
///     id: i32,
///     #[record(via = YesNo)]
///     urgent: Urgency,
/// }
///
/// # use diesel::connection::SimpleConnection;
/// # let conn = &mut SqliteConnection::establish(":memory:")?;
/// conn.batch_execute("CREATE TABLE task (id INTEGER PRIMARY KEY, urgent CHAR(1)); INSERT INTO task VALUES (1, 'y')")?;
/// assert_eq!(Task::query().first(conn)?.urgent, Urgency::Urgent);
/// assert_eq!(Task::repair(conn)?.repaired(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Convert<V> {
    /// What is stored in the value's place: in one column, or as `composite(…)` or `json` beside `via` say.
    type Stored;

    /// The form to write. Equal values must have equal forms, or filters miss rows.
    ///
    /// # Errors
    ///
    /// If the value has no such form. The statement then fails with that error.
    fn store(value: &V) -> Result<Self::Stored, Error>;

    /// The value that a stored form stands for.
    ///
    /// # Errors
    ///
    /// If it stands for none. The load then fails with that error, and the column's name.
    fn load(stored: Self::Stored) -> Result<V, Error>;
}

/// Stores a value as the text that it prints as and parses from: a `Uuid`, or a typed id around one, in a
/// text column.
///
/// A value that does not parse back equal is refused.
///
/// ```
/// use std::net::Ipv4Addr;
/// use vo_diesel::{AsText, prelude::*};
///
/// diesel::table! { host (id) { id -> Integer, address -> Text } }
///
/// #[derive(Record)]
/// #[record(table = host)]
/// pub struct Host {
///     id: i32,
///     #[record(via = AsText)]
///     address: Ipv4Addr,
/// }
/// ```
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct AsText;

impl<V: Display + FromStr<Err: std::error::Error + 'static> + PartialEq> Convert<V> for AsText {
    type Stored = String;

    fn store(value: &V) -> Result<String, Error> {
        let text = value.to_string();
        if text.parse().is_ok_and(|back: V| back == *value) {
            return Ok(text);
        }
        Err(Violation::new("round_trip", "does not parse back from the text that it prints as").into())
    }

    fn load(stored: String) -> Result<V, Error> {
        stored.parse().map_err(|cause: V::Err| {
            let cause: &dyn std::error::Error = &cause;
            cause.downcast_ref().cloned().unwrap_or_else(|| vo_core::__private::sql::foreign(cause).into())
        })
    }
}
