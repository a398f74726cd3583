use std::error::Error as StdError;
use std::fmt;

use diesel::result::{DeserializeFieldError, Error as DieselError};
use vo_core::__private::sql::foreign;
use vo_core::{Error, Violation};

pub(crate) type BoxedError = Box<dyn StdError + Send + Sync>;

/// A value that could not be loaded from its columns, or written to them.
///
/// It travels inside Diesel's error, whose `source()` is then the typed [`vo_core::Error`].
///
/// ```
/// use diesel::{dsl::sql, sql_types::Integer};
/// use vo_core::value_object;
/// use vo_diesel::{ValueError, prelude::*};
///
/// #[value_object(validate(range(1..=5)))]
/// struct Stars(u8);
///
/// let conn = &mut SqliteConnection::establish(":memory:")?;
/// let error = diesel::select(sql::<Integer>("9 AS stars")).get_result::<Stars>(conn).unwrap_err();
/// let error = ValueError::find(&error).unwrap();
/// assert_eq!(error.to_string(), "stars: must be between 1 and 5");
/// assert_eq!(error.violations()[0].violation().code(), "range");
/// # Ok::<(), ConnectionError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct ValueError {
    violations: Vec<ColumnViolation>,
    source: Option<Error>,
}

/// A violation, and the column that holds the value.
#[derive(Debug, Clone, PartialEq)]
pub struct ColumnViolation {
    pub(crate) table: Option<String>,
    pub(crate) columns: Vec<String>,
    pub(crate) violation: Violation,
    /// The part of the violation's path that lies inside the column, as in a JSON document.
    pub(crate) inside: String,
}

impl ValueError {
    /// Takes the details out of Diesel's error, if a value caused it.
    ///
    /// For a value loaded without a record, Diesel itself prints no more than the column's name.
    pub fn find(error: &DieselError) -> Option<Self> {
        let (DieselError::DeserializationError(cause) | DieselError::SerializationError(cause)) = error
        else {
            return None;
        };
        let (column, cause) = match cause.downcast_ref::<DeserializeFieldError>() {
            Some(field) => (field.field_name.as_deref(), &field.error),
            None => (None, cause),
        };
        let plain = || cause.downcast_ref().map(|error: &Error| Self::in_column(None, column, error.clone()));
        cause.downcast_ref().cloned().or_else(plain)
    }

    /// Every violation, in the order of the columns.
    pub fn violations(&self) -> &[ColumnViolation] {
        &self.violations
    }

    pub(crate) fn new(violations: Vec<ColumnViolation>) -> Self {
        let source = Error::check(violations.iter().map(|found| found.violation.clone())).err();
        Self { violations, source }
    }

    #[cold]
    pub(crate) fn in_column(table: Option<&str>, column: Option<&str>, error: Error) -> Self {
        let place = |violation: &Violation| ColumnViolation {
            table: table.map(str::to_owned),
            columns: column.map(str::to_owned).into_iter().collect(),
            violation: violation.clone(),
            inside: violation.path().to_owned(),
        };
        Self { violations: error.violations().iter().map(place).collect(), source: Some(error) }
    }
}

/// The typed error inside a codec's, or one made from another crate's message.
#[cold]
pub(crate) fn typed(cause: BoxedError) -> Error {
    cause.downcast::<Error>().map_or_else(|other| foreign(&*other).into(), |error| *error)
}

impl ColumnViolation {
    /// The table, which is not known for a value loaded without a record.
    pub fn table(&self) -> Option<&str> {
        self.table.as_deref()
    }

    /// The column; several for a rule that spans the parts of a composite.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// The broken rule. When a record is loaded, its path starts with the record's field.
    pub fn violation(&self) -> &Violation {
        &self.violation
    }
}

impl fmt::Display for ColumnViolation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(table) = &self.table {
            write!(f, "{table}.")?;
        }
        match self.columns.as_slice() {
            [] => {}
            [column] => write!(f, "{column}: ")?,
            several => write!(f, "({}): ", several.join(", "))?,
        }
        if !self.inside.is_empty() {
            write!(f, "{}: ", self.inside)?;
        }
        self.violation.fmt(f)
    }
}

impl fmt::Display for ValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_all(&self.violations, f)
    }
}

pub(crate) fn write_all(violations: &[ColumnViolation], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    violations
        .iter()
        .enumerate()
        .try_for_each(|(index, violation)| write!(f, "{}{violation}", if index == 0 { "" } else { "; " }))
}

impl StdError for ValueError {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        self.source.as_ref().map(|error| error as _)
    }
}

/// The row has another version than the record.
#[derive(Debug)]
pub(crate) struct Stale {
    pub table: String,
}

impl fmt::Display for Stale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the row of {} has changed since the record was loaded", self.table)
    }
}

impl StdError for Stale {}

/// Whether an `update`, `save` or `delete` failed because the row no longer has the record's
/// `#[record(version)]`. Load it again, and retry. A row that is gone gives `NotFound` instead.
pub fn is_stale(error: &DieselError) -> bool {
    matches!(error, DieselError::QueryBuilderError(cause) if cause.is::<Stale>())
}
