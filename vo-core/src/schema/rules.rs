//! Rules as keywords. A rule that JSON Schema cannot state is left to the gate.

use std::cmp::Ordering;
use std::ops::Bound;

use serde_json::Number;

use super::{Keywords, has_type, pattern, require};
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
        _ => {}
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
