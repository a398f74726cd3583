//! Reads a schedule's own serde form, a string, and each document of `OpenHours`.

use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::Schedule;
use crate::types::OpenHours;
use crate::types::open_hours::parse::{self, Origin};
use crate::wire::{self, format};

impl<'de> Deserialize<'de> for Schedule {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() || format::is_self_describing_binary::<D::Error>() {
            deserializer.deserialize_any(Document)
        } else {
            deserializer.deserialize_str(Document)
        }
    }
}

struct Document;

impl<'de> Visitor<'de> for Document {
    type Value = Schedule;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("opening_hours text, or a document of OpenHours")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Schedule, E> {
        // `OpenHours` reads stored text more leniently than typed text.
        Schedule::try_new(text)
            .or_else(|error| parse::read(text, Origin::Document).map(Schedule::from).map_err(|_| error))
            .map_err(|error| wire::raise(error, &[]))
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<Schedule, A::Error> {
        OpenHours::deserialize(MapAccessDeserializer::new(entries)).map(Schedule::from)
    }
}
