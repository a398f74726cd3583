//! Tells a database's errors apart by their codes. Their words depend on the server's language.

use diesel::QueryResult;
use diesel::result::{DatabaseErrorInformation, DatabaseErrorKind, Error, SqlState};
use diesel::row::Row;

use super::{Executor, RowReader, Statement, read_text, with_value};
use crate::backend::Backend;

pub fn has_state(error: &Error, state: [u8; 5]) -> bool {
    matches!(error, Error::DatabaseError(_, cause) if cause.sqlstate() == SqlState::new(state))
}

pub fn is_denied<DB: Backend>(error: &Error) -> bool {
    DB::SYNTAX.denied.is_some_and(|state| has_state(error, state))
}

/// The same error, with what to do about it after the server's message.
pub fn advise(error: Error, advice: &str) -> Error {
    let Error::DatabaseError(kind, cause) = error else { return error };
    let message = format!("{}; {advice}", cause.message());
    Error::DatabaseError(kind, Box::new(Report { message, state: cause.sqlstate(), cause: Some(cause) }))
}

/// One of MariaDB's warnings or errors, whose numbers Diesel's errors do not keep.
pub struct Condition {
    number: i128,
    message: String,
}

impl Condition {
    /// Those of the last statement.
    pub async fn last(executor: &mut impl Executor) -> QueryResult<Vec<Self>> {
        let mut conditions = Vec::new();
        executor.load(Statement::new(&["SHOW WARNINGS"]), &mut conditions).await.map(|()| conditions)
    }

    pub fn is_lock_timeout(&self) -> bool {
        self.number == 1205
    }

    /// Whether it is a duplicate key, a deprecation or a remark on the binary log: no value was changed.
    pub fn is_harmless(&self) -> bool {
        [1022, 1062, 1586, 1859, 1287, 1592].contains(&self.number)
    }

    /// The error that a strict statement would have given.
    pub fn into_error(self) -> Error {
        let is_missing = [1048, 1364].contains(&self.number);
        let kind =
            if is_missing { DatabaseErrorKind::NotNullViolation } else { DatabaseErrorKind::CheckViolation };
        Error::DatabaseError(kind, Box::new(Report { message: self.message, state: None, cause: None }))
    }
}

impl<DB: Backend> RowReader<DB> for Vec<Condition> {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        let number =
            with_value(row, 1, DB::read_integer).unwrap_or(Ok(0)).map_err(Error::DeserializationError)?;
        self.push(Condition { number, message: read_text(row, 2).unwrap_or_default() });
        Ok(())
    }
}

struct Report {
    message: String,
    state: Option<SqlState>,
    cause: Option<Box<dyn DatabaseErrorInformation + Send + Sync>>,
}

macro_rules! from_cause {
    ($($method:ident -> $answer:ty),*) => {$(
        fn $method(&self) -> Option<$answer> {
            self.cause.as_ref()?.$method()
        }
    )*};
}

impl DatabaseErrorInformation for Report {
    fn message(&self) -> &str {
        &self.message
    }

    fn sqlstate(&self) -> Option<SqlState> {
        self.state
    }

    from_cause!(details -> &str, hint -> &str, table_name -> &str, column_name -> &str, constraint_name -> &str);
    from_cause!(statement_position -> i32);
}
