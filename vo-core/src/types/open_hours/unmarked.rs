//! Documents without a version mark: days and hours, or `opening_hours` text.

use std::ops::RangeInclusive;

use serde_json::{Map, Value, json};

use super::parse::{self, Origin};
use super::{DAY, OpenHours};
use crate::rules::validate::range;
use crate::violation::{QUOTE_LIMIT, excerpt};
use crate::{Error, Violation};

pub fn upgrade(document: Value) -> Result<Value, Error> {
    let hours = match &document {
        Value::String(text) => parse::read(text, Origin::Document)?,
        Value::Object(object) => from_object(object)?,
        _ => return Err(Violation::new("type", "must be an object or opening_hours text").into()),
    };
    Ok(json!({"spans": hours.spans()}))
}

fn from_object(object: &Map<String, Value>) -> Result<OpenHours, Error> {
    if let Some(key) = object.keys().find(|key| !matches!(key.as_str(), "days" | "hours")) {
        let message = match key.as_str() {
            "spans" => "must come with the mark \"$v\": 2",
            _ => "must not be here: the keys are days and hours",
        };
        return Err(Violation::new("unknown_field", message).at(&excerpt(key, QUOTE_LIMIT)).into());
    }
    let list = |key| match object.get(key) {
        None => Ok([].iter().map(Value::as_i64)),
        Some(Value::Array(items)) => Ok(items.iter().map(Value::as_i64)),
        Some(_) => Err(Violation::new("type", "must be a list of whole numbers").at(key)),
    };
    from_days_and_hours(list("days")?, list("hours")?)
}

/// An item is `None` where the document holds something other than a whole number.
pub fn from_days_and_hours(
    days: impl Iterator<Item = Option<i64>>,
    hours: impl Iterator<Item = Option<i64>>,
) -> Result<OpenHours, Error> {
    let (days, hours) = (members("days", days, 1..=7), members("hours", hours, 0..=23));
    Error::check([&days, &hours].into_iter().filter_map(|list| list.as_ref().err().cloned()))?;
    let (days, hours) = (days?, hours?);
    let starts = days.iter().flat_map(|day| hours.iter().map(move |hour| (day - 1) * DAY + hour * 60));
    OpenHours::try_new(starts.map(|start| (start, start + 60)).collect())
}

/// Each listed number once, so that repeats cannot multiply.
fn members(
    name: &str,
    items: impl Iterator<Item = Option<i64>>,
    allowed: RangeInclusive<u16>,
) -> Result<Vec<u16>, Violation> {
    let bounds = i64::from(*allowed.start())..=i64::from(*allowed.end());
    let mut listed = 0_u32;
    for (index, item) in items.enumerate() {
        let number = item
            .ok_or_else(|| Violation::new("type", "must be a whole number"))
            .and_then(|number| range(&number, bounds.clone()).map(|()| number))
            .map_err(|violation| violation.at(&format!("{name}[{index}]")))?;
        listed |= 1 << number;
    }
    Ok(allowed.filter(|number| listed & (1 << number) != 0).collect())
}
