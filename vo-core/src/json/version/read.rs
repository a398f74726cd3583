//! Reads a versioned type: in one pass if its document starts with the current mark, else by way of JSON.

use std::fmt;
use std::marker::PhantomData;

use serde::Deserialize;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::form::{Shape, Versioned, ambiguous, number, upgrade};
use super::replay::{Replay, Resumed, Scalar, visit_scalars};
use crate::json::diagnosis;
use crate::wire::keys::Keys;
use crate::wire::watch::{MARK, WRAPPED, Watch, Watched};
use crate::wire::{self, format, session};

/// Reads any version of `V`, and passes it through the gate.
pub fn deserialize<'de, V: Versioned, D: Deserializer<'de>>(deserializer: D) -> Result<V, D::Error> {
    let is_binary = format::is_self_describing_binary::<D::Error>();
    if !deserializer.is_human_readable() && !is_binary {
        return wire::check(wire::read_parts::<V, _>(|| V::Parts::deserialize(deserializer))?);
    }
    let unmarked_is_current = is_binary && (!deserializer.is_human_readable() || format::is_buffered::<D>());
    let reader = Reader::<V> { unmarked_is_current, of: PhantomData };
    let parts = match session::verbatim(|| deserializer.deserialize_any(reader))? {
        Document::Current(parts) => parts,
        Document::Other { mark, content } => read_other::<V, _>(mark, content)?,
    };
    wire::check(parts)
}

fn read_other<V: Versioned, E: de::Error>(mark: Option<Value>, content: Value) -> Result<V::Parts, E> {
    let lone_mark =
        mark.as_ref().and_then(number).filter(|_| content.get(MARK).or(content.get(WRAPPED)).is_none());
    let document = upgrade::<V>(mark, content).map_err(|error| wire::raise(error, &[]))?;
    let Unchecked::<V>(parts) = if session::is_running() {
        diagnosis::run(&document).map_err(|error| wire::raise(error, &[]))?
    } else {
        Unchecked::deserialize(document).map_err(E::custom)?
    };
    unless_shared::<V, E>(lone_mark, parts)
}

/// Refuses a document whose only mark could as well be that of a type that this one flattens.
fn unless_shared<V: Versioned, E: de::Error>(lone_mark: Option<u64>, parts: V::Parts) -> Result<V::Parts, E> {
    let may_be_flattened = |mark: u64| {
        Keys::of(&parts).and_then(|keys| keys.version).is_some_and(|own| (2..=own).contains(&mark))
    };
    if V::SHAPE == Shape::Open && lone_mark.is_some_and(may_be_flattened) {
        return Err(wire::raise(ambiguous(), &[]));
    }
    Ok(parts)
}

struct Unchecked<V: Versioned>(V::Parts);

impl<'de, V: Versioned> Deserialize<'de> for Unchecked<V> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        wire::read_parts::<V, _>(|| V::Parts::deserialize(deserializer)).map(Self)
    }
}

enum Document<P> {
    Current(P),
    /// With its first mark taken out.
    Other {
        mark: Option<Value>,
        content: Value,
    },
}

struct Reader<V> {
    /// In a binary format, a value without a mark may be of any version.
    unmarked_is_current: bool,
    of: PhantomData<V>,
}

type Read<V, E> = Result<Document<<V as crate::ValueObject>::Parts>, E>;

impl<V: Versioned> Reader<V> {
    fn current<'de, D: Deserializer<'de>>(deserializer: D) -> Read<V, D::Error> {
        Unchecked::<V>::deserialize(deserializer).map(|read| Document::Current(read.0))
    }

    fn scalar<E: de::Error>(self, scalar: Scalar) -> Read<V, E> {
        if self.unmarked_is_current {
            return Self::current(Replay::scalar(scalar));
        }
        Ok(Document::Other { mark: None, content: scalar.into_json()? })
    }

    /// The rest of a document that started with the current mark.
    #[inline]
    fn after_current_mark<'de, A: MapAccess<'de>>(mut entries: A) -> Read<V, A::Error> {
        let taken = if V::SHAPE == Shape::Plain { None } else { Some(entries.next_key()?) };
        let may_be_inner = V::inner_mark().is_some_and(|inner| inner.wraps && inner.version >= V::VERSION);
        if matches!(taken, Some(Some(Scalar::Wrapped))) && !may_be_inner {
            let Unchecked::<V>(parts) = entries.next_value()?;
            while entries.next_entry::<IgnoredAny, IgnoredAny>()?.is_some() {}
            return Ok(Document::Current(parts));
        }
        let rest = Resumed { taken, rest: entries };
        if V::SHAPE == Shape::Newtype {
            return Self::buffer(Some(V::VERSION.into()), rest);
        }
        let watch = Watch { flattens: V::SHAPE == Shape::Open, is_in_map: true, ..Watch::default() };
        let Unchecked::<V>(parts) =
            Unchecked::deserialize(Watched::<_>(MapAccessDeserializer::new(rest), &watch))?;
        if watch.saw_wrapped.get() {
            return Err(wire::raise(ambiguous(), &[]));
        }
        unless_shared::<V, _>((!watch.saw_mark.get()).then_some(V::VERSION), parts).map(Document::Current)
    }

    fn buffer<'de, A: MapAccess<'de>>(mut mark: Option<Value>, mut entries: A) -> Read<V, A::Error> {
        let mut object = Map::new();
        while let Some((key, value)) = entries.next_entry::<Scalar, Value>()? {
            if matches!(key, Scalar::Mark) && mark.is_none() {
                mark = Some(value);
            } else if object.insert(key.into_key()?, value).is_some() {
                return Err(de::Error::custom("a key is repeated"));
            }
        }
        Ok(Document::Other { mark, content: object.into() })
    }
}

impl<'de, V: Versioned> Visitor<'de> for Reader<V> {
    type Value = Document<V::Parts>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a document of {}", V::NAME)
    }

    visit_scalars!();

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_any(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Self::Value, A::Error> {
        if self.unmarked_is_current {
            return Self::current(Replay::items(items));
        }
        Ok(Document::Other { mark: None, content: Value::deserialize(SeqAccessDeserializer::new(items))? })
    }

    #[inline]
    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let first = entries.next_key()?;
        if !matches!(first, Some(Scalar::Mark)) {
            let entries = Resumed { taken: Some(first), rest: entries };
            return if self.unmarked_is_current {
                Self::current(Replay::entries(entries))
            } else {
                Self::buffer(None, entries)
            };
        }
        let mark: Value = entries.next_value()?;
        // A diagnosis skips entries when it resumes, and would lose the mark.
        if number(&mark) == Some(V::VERSION) && !session::is_running() {
            Self::after_current_mark(entries)
        } else {
            Self::buffer(Some(mark), entries)
        }
    }
}
