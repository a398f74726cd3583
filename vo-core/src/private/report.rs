//! Collects violations while a value passes the gate.

use crate::{Error, Violation};

#[diagnostic::on_unimplemented(
    message = "a validator cannot return `{Self}`",
    label = "expected `bool`, `Result<(), Violation>` or `Result<(), vo_core::Error>`"
)]
pub trait Outcome {
    fn into_result(self) -> Result<(), Error>;
}

#[diagnostic::do_not_recommend]
impl<E: Into<Error>> Outcome for Result<(), E> {
    #[inline]
    fn into_result(self) -> Result<(), Error> {
        self.map_err(Into::into)
    }
}

#[diagnostic::do_not_recommend]
impl Outcome for bool {
    #[inline]
    fn into_result(self) -> Result<(), Error> {
        if self { Ok(()) } else { Err(Violation::built_in("invalid", "is not valid").into()) }
    }
}

/// Allocates only once a rule has failed.
#[derive(Default)]
pub struct Report {
    violations: Vec<Violation>,
}

impl Report {
    #[inline]
    pub fn is_clean(&self) -> bool {
        self.violations.is_empty()
    }

    /// Records the outcome of one rule and tells whether it passed.
    #[inline]
    pub fn note(
        &mut self,
        outcome: impl Outcome,
        field: &'static str,
        message: Option<&'static str>,
        sensitive: bool,
    ) -> bool {
        outcome.into_result().map_err(|error| self.add(error, field, message, sensitive)).is_ok()
    }

    #[cold]
    fn add(&mut self, error: Error, field: &str, message: Option<&'static str>, sensitive: bool) {
        for mut violation in error.into_violations() {
            if let Some(message) = message {
                violation = violation.reworded(message);
            }
            if sensitive {
                violation = violation.redacted();
            }
            self.violations.push(violation.at(field));
        }
    }

    #[inline]
    pub fn finish<T>(self, type_name: &'static str, parts: T) -> Result<T, Error> {
        if self.is_clean() { Ok(parts) } else { Err(Error::new(Some(type_name), self.violations)) }
    }
}
