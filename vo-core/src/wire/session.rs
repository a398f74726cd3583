//! What value objects and a running diagnosis of JSON tell each other.
//!
//! Serde's traits give a `Deserialize` impl no way to talk to one particular deserializer, hence the
//! thread-locals.
#![cfg_attr(not(feature = "json"), allow(dead_code))]

use std::cell::Cell;
use std::thread::LocalKey;

use serde::de;

use crate::Error;

/// A struct's field as serde reads it.
pub struct WireField {
    pub name: &'static str,
    /// The key, then its aliases.
    pub keys: &'static [&'static str],
    pub required: fn() -> bool,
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

thread_local! {
    static RUNNING: Cell<bool> = const { Cell::new(false) };
    static IS_FORM: Cell<bool> = const { Cell::new(false) };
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

/// A diagnosis runs until the result is dropped.
pub(crate) fn start() -> Restore<bool> {
    set(&RUNNING, true)
}

/// Until the result is dropped, a diagnosis takes its document for a form, in which all is text, or not.
pub(crate) fn expect_form(is_form: bool) -> Restore<bool> {
    set(&IS_FORM, is_form)
}

pub(crate) fn is_form() -> bool {
    IS_FORM.get()
}

/// What `read`, which tells whether it succeeded, leaves unread.
pub(crate) fn surveying(read: impl FnOnce() -> bool) -> Survey {
    let _outer = set(&SURVEY, Survey::Complete);
    if read() { SURVEY.get() } else { Survey::Unknown }
}

pub(crate) fn note(found: Survey) {
    SURVEY.set(SURVEY.get().max(found));
}

#[inline]
pub(crate) fn is_running() -> bool {
    cfg!(feature = "json") && RUNNING.get()
}

pub(crate) fn in_secret<T>(read: impl FnOnce() -> T) -> T {
    let _secret = set(&SECRET, true);
    MET_SECRET.set(true);
    read()
}

/// Runs `read`, and tells whether any of what it read is sensitive.
pub(crate) fn meets_secret<T>(read: impl FnOnce() -> T) -> (T, bool) {
    let _outer = set(&MET_SECRET, false);
    (read(), MET_SECRET.get())
}

/// Runs `read`, which only copies a part of the document to be diagnosed on its own.
#[inline]
pub(crate) fn verbatim<T>(read: impl FnOnce() -> T) -> T {
    let _verbatim = is_running().then(|| set(&VERBATIM, true));
    read()
}

pub(crate) fn is_verbatim() -> bool {
    VERBATIM.get()
}

pub(crate) fn is_secret() -> bool {
    SECRET.get()
}

/// Tells the probe the fields of the struct that is about to be read.
#[inline]
pub(crate) fn expect_fields(fields: &'static [WireField]) -> Option<Restore<&'static [WireField]>> {
    (!fields.is_empty() && is_running()).then(|| set(&FIELDS, fields))
}

pub(crate) fn take_fields() -> &'static [WireField] {
    FIELDS.take()
}

/// Turns violations into serde's error, which holds only text. A diagnosis also gets them typed, with field
/// names replaced by their keys.
#[cold]
pub(crate) fn raise<E: de::Error>(error: Error, fields: &[WireField]) -> E {
    if !is_running() {
        return E::custom(error);
    }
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

pub(crate) fn take_raised() -> Option<Error> {
    RAISED.take()
}

/// Withholds serde's own errors, which quote the input, if what `read` reads is sensitive.
#[inline]
pub(crate) fn mask<T, E: de::Error>(sensitive: bool, read: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    if !sensitive {
        read()
    } else if is_running() {
        in_secret(read)
    } else {
        read().map_err(|_| E::custom("a sensitive value is missing or not valid"))
    }
}
