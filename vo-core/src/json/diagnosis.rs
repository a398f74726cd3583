//! Finds every fault of a document by reading it again and again, each time from past the last one.
//!
//! Serde's traits give a `Deserialize` impl no way to talk to one particular deserializer, so what
//! value objects have to tell the [`Probe`] goes through thread-locals.

use std::cell::Cell;
use std::thread::LocalKey;

use serde::de::{self, DeserializeOwned};
use serde_json::Value;

use super::probe::{Probe, Resumptions};
use crate::__private::wire::WireField;
use crate::Error;
use crate::error::MAX_VIOLATIONS;

thread_local! {
    static RUNNING: Cell<bool> = const { Cell::new(false) };
    static SECRET: Cell<bool> = const { Cell::new(false) };
    static MET_SECRET: Cell<bool> = const { Cell::new(false) };
    static VERBATIM: Cell<bool> = const { Cell::new(false) };
    static FIELDS: Cell<&'static [WireField]> = const { Cell::new(&[]) };
    static SURVEY: Cell<Survey> = const { Cell::new(Survey::Complete) };
    static RAISED: Cell<Option<Error>> = const { Cell::new(None) };
}

/// Puts a thread-local back as it was, also if a user's rule panics.
pub(crate) struct Restore<T: Copy + 'static>(&'static LocalKey<Cell<T>>, T);

impl<T: Copy> Drop for Restore<T> {
    fn drop(&mut self) {
        self.0.set(self.1);
    }
}

fn set<T: Copy>(key: &'static LocalKey<Cell<T>>, value: T) -> Restore<T> {
    Restore(key, key.replace(value))
}

pub(super) fn run<T: DeserializeOwned>(document: &Value) -> Result<T, Error> {
    let _running = set(&RUNNING, true);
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

/// Whether a type reads all of a valid document.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Survey {
    /// It reads every key.
    Complete,
    /// It takes some object whole, as serde's `flatten` and `tag` do, and may drop keys unseen.
    Unknown,
    /// It passes over a key that has a value.
    Ignores,
}

/// Reads `document` as a `T` to learn what is left unread.
pub fn survey<T: DeserializeOwned>(document: &Value) -> Survey {
    let _outer = set(&SURVEY, Survey::Complete);
    run::<T>(document).map_or(Survey::Unknown, |_| SURVEY.get())
}

pub(super) fn note(found: Survey) {
    SURVEY.set(SURVEY.get().max(found));
}

#[inline]
pub(crate) fn is_running() -> bool {
    RUNNING.get()
}

pub(crate) fn in_secret<T>(read: impl FnOnce() -> T) -> T {
    let _secret = set(&SECRET, true);
    MET_SECRET.set(true);
    read()
}

/// Runs `read`, and tells whether any of what it read is sensitive.
pub(super) fn meets_secret<T>(read: impl FnOnce() -> T) -> (T, bool) {
    let _outer = set(&MET_SECRET, false);
    (read(), MET_SECRET.get())
}

/// Runs `read`, which only copies a part of the document to be diagnosed on its own.
#[inline]
pub(super) fn verbatim<T>(read: impl FnOnce() -> T) -> T {
    let _verbatim = is_running().then(|| set(&VERBATIM, true));
    read()
}

pub(super) fn is_verbatim() -> bool {
    VERBATIM.get()
}

pub(super) fn is_secret() -> bool {
    SECRET.get()
}

/// Tells the probe the fields of the struct that is about to be read.
#[inline]
pub(crate) fn expect_fields(fields: &'static [WireField]) -> Option<Restore<&'static [WireField]>> {
    (!fields.is_empty() && is_running()).then(|| set(&FIELDS, fields))
}

pub(super) fn take_fields() -> &'static [WireField] {
    FIELDS.take()
}

/// Hands typed violations to the probe's error, with field names replaced by their keys.
pub(crate) fn raise<E: de::Error>(error: Error, fields: &[WireField]) -> E {
    let error = error.map(|mut violation| {
        let path = violation.path_mut();
        let end = path.find(['.', '[']).unwrap_or(path.len());
        if let Some(key) =
            fields.iter().find(|field| field.name == &path[..end]).and_then(|field| field.keys.first())
        {
            path.replace_range(..end, key);
        }
        violation
    });
    let text = error.to_string();
    RAISED.set(Some(error));
    let raised = E::custom(text);
    RAISED.take();
    raised
}

pub(super) fn take_raised() -> Option<Error> {
    RAISED.take()
}
