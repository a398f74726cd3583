//! The properties that the targets share.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use serde::Serialize;
use serde::de::DeserializeOwned;
use vo_core::Error;

/// A value comes back equal from its text and its JSON. A refusal prints on one line.
pub fn check_parsed<V>(parsed: Result<V, Error>)
where
    V: FromStr<Err = Error> + Display + Debug + PartialEq + Serialize + DeserializeOwned,
{
    match parsed {
        Ok(value) => {
            assert_eq!(value.to_string().parse::<V>().as_ref(), Ok(&value), "{value}");
            check_json_round_trip(&value);
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
    }
}

pub fn check_json_round_trip<V: Debug + PartialEq + Serialize + DeserializeOwned>(value: &V) {
    let json = serde_json::to_string(value).expect("a valid value should serialise");
    assert_eq!(vo_core::json::from_str::<V>(&json).as_ref(), Ok(value), "{json}");
}
