//! Gives equal values one serde form, where they differ in how a decimal is spelt: `1.5` and `1.50`.
//!
//! To serde a decimal is a string like any other. So a string that looks like one is respelt, the value
//! is read back, and `==` tells whether it was one.
#![allow(missing_docs)]

use std::collections::BTreeSet;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use vo_core::__private::offer::Offer;

/// Bounds the work on a value with a great many strings that look like decimals.
const MAX_PLACES: usize = 64;
/// Past this exponent, a decimal is not spelt out.
const MAX_ZEROS: u64 = 1000;

/// Reads a `T` from its serde form.
pub struct Reader<T>(fn(&Value) -> Option<T>);

impl<T: DeserializeOwned> Offer<T> for Reader<T> {
    fn offer() -> Self {
        Self(|form| T::deserialize(form).ok())
    }
}

/// Implemented by a value table's derive, which alone can see whether `T` has `Deserialize`.
pub trait Reread<T>: 'static {
    fn reader() -> Option<Reader<T>>;
}

/// The keys that lead to a string, without the indexes of arrays: all its strings are of one type.
type Place = Vec<String>;

/// The serde form of `value`, which is `form`, without the trailing zeros of its decimals. `None` if
/// that is `form` itself.
pub fn respelt<T: Serialize + Eq>(value: &T, form: &mut Value, reader: &Reader<T>) -> Option<Value> {
    let mut places = BTreeSet::new();
    each_decimal(form, &mut Vec::new(), &mut |place, _, _| places.extend([(place.len(), place.clone())]));
    if places.is_empty() {
        return None;
    }
    let attempt = |form: &Value, only: Option<&Place>| {
        let mut changed = form.clone();
        each_decimal(&mut changed, &mut Vec::new(), &mut |place, text, shortest| {
            if only.is_none_or(|only| only == place) {
                *text = shortest;
            }
        });
        serde_json::to_value(reader.0(&changed).filter(|read| read == value)?).ok()
    };
    attempt(form, None).or_else(|| {
        let one_by_one = places.iter().take(MAX_PLACES);
        one_by_one.fold(None, |best: Option<Value>, (_, place)| {
            attempt(best.as_ref().unwrap_or(form), Some(place)).or(best)
        })
    })
}

/// Visits each string that has a shorter spelling as a decimal, with that spelling.
fn each_decimal(form: &mut Value, place: &mut Place, visit: &mut dyn FnMut(&Place, &mut String, String)) {
    match form {
        Value::String(text) => {
            if let Some(shortest) = shortest(text).filter(|shortest| shortest != text) {
                visit(place, text, shortest);
            }
        }
        Value::Array(items) => items.iter_mut().for_each(|item| each_decimal(item, place, visit)),
        Value::Object(entries) => {
            for (key, value) in entries {
                place.push(key.clone());
                each_decimal(value, place, visit);
                place.pop();
            }
        }
        _ => {}
    }
}

/// One spelling for all the equal decimals that have a point or an exponent.
fn shortest(text: &str) -> Option<String> {
    let (sign, unsigned) = text.strip_prefix('-').map_or(("", text), |rest| ("-", rest));
    let (number, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if whole.is_empty() || whole == unsigned || !is_digits(whole) || !is_digits(fraction) {
        return None;
    }
    let all = [whole, fraction].concat();
    let (exponent, significant) = (i64::from(exponent.parse::<i32>().ok()?), all.trim_end_matches('0'));
    let exponent = exponent + i64::try_from(whole.len()).ok()? - i64::try_from(significant.len()).ok()?;
    let (digits, zeros) =
        (significant.trim_start_matches('0'), usize::try_from(exponent.unsigned_abs()).ok()?);
    Some(if digits.is_empty() {
        "0".to_owned()
    } else if exponent.unsigned_abs() > MAX_ZEROS {
        format!("{sign}{digits}e{exponent}")
    } else if exponent >= 0 {
        format!("{sign}{digits}{}", "0".repeat(zeros))
    } else {
        let padded = format!("{digits:0>width$}", width = zeros + 1);
        let (whole, fraction) = padded.split_at(padded.len() - zeros);
        format!("{sign}{whole}.{fraction}")
    })
}
