//! A deserializer that resumes after the last fault.
//!
//! No value can be made up for a faulty child, so its parents can never be built. They are fed only
//! the children that come later, and then stopped with an empty fault, before they miss the others.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use serde::de::value::{BorrowedStrDeserializer, MapAccessDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer, Error as _, Visitor};
use serde_json::{Map, Value};

use super::fault::{Fault, required};
use super::wide;
use crate::violation::{QUOTE_LIMIT, excerpt};
use crate::wire::WireField;
use crate::wire::session::{self, Survey};

type Entry<'de> = (&'de String, &'de Value);

/// The entries of each object that a pass has resumed in, by its address: a `Map` cannot skip ahead.
pub(super) type Resumptions<'de> = RefCell<HashMap<usize, Rc<[Entry<'de>]>>>;

#[derive(Clone, Copy)]
pub(super) struct Probe<'de, 'p> {
    value: &'de Value,
    /// The position of the last fault below this value; empty if there is none.
    last_fault: &'p [usize],
    resumptions: &'p Resumptions<'de>,
    is_item: bool,
}

impl<'de, 'p> Probe<'de, 'p> {
    pub(super) fn new(value: &'de Value, last_fault: &'p [usize], resumptions: &'p Resumptions<'de>) -> Self {
        Self { value, last_fault, resumptions, is_item: false }
    }

    fn first_child(self) -> usize {
        match *self.last_fault {
            [] => 0,
            [finished] => finished + 1,
            [unfinished, ..] => unfinished,
        }
    }

    fn child(self, index: usize, value: &'de Value) -> Self {
        let last_fault = match self.last_fault {
            [faulty, below @ ..] if *faulty == index => below,
            _ => &[],
        };
        Self::new(value, last_fault, self.resumptions)
    }

    fn end<T>(self) -> Result<Option<T>, Fault> {
        if self.last_fault.is_empty() { Ok(None) } else { Err(Fault::default()) }
    }

    /// `names` are the keys that the type has of its own.
    fn entries(self, object: &'de Map<String, Value>, names: &'static [&'static str]) -> Entries<'de, 'p> {
        let list = || object.iter().collect();
        let all = match self.last_fault {
            [] => list(),
            _ => Rc::clone(
                self.resumptions.borrow_mut().entry(std::ptr::from_ref(object).addr()).or_insert_with(list),
            ),
        };
        let (fields, next) = (session::take_fields(), self.first_child());
        Entries { parent: self, object, fields, names, all, next, is_secret_key: false }
    }

    fn wide_digits(self) -> Option<&'de str> {
        self.value.as_str().and_then(wide::digits).filter(|_| !session::is_verbatim() && !session::is_form())
    }

    /// A form's value, which is text whatever its type.
    fn form_text(self) -> Option<&'de str> {
        self.value.as_str().filter(|_| session::is_form())
    }

    fn visit_items<V: Visitor<'de>>(self, items: &'de [Value], visitor: V) -> Result<V::Value, Fault> {
        session::take_fields();
        let mut rest = Items { parent: self, items, next: self.first_child() };
        let value = visitor.visit_seq(&mut rest)?;
        if rest.next < items.len() {
            return Err(Fault::invalid_length(
                items.len(),
                &format!("an array of {} items", rest.next).as_str(),
            ));
        }
        Ok(value)
    }
}

macro_rules! numbers_in_text {
    ($(|$probe:ident| $digits:expr => $($method:ident $visit:ident),*;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            let $probe = self;
            match $digits.and_then(|digits| digits.parse().ok()) {
                Some(number) => visitor.$visit(number),
                None => self.deserialize_any(visitor),
            }
        }
    )*)*};
}

