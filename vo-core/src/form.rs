//! Reads an HTML form or a query string, and reports everything that is wrong with it.
//!
//! The violations are those of [`json`](crate::json), whose limits apply too.
//!
//! ```
//! #[vo_core::value_object]
//! struct Search {
//!     #[value(validate(len(2..)))]
//!     text: String,
//!     #[value(validate(range(1..=50)))]
//!     limit: Option<u8>,
//! }
//!
//! assert_eq!(vo_core::form::from_str::<Search>("text=caf%C3%A9&limit=")?.text(), "café");
//!
//! let error = vo_core::form::from_str::<Search>("text=a&limit=99").unwrap_err();
//! assert_eq!(error.violations().len(), 2);
//! # Ok::<(), vo_core::Error>(())
//! ```
//!
//! | field | reads |
//! |---|---|
//! | a number | its digits |
//! | `bool` | `true`, `on` or `1`; `false`, `off` or `0` |
//! | `Option` | `None` if the key is missing or its value is empty |
//! | a list or a set | each value of its key. Any other field refuses a repeated key |
//!
//! A browser sends nothing for an unticked box or an empty selection, so give such a field `#[serde(default)]`.
//! Keys are flat: `a.b` and `a[b]` are names like any other. A struct inside needs serde's `flatten`, in
//! which only text can be read.

use serde::de::DeserializeOwned;
use serde_json::map::Entry;
use serde_json::{Map, Value};

use crate::json::diagnosis;
use crate::{Error, Violation};

/// Reads `T` from URL-encoded text, with or without a leading `?`.
///
/// # Errors
///
/// Every violation in the input, or one with the code `syntax` if what it encodes is not UTF-8.
pub fn from_str<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    from_slice(text.as_bytes())
}

/// Reads `T` from the bytes of URL-encoded text.
///
/// # Errors
///
/// As [`from_str`].
pub fn from_slice<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Error> {
    let pairs = bytes.strip_prefix(b"?").unwrap_or(bytes).split(|&byte| byte == b'&');
    let pairs = pairs.filter(|pair| !pair.is_empty()).map(|pair| {
        let mut halves = pair.splitn(2, |&byte| byte == b'=');
        let mut half = || decode(halves.next().unwrap_or_default());
        Ok((half()?, half()?))
    });
    from_pairs(pairs.collect::<Result<Vec<_>, Violation>>()?)
}

/// Reads `T` from keys and values that are decoded already, such as those of a multipart form.
///
/// # Errors
///
/// Every violation in the input.
pub fn from_pairs<T: DeserializeOwned>(
    pairs: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
) -> Result<T, Error> {
    let mut form = Map::new();
    for (key, text) in pairs {
        let text = Value::String(text.into());
        match form.entry(key) {
            Entry::Vacant(entry) => drop(entry.insert(text)),
            Entry::Occupied(entry) => match entry.into_mut() {
                Value::Array(earlier) => earlier.push(text),
                first => *first = Value::Array(vec![first.take(), text]),
            },
        }
    }
    diagnosis::of_form(&form.into())
}

/// A `%` without two hexadecimal digits stands for itself, as it does in a browser.
fn decode(mut encoded: &[u8]) -> Result<String, Violation> {
    let digit = |byte: Option<&u8>| u8::try_from(char::from(*byte?).to_digit(16)?).ok();
    let mut bytes = Vec::with_capacity(encoded.len());
    while let [first, rest @ ..] = encoded {
        let (byte, used) = match (first, digit(rest.first()), digit(rest.get(1))) {
            (b'%', Some(high), Some(low)) => (high << 4 | low, 2),
            (b'+', ..) => (b' ', 0),
            _ => (*first, 0),
        };
        bytes.push(byte);
        encoded = &rest[used..];
    }
    String::from_utf8(bytes).map_err(|_| Violation::built_in("syntax", "is not URL-encoded UTF-8"))
}
