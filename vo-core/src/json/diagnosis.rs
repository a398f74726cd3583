//! Finds every fault of a document by reading it again and again, each time from past the last one.

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::probe::{Probe, Resumptions};
use crate::Error;
use crate::error::MAX_VIOLATIONS;
use crate::wire::session::{self, Survey};

pub(super) fn of_json<T: DeserializeOwned>(document: &Value) -> Result<T, Error> {
    let _format = session::expect_form(false);
    run(document)
}

pub(crate) fn of_form<T: DeserializeOwned>(document: &Value) -> Result<T, Error> {
    let _format = session::expect_form(true);
    run(document)
}

/// Keeps the format of the diagnosis that is running, for a part of its document.
pub(super) fn run<T: DeserializeOwned>(document: &Value) -> Result<T, Error> {
    let _running = session::start();
    let mut violations = Vec::new();
    let (mut last_fault, resumptions) = (Vec::new(), Resumptions::default());
    // A pass that finds nothing leaves a container, so the nesting bounds how many of those follow.
    for _ in 0..MAX_VIOLATIONS * 128 {
        match T::deserialize(Probe::new(document, &last_fault, &resumptions)) {
            Ok(value) if violations.is_empty() => return Ok(value),
            Ok(_) => break,
            Err(fault) => {
                let (found, position) = fault.into_findings();
                violations.extend(found);
                if position.is_empty() || position == last_fault || violations.len() >= MAX_VIOLATIONS {
                    break;
                }
                last_fault = position;
            }
        }
    }
    violations.truncate(MAX_VIOLATIONS);
    Err(Error::new(None, violations))
}

/// Reads `document` as a `T` to learn what is left unread.
pub fn survey<T: DeserializeOwned>(document: &Value) -> Survey {
    session::surveying(|| of_json::<T>(document).is_ok())
}
