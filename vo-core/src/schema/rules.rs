//! Rules as keywords. A rule that JSON Schema cannot state is left to the gate.

use std::cmp::Ordering;
use std::ops::Bound;

use serde_json::{Number, Value};

use super::{Keywords, has_type, pattern, require, text};
use crate::Param;
use crate::rules::describe::Rule;
use crate::rules::validate::Unit;

pub(super) fn apply(schema: &mut Keywords, rule: &Rule) {
    match rule {
        Rule::NotEmpty(unit) => lengths(schema, 1, usize::MAX, *unit),
        Rule::Len { min, max, unit } => lengths(schema, *min, *max, *unit),
        Rule::Range { start, end } if has_type(schema, "integer") || has_type(schema, "number") => {
            limit(schema, start, ["minimum", "exclusiveMinimum"], Ordering::Greater);
            limit(schema, end, ["maximum", "exclusiveMaximum"], Ordering::Less);
        }
        Rule::Regex(source) if has_type(schema, "string") => {
            if let Some(portable) = pattern::portable(source) {
                require(schema, "pattern", portable.into());
            }
        }
        Rule::Text(rule) if has_type(schema, "string") => {
            require(schema, "pattern", text::pattern(*rule).into())
        }
        Rule::OneOf(choices) if has_type(schema, "string") => {
            one_of(schema, choices, |choice| match choice {
                Param::Text(text) => Some(text.as_str().into()),
                _ => None,
            })
        }
        Rule::Each(rules) => {
            for item in items(schema) {
                rules.iter().for_each(|rule| apply_to_item(item, rule));
            }
        }
        _ => {}
    }
}

/// A field's own choices of numbers come in their serde form, from `Field::one_of`.
fn apply_to_item(schema: &mut Keywords, rule: &Rule) {
    match rule {
        Rule::OneOf(choices) if has_type(schema, "integer") => {
            one_of(schema, choices, |choice| match choice {
                Param::Integer(integer) => Number::from_i128(*integer).map(Value::from),
                _ => None,
            })
        }
        _ => apply(schema, rule),
    }
}

/// The schemas of a list's items or a map's values. A map with numbers for keys has them under a pattern.
fn items(schema: &mut Keywords) -> impl Iterator<Item = &mut Keywords> {
    let found = schema.iter_mut().flat_map(|(keyword, value)| match (keyword.as_str(), value) {
        ("patternProperties", Value::Object(patterns)) => patterns.values_mut().collect(),
        ("items" | "additionalProperties", item) => vec![item],
        _ => Vec::new(),
    });
    found.filter_map(Value::as_object_mut)
}

fn one_of(schema: &mut Keywords, choices: &[Param], spelt: impl Fn(&Param) -> Option<Value>) {
    let null = has_type(schema, "null").then_some(Some(Value::Null));
    if let Some(choices) = choices.iter().map(spelt).chain(null).collect() {
        require(schema, "enum", choices);
    }
}

fn lengths(schema: &mut Keywords, min: usize, max: usize, unit: Unit) {
    let kinds = [("string", "Length"), ("array", "Items"), ("object", "Properties")];
    let Some((kind, measure)) = kinds.into_iter().find(|(kind, _)| has_type(schema, kind)) else { return };
    // Text has no more characters than bytes, but it may have fewer.
    if min > 0 && !(kind == "string" && unit == Unit::Bytes) {
        tighten(schema, &format!("min{measure}"), min.into(), Ordering::Greater);
    }
    if max < usize::MAX {
        tighten(schema, &format!("max{measure}"), max.into(), Ordering::Less);
    }
}

fn limit(schema: &mut Keywords, bound: &Bound<Param>, [included, excluded]: [&str; 2], tighter: Ordering) {
    let is_f32 = schema.get("format").is_some_and(|format| format == "float");
    let (keyword, number) = match *bound {
        Bound::Included(Param::Integer(limit)) => (included, Number::from_i128(limit)),
        Bound::Excluded(Param::Integer(limit)) => (excluded, Number::from_i128(limit)),
        Bound::Included(Param::Float(limit)) if is_f32 => {
            (included, Number::from_f64(looser(limit, tighter)))
        }
        Bound::Included(Param::Float(limit)) => (included, Number::from_f64(limit)),
        Bound::Excluded(Param::Float(limit)) => (excluded, Number::from_f64(limit)),
        _ => return,
    };
    if let Some(number) = number {
        tighten(schema, keyword, number, tighter);
    }
}

/// `0.1f32` is 0.1 in JSON text and 0.10000000149 in a `Value`. The limit must admit both.
#[expect(clippy::cast_possible_truncation, reason = "the limit was an `f32`")]
fn looser(printed: f64, tighter: Ordering) -> f64 {
    let widened = f64::from(printed as f32);
    if widened.total_cmp(&printed) == tighter { printed } else { widened }
}

/// Sets a limit, unless the type or an earlier rule has a tighter one.
fn tighten(schema: &mut Keywords, keyword: &str, new: Number, tighter: Ordering) {
    let order = |old: &Number| match (old.as_i128(), new.as_i128()) {
        (Some(old), Some(new)) => Some(old.cmp(&new)),
        _ => old.as_f64().partial_cmp(&new.as_f64()),
    };
    if schema.get(keyword).and_then(|old| order(old.as_number()?)) != Some(tighter) {
        schema.insert(keyword.into(), new.into());
    }
}
