//! Versioned documents: their form, and the way from an old one to the current one.
//!
//! From version 2 on, a struct's document starts with `"$v": N`, and a newtype's is
//! `{"$v": N, "$value": …}`. So is that of a struct whose own keys would clash with the mark. A document
//! without the mark is version 1. The mark is part of the type's serde form, so it also works deep
//! inside another document.

use serde::de::DeserializeOwned;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::wire::keys::Keys;
use crate::wire::watch::{MARK, WRAPPED, too_new};
use crate::wire::{self, Wire, format};
use crate::{Error, Violation};

pub type Upgrade = fn(Value) -> Result<Value, Error>;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// A struct that writes its own fields and no others.
    Plain,
    /// One with serde's `flatten`, `transparent` or `into`, which may write anything.
    Open,
    Newtype,
}

pub trait Versioned: Wire<Parts: Serialize + DeserializeOwned> {
    /// The step at index `n` turns version `n + 1` into version `n + 2`.
    const UPGRADES: &'static [Upgrade];
    const SHAPE: Shape;
    const VERSION: u64 = Self::UPGRADES.len() as u64 + 1;
}

#[derive(Serialize)]
struct Inline<T> {
    #[serde(rename = "$v")]
    version: u64,
    #[serde(flatten)]
    content: T,
}

pub fn serialize<V: Versioned, S: Serializer>(value: &V, serializer: S) -> Result<S::Ok, S::Error> {
    let parts = value.as_parts();
    if !serializer.is_human_readable() && !format::is_self_describing_binary::<S::Error>() {
        // There a mark could not be told from a value.
        return parts.serialize(serializer);
    }
    let is_inline = match V::SHAPE {
        Shape::Plain => true,
        Shape::Open => Keys::of(parts).is_some_and(|keys| !keys.has_reserved() && !keys.repeats),
        Shape::Newtype => false,
    };
    if is_inline {
        return Inline { version: V::VERSION, content: parts }.serialize(serializer);
    }
    wire::check_written::<V, S::Error>(parts)?;
    let mut map = serializer.serialize_map(Some(2))?;
    map.serialize_entry(MARK, &V::VERSION)?;
    map.serialize_entry(WRAPPED, parts)?;
    map.end()
}

/// The number in a mark, which a query string has as text.
pub(super) fn number(mark: &Value) -> Option<u64> {
    mark.as_u64().or_else(|| mark.as_str()?.parse().ok()).filter(|&version| version > 0)
}

pub(super) fn ambiguous() -> Error {
    Violation::built_in(
        "version",
        "has a version mark that may belong to another type, inside or around this one",
    )
    .into()
}

/// A document as the current version has it. `mark` is its first `$v`, which has been taken out.
pub(super) fn upgrade<V: Versioned>(mark: Option<Value>, mut document: Value) -> Result<Value, Error> {
    let mut version = 1;
    if let Some(mark) = mark {
        let marked = number(&mark)
            .ok_or_else(|| Violation::built_in("version", "must be a whole number above 0").at(MARK))?;
        if is_own::<V>(marked, document.get(WRAPPED))? {
            (version, document) = (marked, document.get_mut(WRAPPED).map(Value::take).unwrap_or(document));
        } else {
            document[MARK] = mark;
        }
    }
    let steps = usize::try_from(version - 1).ok().and_then(|done| V::UPGRADES.get(done..));
    let steps = steps.ok_or_else(|| too_new(version, V::NAME, V::VERSION))?;
    let upgraded = steps.iter().try_fold(document, |document, step| step(document));
    upgraded.map_err(|error| {
        if V::holds_secret(&mut Vec::new()) { error.concealed(&[]) } else { error }.of(V::NAME)
    })
}

/// Whether a mark is the type's own. At version 1, a newtype's document was that of the type inside it.
fn is_own<V: Versioned>(marked: u64, wrapped: Option<&Value>) -> Result<bool, Error> {
    let inner = V::inner_mark().filter(|inner| marked <= inner.version && inner.wraps == wrapped.is_some());
    match (V::SHAPE, wrapped) {
        (Shape::Newtype, None) => Ok(inner.is_none() && marked != V::VERSION),
        (Shape::Newtype, Some(value)) if inner.is_some() && value.get(MARK).is_none() => {
            if marked > V::VERSION { Ok(false) } else { Err(ambiguous()) }
        }
        (Shape::Plain, Some(_)) if marked == V::VERSION => Err(ambiguous()),
        _ => Ok(true),
    }
}
