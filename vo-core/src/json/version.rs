//! Versioned documents.
//!
//! From version 2 on, a struct's document starts with `"$v": N`, and a newtype's is
//! `{"$v": N, "$value": …}`. A document without the mark is version 1. The mark is part of the
//! type's serde form, so it also works deep inside another document.
#![allow(missing_docs)]

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, DeserializeOwned, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::Map;
pub use serde_json::Value;

use super::diagnosis;
use crate::__private::wire::{self, Wire};
use crate::{Error, Violation};

pub const MARK: &str = "$v";
pub const WRAPPED: &str = "$value";

pub type Upgrade = fn(Value) -> Result<Value, Error>;

pub trait Versioned: Wire<Parts: Serialize + DeserializeOwned> {
    /// The step at index `n` turns version `n + 1` into version `n + 2`.
    const UPGRADES: &'static [Upgrade];
    /// Whether the mark stands among the value's own fields.
    const INLINE: bool;
    const VERSION: u64 = Self::UPGRADES.len() as u64 + 1;
}

#[derive(Serialize)]
struct Marked<T> {
    #[serde(rename = "$v")]
    version: u64,
    #[serde(flatten)]
    content: T,
}

#[derive(Serialize, Deserialize)]
struct Wrapped<T> {
    #[serde(rename = "$value")]
    value: T,
}

pub fn serialize<V: Versioned, S: Serializer>(value: &V, serializer: S) -> Result<S::Ok, S::Error> {
    let parts = value.as_parts();
    if !serializer.is_human_readable() {
        // Binary formats do not describe themselves, so an old document could not be read anyway.
        parts.serialize(serializer)
    } else if V::INLINE {
        Marked { version: V::VERSION, content: parts }.serialize(serializer)
    } else {
        Marked { version: V::VERSION, content: Wrapped { value: parts } }.serialize(serializer)
    }
}

pub fn deserialize<'de, V: Versioned, D: Deserializer<'de>>(deserializer: D) -> Result<V, D::Error> {
    if !deserializer.is_human_readable() {
        return wire::deserialize(deserializer, V::Parts::deserialize);
    }
    match deserializer.deserialize_any(Reader::<V>(PhantomData))? {
        Document::Current(parts) => wire::check(parts),
        Document::Other(document) => {
            let read = if diagnosis::is_running() { diagnosis::run } else { super::from_value };
            let read: Result<Unchecked<V>, _> = upgrade::<V>(document).and_then(|document| read(&document));
            wire::check(read.map_err(|error| wire::raise(error, &[]))?.0)
        }
    }
}

fn upgrade<V: Versioned>(mut document: Value) -> Result<Value, Error> {
    let mut version = 1;
    if let Some(mark) = document.as_object_mut().and_then(|object| object.remove(MARK)) {
        version = mark
            .as_u64()
            .filter(|&version| version > 0)
            .ok_or_else(|| Violation::built_in("version", "must be a whole number above 0").at(MARK))?;
        if let Some(value) = document.get_mut(WRAPPED) {
            document = value.take();
        }
    }
    let steps =
        usize::try_from(version - 1).ok().and_then(|done| V::UPGRADES.get(done..)).ok_or_else(|| {
            let message = format!(
                "is a version {version} document, and this program reads {} up to version {}",
                V::NAME,
                V::VERSION
            );
            Violation::built_in("version", message).with_param("found", version).with_param("max", V::VERSION)
        })?;
    let upgraded = steps.iter().try_fold(document, |document, step| step(document));
    upgraded.map_err(|error| if V::MASKED { error.map(Violation::redacted) } else { error }.of(V::NAME))
}

struct Unchecked<V: Versioned>(V::Parts);

impl<'de, V: Versioned> Deserialize<'de> for Unchecked<V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        wire::read_parts::<V, _>(|| V::Parts::deserialize(deserializer)).map(Self)
    }
}

enum Document<P> {
    /// Marked with the current version in its first key, and so read in one pass.
    Current(P),
    Other(Value),
}

struct Reader<V>(PhantomData<V>);

macro_rules! unmarked {
    ($($visit:ident($scalar:ty))*) => {$(
        fn $visit<E>(self, scalar: $scalar) -> Result<Self::Value, E> {
            Ok(Document::Other(scalar.into()))
        }
    )*};
}

impl<'de, V: Versioned> Visitor<'de> for Reader<V> {
    type Value = Document<V::Parts>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a document of {}", V::NAME)
    }

    unmarked!(visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_f64(f64) visit_str(&str));

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(Document::Other(Value::Null))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Self::Value, A::Error> {
        Value::deserialize(SeqAccessDeserializer::new(items)).map(Document::Other)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let mut object = Map::new();
        if let Some(FirstKey(other_key)) = entries.next_key()? {
            let value: Value = entries.next_value()?;
            // A diagnosis skips entries when it resumes, and would lose the mark.
            if other_key.is_none() && value == V::VERSION && !diagnosis::is_running() {
                let rest = MapAccessDeserializer::new(entries);
                let read = || {
                    if V::INLINE {
                        V::Parts::deserialize(rest)
                    } else {
                        Wrapped::deserialize(rest).map(|w| w.value)
                    }
                };
                return wire::read_parts::<V, _>(read).map(Document::Current);
            }
            object.insert(other_key.unwrap_or_else(|| MARK.to_owned()), value);
            while let Some((key, value)) = entries.next_entry()? {
                if object.insert(key, value).is_some() {
                    return Err(de::Error::custom("a key is repeated"));
                }
            }
        }
        Ok(Document::Other(object.into()))
    }
}

/// `None` for the mark, which then costs no allocation.
struct FirstKey(Option<String>);

impl<'de> Deserialize<'de> for FirstKey {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(Self(None))
    }
}

impl Visitor<'_> for FirstKey {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E>(self, key: &str) -> Result<Self, E> {
        Ok(Self((key != MARK).then(|| key.to_owned())))
    }
}
