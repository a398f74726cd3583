//! Collects violations while a value passes the gate.

use crate::{Error, Violation};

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
    pub fn note<E: Into<Error>>(
        &mut self,
        outcome: Result<(), E>,
        field: &'static str,
        message: Option<&'static str>,
        sensitive: bool,
    ) -> bool {
        outcome.map_err(|error| self.add(error.into(), field, message, sensitive)).is_ok()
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
