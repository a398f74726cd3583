//! Whether a stored document says what the loaded value would be written as.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use vo_core::__private::version::MARK;
use vo_core::__private::{Survey, survey};

use crate::mapping::Staleness;

/// `None` for a document in canonical form. Spacing and the order of keys do not count.
pub fn staleness<T: Serialize + DeserializeOwned>(stored: &str, value: &T) -> Option<Staleness> {
    // Through text, as an `f32` becomes another number in a `Value`.
    let canonical = serde_json::to_string(value).ok().filter(|canonical| canonical != stored)?;
    let (stored, canonical): (Value, Value) =
        (serde_json::from_str(stored).ok()?, serde_json::from_str(&canonical).ok()?);
    if same(&stored, &canonical) {
        return None;
    }
    // Another program may keep keys here that this type does not know.
    let is_lossy = match survey::<T>(&stored) {
        Survey::Complete => false,
        Survey::Unknown => loses_a_key(&stored, &canonical),
        Survey::Ignores => true,
    };
    Some(if is_lossy { Staleness::Lossy("keys that the type does not know") } else { Staleness::Rewritable })
}

fn same(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Array(left), Value::Array(right)) => {
            left.len() == right.len() && left.iter().zip(right).all(|(a, b)| same(a, b))
        }
        (Value::Object(left), Value::Object(right)) => {
            left.len() == right.len()
                && left.iter().all(|(key, a)| right.get(key).is_some_and(|b| same(a, b)))
        }
        // `jsonb` spells 1e2 as 100.
        (Value::Number(a), Value::Number(b)) if a.is_f64() || b.is_f64() => a.as_f64() == b.as_f64(),
        _ => left == right,
    }
}

/// Across versions, keys cannot be compared: an upgrade step answers for what it removes.
fn loses_a_key(stored: &Value, canonical: &Value) -> bool {
    match (stored, canonical) {
        (Value::Array(stored), Value::Array(canonical)) => {
            stored.iter().zip(canonical).any(|(a, b)| loses_a_key(a, b))
        }
        (Value::Object(stored), Value::Object(canonical)) if stored.get(MARK) == canonical.get(MARK) => {
            stored.iter().any(|(key, a)| canonical.get(key).map_or(!a.is_null(), |b| loses_a_key(a, b)))
        }
        _ => false,
    }
}
