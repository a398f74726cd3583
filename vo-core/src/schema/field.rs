//! One field: its type's schema, with the field's rules, default and docs.

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::Serialize;
use serde_json::Value;

use super::{Keywords, describe, has_type, keywords, require, rules};
use crate::detect::offer::Offer;
use crate::label::Docs;
use crate::rules::describe::{Describe, Rule};

/// A type's `JsonSchema`.
pub struct Source {
    inline: fn(&mut SchemaGenerator) -> Schema,
    referred: fn(&mut SchemaGenerator) -> Schema,
}

impl<T: JsonSchema> Offer<T> for Source {
    fn offer() -> Self {
        Self { inline: T::json_schema, referred: SchemaGenerator::subschema_for::<T> }
    }
}

/// A type's `Serialize`. It gives a value as JSON text has it, then as `to_value` has it: an `f32`
/// differs between the two.
pub struct Json<T>(fn(&T) -> Option<[Value; 2]>);

impl<T: Serialize> Offer<T> for Json<T> {
    fn offer() -> Self {
        Self(|value| {
            let text = serde_json::to_string(value).ok()?;
            Some([serde_json::from_str(&text).ok()?, serde_json::to_value(value).ok()?])
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Presence {
    Required,
    Optional,
    /// Serde reads a missing key as `None`, whatever name the `Option` goes by.
    UnlessNullable,
}

pub struct Field {
    pub(super) key: &'static str,
    pub(super) presence: Presence,
    pub(super) is_flattened: bool,
    pub(super) is_option: bool,
    docs: Docs,
    source: Option<Source>,
    rules: Vec<Rule>,
    choices: Vec<Vec<Value>>,
    default: Option<Value>,
}

impl Field {
    pub fn new(
        key: &'static str,
        docs: Docs,
        source: Option<Source>,
        presence: Presence,
        is_option: bool,
    ) -> Self {
        let (rules, choices) = (Vec::new(), Vec::new());
        Self { key, presence, is_flattened: false, is_option, docs, source, rules, choices, default: None }
    }

    pub fn flattened(self) -> Self {
        Self { is_flattened: true, ..self }
    }

    /// Takes the rules of the field of `V` at `index`.
    pub fn ruled<V: Describe>(self, index: usize) -> Self {
        let rules = V::describe().fields.into_iter().nth(index).map(|field| field.rules);
        Self { rules: rules.unwrap_or_default(), ..self }
    }

    /// For all but text, `Rule::OneOf` has the choices as `Debug` prints them, which is not their serde form.
    pub fn one_of<T>(mut self, json: Option<Json<T>>, choices: &[T]) -> Self {
        let spelt = json.and_then(|json| choices.iter().map(json.0).collect::<Option<Vec<_>>>());
        self.choices.extend(spelt.map(|spelt| {
            let mut choices = spelt.into_flattened();
            choices.dedup();
            choices.extend(self.is_option.then_some(Value::Null));
            choices
        }));
        self
    }

    pub fn defaulted<T>(self, json: Option<Json<T>>, value: Option<T>) -> Self {
        let default = json.zip(value).and_then(|(json, value)| json.0(&value)).map(|[text, _]| text);
        Self { default, ..self }
    }

    pub(super) fn schema(&self, generator: &mut SchemaGenerator) -> Keywords {
        self.refine(self.source.as_ref().map(|source| (source.referred)(generator)))
    }

    pub(super) fn inline(&self, generator: &mut SchemaGenerator) -> Keywords {
        self.refine(self.source.as_ref().map(|source| (source.inline)(generator)))
    }

    pub(super) fn is_required(&self, schema: &Keywords, generator: &SchemaGenerator) -> bool {
        match self.presence {
            Presence::Required => true,
            Presence::Optional => false,
            Presence::UnlessNullable => {
                let name = schema.get("$ref").and_then(|path| path.as_str()?.rsplit('/').next());
                let defined = name.and_then(|name| generator.definitions().get(name)?.as_object());
                !self.is_option && !is_nullable(defined.unwrap_or(schema))
            }
        }
    }

    fn refine(&self, schema: Option<Schema>) -> Keywords {
        let mut schema = schema.map(|schema| keywords(schema.to_value())).unwrap_or_default();
        for rule in &self.rules {
            rules::apply(&mut schema, rule);
        }
        for choices in &self.choices {
            require(&mut schema, "enum", choices.as_slice().into());
        }
        schema.extend(self.default.clone().map(|value| ("default".into(), value)));
        describe(&mut schema, self.docs);
        schema
    }
}

fn is_nullable(schema: &Keywords) -> bool {
    let branches = schema.get("anyOf").and_then(Value::as_array).into_iter().flatten();
    has_type(schema, "null") || branches.filter_map(Value::as_object).any(is_nullable)
}
