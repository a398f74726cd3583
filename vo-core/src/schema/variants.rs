//! Enums with data, in each of serde's four taggings.

use schemars::SchemaGenerator;
use serde_json::json;

use super::object::Object;
use super::{Form, Keywords, constant, describe, keywords};
use crate::label::Docs;

pub enum Tagging {
    External,
    Internal { tag: &'static str },
    Adjacent { tag: &'static str, content: &'static str, closed: bool },
    Untagged,
}

pub struct Variant {
    pub name: &'static str,
    pub docs: Docs,
    pub tagging: Tagging,
    pub content: Form,
    /// `#[serde(other)]`: it stands for every name that no other variant has.
    pub is_other: bool,
}

pub(super) fn schema(variants: Vec<Variant>, generator: &mut SchemaGenerator) -> Keywords {
    let overlap = variants.iter().any(|variant| matches!(variant.tagging, Tagging::Untagged));
    let named: Vec<_> =
        variants.iter().filter(|variant| !variant.is_other).map(|variant| variant.name).collect();
    let branches: Vec<_> = variants.into_iter().map(|variant| branch(variant, &named, generator)).collect();
    keywords(match (branches.is_empty(), overlap) {
        (true, _) => false.into(),
        (false, true) => json!({"anyOf": branches}),
        (false, false) => json!({"oneOf": branches}),
    })
}

fn branch(variant: Variant, named: &[&str], generator: &mut SchemaGenerator) -> Keywords {
    let name = if variant.is_other {
        keywords(json!({"type": "string", "not": {"enum": named}}))
    } else {
        constant(variant.name)
    };
    let mut schema = match (variant.tagging, variant.content) {
        (Tagging::Untagged, form) => form.schema(generator),
        (Tagging::External, Form::Unit) => name,
        (Tagging::External, form) => {
            Object::default().closed(true).with(variant.name, form.schema(generator), true).finish()
        }
        (Tagging::Internal { tag }, form) => form.object(generator).with(tag, name, true).finish(),
        (Tagging::Adjacent { tag, content, closed }, form) => {
            let required = !matches!(form, Form::Unit);
            let object = Object::default().closed(closed).with(tag, name, true);
            object.with(content, form.schema(generator), required).finish()
        }
    };
    describe(&mut schema, variant.docs);
    schema
}
