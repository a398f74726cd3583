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

/// The outcome of a rule that has `code = "…"`.
#[inline]
pub fn coded(outcome: impl Outcome, code: &'static str) -> Result<(), Error> {
    outcome.into_result().map_err(|error| error.map(|violation| violation.recoded(code)))
}

/// Set if a rule has seen a secret, with the names that its paths may show.
pub type Secrecy = Option<&'static [&'static str]>;

pub fn no_secret() -> Secrecy {
    None
}

/// Allocates only once a rule has failed.
#[derive(Default)]
pub struct Report {
    refusal: Option<Error>,
}

impl Report {
    #[inline]
    pub fn is_clean(&self) -> bool {
        self.refusal.is_none()
    }

    /// Records the outcome of one rule and tells whether it passed. `secrecy` is asked only if it did not.
    #[inline]
    pub fn note(
        &mut self,
        outcome: impl Outcome,
        field: &'static str,
        message: Option<&'static str>,
        secrecy: fn() -> Secrecy,
    ) -> bool {
        outcome.into_result().map_err(|error| self.add(error, field, message, secrecy)).is_ok()
    }

    #[cold]
    fn add(&mut self, error: Error, field: &str, message: Option<&'static str>, secrecy: fn() -> Secrecy) {
        let error = if let Some(message) = message {
            error.map(|violation| violation.reworded(message))
        } else {
            error
        };
        let error = if let Some(fields) = secrecy() { error.concealed(fields) } else { error };
        self.merge(error, field, false);
    }

    /// Takes over the violations of a field's own value.
    pub(crate) fn merge(&mut self, error: Error, field: &str, is_sensitive: bool) {
        let error = if is_sensitive { error.map(Violation::redacted) } else { error };
        let error = if field.is_empty() { error } else { error.at(field) };
        match &mut self.refusal {
            Some(earlier) => earlier.append(error),
            None => self.refusal = Some(error),
        }
    }

    /// Records that the normalisers never came to rest, unless the value is refused already.
    #[inline]
    pub fn note_rest(&mut self, is_at_rest: bool) {
        if !is_at_rest && self.is_clean() {
            self.refusal =
                Some(Violation::built_in("invalid", "changes each time that it is normalised").into());
        }
    }

    #[inline]
    pub fn finish<T>(self, type_name: &'static str, parts: T) -> Result<T, Error> {
        match self.refusal {
            None => Ok(parts),
            Some(error) => Err(error.of(type_name)),
        }
    }
}
