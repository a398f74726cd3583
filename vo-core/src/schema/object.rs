//! An object whose keys may come from several types: flattened fields, tags and marks.

use schemars::SchemaGenerator;
use serde_json::{Value, json};

use super::{Field, Keywords, has_type, keywords};

#[derive(Default)]
pub(super) struct Object {
    properties: Keywords,
    required: Vec<Value>,
    /// Flattened schemas that are more than a list of keys.
    parts: Vec<Value>,
    /// What the keys that nothing names must hold.
    rest: Option<Value>,
    /// Whether a part has keys that are not known, so that `rest` could refuse them.
    is_partial: bool,
}

impl Object {
    pub(super) fn of(fields: &[Field], closed: bool, generator: &mut SchemaGenerator) -> Self {
        let mut object = Self::default().closed(closed);
        for field in fields {
            if field.is_flattened {
                let mut inner = field.inline(generator);
                // Whether unknown keys are allowed is for the outer type to say.
                inner.retain(|keyword, value| !(is_about_the_rest(keyword) && *value == false));
                if field.is_option || field.presence == super::Presence::Optional {
                    inner = keywords(json!({"anyOf": [inner, {"type": "object"}]}));
                }
                object.absorb(inner);
            } else {
                let schema = field.schema(generator);
                let required = field.is_required(&schema, generator);
                object = object.with(field.key, schema, required);
            }
        }
        object
    }

    pub(super) fn around(inner: Keywords) -> Self {
        let mut object = Self::default();
        object.absorb(inner);
        object
    }

    pub(super) fn closed(self, closed: bool) -> Self {
        Self { rest: closed.then_some(false.into()), ..self }
    }

    pub(super) fn with(mut self, key: &str, schema: Keywords, required: bool) -> Self {
        self.properties.insert(key.into(), schema.into());
        self.required.extend(required.then(|| key.into()));
        self
    }

    pub(super) fn finish(self) -> Keywords {
        let mut schema = keywords(json!({"type": "object", "properties": self.properties}));
        if !self.required.is_empty() {
            schema.insert("required".into(), self.required.into());
        }
        if let Some(rest) = self.rest.filter(|_| !self.is_partial) {
            let keyword =
                if self.parts.is_empty() { "additionalProperties" } else { "unevaluatedProperties" };
            schema.insert(keyword.into(), rest);
        }
        if !self.parts.is_empty() {
            schema.insert("allOf".into(), self.parts.into());
        }
        schema
    }

    fn absorb(&mut self, mut inner: Keywords) {
        let rest = inner.remove("additionalProperties").or_else(|| inner.remove("unevaluatedProperties"));
        self.rest = rest.or(self.rest.take());
        let mut inner = self.open(inner);
        if let Some(Value::Object(properties)) = inner.remove("properties") {
            self.properties.extend(properties);
        }
        if let Some(Value::Array(required)) = inner.remove("required") {
            let new: Vec<_> = required.into_iter().filter(|key| !self.required.contains(key)).collect();
            self.required.extend(new);
        }
        if !inner.is_empty() {
            self.parts.push(inner.into());
        }
    }

    /// Keeps of a schema only what still holds once other keys stand beside its own.
    fn open(&mut self, schema: Keywords) -> Keywords {
        if has_type(&schema, "string") {
            return self.open_names(&schema);
        }
        let has_branches = ["oneOf", "anyOf", "allOf"].iter().any(|keyword| schema.contains_key(*keyword));
        self.is_partial |= !(has_branches || schema.contains_key("type"));
        let mut opened = Keywords::new();
        for (keyword, value) in schema {
            match (keyword.as_str(), value) {
                ("properties" | "required", value) => drop(opened.insert(keyword, value)),
                ("oneOf" | "anyOf" | "allOf", Value::Array(branches)) => {
                    let branches = branches.into_iter().map(|branch| self.open(keywords(branch))).collect();
                    // Opened branches may overlap.
                    opened.insert(keyword.replace("oneOf", "anyOf"), branches);
                }
                ("$ref" | "patternProperties", _) => self.is_partial = true,
                (keyword, value) => self.is_partial |= is_about_the_rest(keyword) && value != false,
            }
        }
        opened
    }

    /// A flattened unit variant is written as a key that holds `null`.
    fn open_names(&mut self, schema: &Keywords) -> Keywords {
        let listed = schema.get("enum").and_then(Value::as_array).into_iter().flatten();
        let names = listed.chain(schema.get("const")).filter_map(Value::as_str);
        let branches: Vec<_> =
            names.map(|name| json!({"properties": {name: {"type": "null"}}, "required": [name]})).collect();
        self.is_partial |= branches.is_empty();
        if branches.is_empty() { Keywords::new() } else { keywords(json!({"anyOf": branches})) }
    }
}

fn is_about_the_rest(keyword: &str) -> bool {
    matches!(keyword, "additionalProperties" | "unevaluatedProperties")
}
