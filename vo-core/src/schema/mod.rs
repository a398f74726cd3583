//! JSON Schema from the serde form that generated code spells out.
//!
//! A schema may accept more than the gate does, but never less than what a value serialises to. So
//! whatever is unknown, such as a field without `JsonSchema`, accepts anything.

mod field;
mod format;
mod object;
mod pattern;
mod rules;
mod text;
mod variants;

pub use field::{Field, Json, Presence, Source};
pub use format::Format;
pub use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde_json::{Map, Value, json};
pub use variants::{Tagging, Variant};

use crate::json::version::{MARK, WRAPPED};
use crate::label::{self, Docs, Labelled};
use object::Object;

type Keywords = Map<String, Value>;

/// What serde reads or writes for a type or for a variant's content.
pub enum Form {
    Unknown,
    Unit,
    Value(Box<Field>),
    Tuple(Vec<Field>),
    Object {
        fields: Vec<Field>,
        closed: bool,
    },
    Names(&'static [&'static str], &'static [Docs]),
    Variants(Vec<Variant>),
    /// The form with one more key, whose value is fixed: a struct's tag.
    Tagged {
        key: &'static str,
        name: &'static str,
        form: Box<Form>,
    },
    Versioned {
        version: u64,
        inline: bool,
        form: Box<Form>,
    },
}

pub fn of<V: Labelled>(
    read: fn() -> Form,
    written: fn() -> Form,
    format: Option<Format>,
    generator: &mut SchemaGenerator,
) -> Schema {
    let form = if generator.contract().is_serialize() { written() } else { read() };
    let mut schema = match form {
        // Written out rather than referred to, so that the value can be flattened as its inside can.
        Form::Value(field) => field.inline(generator),
        form => form.schema(generator),
    };
    schema.extend(format.map(|format| ("format".into(), format.0.into())));
    describe(&mut schema, V::DOCS);
    schema.into()
}

impl Form {
    pub fn value(field: Field) -> Self {
        Self::Value(Box::new(field))
    }

    fn schema(self, generator: &mut SchemaGenerator) -> Keywords {
        match self {
            Self::Unknown => Keywords::new(),
            Self::Unit => keywords(json!({"type": "null"})),
            Self::Value(field) => field.schema(generator),
            Self::Tuple(fields) => tuple(&fields, generator),
            Self::Object { .. } => self.object(generator).finish(),
            Self::Names(names, docs) => enumeration(names, docs),
            Self::Variants(variants) => variants::schema(variants, generator),
            Self::Tagged { key, name, form } => {
                let required = generator.contract().is_serialize();
                form.object(generator).with(key, constant(name), required).finish()
            }
            Self::Versioned { version, inline, form } => {
                let object = if inline {
                    form.object(generator)
                } else {
                    Object::default().with(WRAPPED, form.schema(generator), true)
                };
                object.with(MARK, keywords(json!({"type": "integer", "const": version})), true).finish()
            }
        }
    }

    /// The form as an object that can take more keys.
    fn object(self, generator: &mut SchemaGenerator) -> Object {
        match self {
            Self::Object { fields, closed } => Object::of(&fields, closed, generator),
            Self::Unit => Object::default(),
            Self::Value(field) => Object::around(field.inline(generator)),
            other => Object::around(other.schema(generator)),
        }
    }
}

fn tuple(fields: &[Field], generator: &mut SchemaGenerator) -> Keywords {
    let required = fields.iter().filter(|field| field.presence != Presence::Optional).count();
    let mut schema = keywords(json!({"type": "array", "minItems": required, "maxItems": fields.len()}));
    // If an item may be left out, the later ones have no fixed position.
    if required == fields.len() && required > 0 {
        schema.insert("prefixItems".into(), fields.iter().map(|field| field.schema(generator)).collect());
    }
    schema
}

/// A plain `enum`, which client generators understand better than a `oneOf` of described constants.
fn enumeration(names: &[&str], docs: &[Docs]) -> Keywords {
    let mut schema = keywords(json!({"type": "string", "enum": names}));
    let descriptions: Vec<_> = docs.iter().map(|docs| label::description(docs).unwrap_or_default()).collect();
    if descriptions.iter().any(|description| !description.is_empty()) {
        schema.insert("x-enum-descriptions".into(), descriptions.into());
    }
    schema
}

fn constant(name: &str) -> Keywords {
    keywords(json!({"type": "string", "const": name}))
}

fn describe(schema: &mut Keywords, docs: Docs) {
    schema.extend(label::description(docs).map(|text| ("description".into(), text.into())));
}

fn keywords(schema: Value) -> Keywords {
    match schema {
        Value::Object(keywords) => keywords,
        Value::Bool(false) => Keywords::from_iter([("not".into(), json!({}))]),
        _ => Keywords::new(),
    }
}

fn has_type(schema: &Keywords, name: &str) -> bool {
    match schema.get("type") {
        Some(Value::Array(names)) => names.iter().any(|listed| listed == name),
        other => other.is_some_and(|only| only == name),
    }
}

/// Adds a keyword, and keeps an earlier one of the same name in force.
fn require(schema: &mut Keywords, keyword: &str, value: Value) {
    if !schema.contains_key(keyword) {
        schema.insert(keyword.into(), value);
    } else if let Value::Array(all) = schema.entry("allOf").or_insert_with(|| json!([])) {
        all.push(json!({keyword: value}));
    }
}
