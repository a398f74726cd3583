//! `vo_core::json` accepts what serde accepts, and explains the rest without showing a secret.
#![no_main]

use std::collections::BTreeMap;
use std::fmt::Debug;

use libfuzzer_sys::fuzz_target;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use vo_core::types::{Email, Location, Money, OpenHours};
use vo_core::{Error, value_object};
use vo_fuzz::check_json_round_trip;

#[value_object(normalize(trim, lowercase), validate(len(1..=8)))]
#[derive(PartialOrd, Ord)]
struct Tag(String);

#[value_object(sensitive, validate(len(8..=16)))]
#[derive(PartialOrd, Ord)]
struct Token(String);

#[value_object(version = 2, upgrade(from_bare_number))]
struct Price {
    #[value(validate(range(0..=1000)))]
    amount: i64,
}

fn from_bare_number(old: Value) -> Result<Value, Error> {
    Ok(json!({"amount": old}))
}

#[value_object(rename_all = "snake_case")]
enum Size {
    Small,
    Large,
}

#[value_object]
enum Contact {
    Nobody,
    Mail(Email),
    Pair(Tag, u8),
    Visit { place: Location, hours: OpenHours },
}

#[value_object]
#[serde(tag = "kind")]
enum Payment {
    Cash { sum: Money },
    Card { token: Token, fee: Option<Price> },
}

#[value_object]
#[serde(deny_unknown_fields)]
struct Order {
    #[serde(default)]
    #[value(validate(len(..=3)))]
    tags: Vec<Tag>,
    #[serde(default)]
    prices: BTreeMap<Tag, Price>,
    size: Option<Size>,
    contact: Option<Contact>,
    payment: Option<Payment>,
    serial: Option<u128>,
    #[serde(default)]
    parts: Vec<Order>,
}

/// No message has this character of its own, so it can only have come from the input.
const SECRET: char = '§';

fn diagnose<V: Debug + PartialEq + Serialize + DeserializeOwned>(bytes: &[u8]) -> Option<Error> {
    let diagnosed = vo_core::json::from_slice::<V>(bytes);
    assert_eq!(diagnosed.as_ref().ok(), serde_json::from_slice::<V>(bytes).ok().as_ref());
    let error = diagnosed.map(|value| check_json_round_trip(&value)).err()?;
    assert!(!error.violations().is_empty() && !error.to_string().is_empty());
    Some(error)
}

fuzz_target!(|bytes: &[u8]| {
    diagnose::<Order>(bytes);
    diagnose::<Vec<Contact>>(bytes);
    diagnose::<BTreeMap<Token, Payment>>(bytes);
    if let Some(error) = diagnose::<Token>(bytes) {
        assert!(!format!("{error} {error:?}").contains(SECRET), "{error:?}");
    }
});