impl<'de> Deserializer<'de> for Probe<'de, '_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.value {
            Value::Null => visitor.visit_unit(),
            Value::Bool(flag) => visitor.visit_bool(*flag),
            Value::String(text) => match self.wide_digits().and_then(|digits| digits.parse().ok()) {
                Some(rounded) => visitor.visit_f64(rounded),
                None => visitor.visit_borrowed_str(text),
            },
            Value::Number(number) => match (number.as_u64(), number.as_i64()) {
                (Some(unsigned), _) => visitor.visit_u64(unsigned),
                (_, Some(signed)) => visitor.visit_i64(signed),
                _ => visitor.visit_f64(number.as_f64().unwrap_or(f64::NAN)),
            },
            Value::Object(object) => {
                session::note(Survey::Unknown);
                visitor.visit_map(self.entries(object, &[]))
            }
            Value::Array(items) => self.visit_items(items, visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let is_absent = self.value.is_null() || self.form_text() == Some("");
        if is_absent { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.form_text() {
            Some("true" | "on" | "1") => visitor.visit_bool(true),
            Some("false" | "off" | "0") => visitor.visit_bool(false),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        // A form's list of one is just that item. Only once, or a type that holds itself would never end.
        if self.form_text().is_some() && !self.is_item {
            self.visit_items(std::slice::from_ref(self.value), visitor)
        } else {
            self.deserialize_any(visitor)
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Fault> {
        // Skipping an item would hand the later ones to the wrong types.
        self.end::<()>()?;
        self.deserialize_any(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.deserialize_tuple(len, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        match self.value {
            Value::Object(object) => visitor.visit_map(self.entries(object, fields)),
            _ => self.deserialize_tuple(fields.len(), visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        match self.value {
            Value::String(name) => visitor.visit_enum(BorrowedStrDeserializer::new(name)),
            Value::Object(object) if object.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(self.entries(object, variants)))
            }
            _ => Err(Fault::invalid_length(0, &"a name, or an object with one key")),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if !self.value.is_null() {
            session::note(Survey::Ignores);
        }
        visitor.visit_unit()
    }

    numbers_in_text! {
        |probe| probe.form_text() =>
            deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32, deserialize_i64 visit_i64,
            deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32, deserialize_u64 visit_u64,
            deserialize_f32 visit_f32, deserialize_f64 visit_f64;
        |probe| probe.form_text().or(probe.wide_digits()) => deserialize_i128 visit_i128, deserialize_u128 visit_u128;
    }

    serde::forward_to_deserialize_any! {
        char str string bytes byte_buf unit unit_struct map identifier
    }
}

struct Items<'de, 'p> {
    parent: Probe<'de, 'p>,
    items: &'de [Value],
    next: usize,
}

impl<'de> de::SeqAccess<'de> for Items<'de, '_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Fault> {
        let index = self.next;
        let Some(item) = self.items.get(index) else { return self.parent.end() };
        self.next += 1;
        seed.deserialize(Probe { is_item: true, ..self.parent.child(index, item) })
            .map(Some)
            .map_err(|fault| fault.within(index, &format!("[{index}]")))
    }
}

struct Entries<'de, 'p> {
    parent: Probe<'de, 'p>,
    object: &'de Map<String, Value>,
    fields: &'static [WireField],
    names: &'static [&'static str],
    all: Rc<[Entry<'de>]>,
    next: usize,
    /// Whether the last key was read as a sensitive value.
    is_secret_key: bool,
}

impl Entries<'_, '_> {
    /// A key as a step of a path. In a sensitive value, any key but the type's own may be part of the secret.
    fn step(&self, key: &str) -> String {
        let is_own =
            || self.names.contains(&key) || self.fields.iter().any(|field| field.keys.contains(&key));
        let is_secret = self.is_secret_key || (session::is_secret() && !is_own());
        if is_secret { String::new() } else { excerpt(key, QUOTE_LIMIT) }
    }
}

impl<'de> de::MapAccess<'de> for Entries<'de, '_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Fault> {
        if let Some(&(key, _)) = self.all.get(self.next) {
            let (read, is_secret_key) = session::meets_secret(|| seed.deserialize(Key(key)));
            (self.next, self.is_secret_key) = (self.next + 1, is_secret_key);
            return read.map(Some).map_err(|fault| fault.within(self.next - 1, &self.step(key)));
        }
        let absent = |field: &&WireField| {
            !field.keys.iter().any(|&key| self.object.contains_key(key)) && (field.required)()
        };
        let missing: Vec<_> =
            self.fields.iter().filter(absent).filter_map(|field| field.keys.first()).collect();
        if missing.is_empty() {
            self.parent.end()
        } else {
            Err(Fault::new(missing.into_iter().map(|key| required(key))))
        }
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        let index =
            self.next.checked_sub(1).ok_or_else(|| Fault::custom("a value was read before its key"))?;
        let (key, value) = self.all[index];
        seed.deserialize(self.parent.child(index, value))
            .map_err(|fault| fault.within(index, &self.step(key)))
    }
}

/// An object's key, which JSON spells as text whatever its type.
struct Key<'de>(&'de str);

macro_rules! parse_key {
    ($($($method:ident)* => $visit:ident;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            match self.0.parse() {
                Ok(parsed) => visitor.$visit(parsed),
                Err(_) => self.deserialize_any(visitor),
            }
        }
    )*)*};
}

impl<'de> Deserializer<'de> for Key<'de> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_borrowed_str(self.0)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_enum(BorrowedStrDeserializer::new(self.0))
    }

    parse_key! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 => visit_i64;
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 => visit_u64;
        deserialize_i128 => visit_i128;
        deserialize_u128 => visit_u128;
        deserialize_f32 deserialize_f64 => visit_f64;
        deserialize_bool => visit_bool;
    }

    serde::forward_to_deserialize_any! {
        char str string bytes byte_buf option unit unit_struct seq tuple tuple_struct map struct
        identifier ignored_any
    }
}
