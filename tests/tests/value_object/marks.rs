//! A version mark is never missed, and never taken twice.

use serde_json::json;
use vo_core::json::{self, Value};
use vo_core::{Violation, value_object};
use vo_tests::refusal;

pub fn same(document: Value) -> Result<Value, Violation> {
    Ok(document)
}

fn hundredfold(number: &Value) -> Result<Value, Violation> {
    number
        .as_i64()
        .map(|number| json!(number * 100))
        .ok_or_else(|| Violation::new("type", "must be a number"))
}

pub fn to_cents(mut document: Value) -> Result<Value, Violation> {
    document["amount"] = hundredfold(&document["amount"])?;
    Ok(document)
}

#[value_object(version = 2, upgrade(to_cents))]
pub struct Price {
    amount: i64,
}

#[value_object(version = 2, upgrade(|old| hundredfold(&old)))]
pub struct Count(i64);

const PRICE: &str = r#"{"$v":2,"amount":500}"#;

#[test]
fn a_type_with_no_version_refuses_a_later_document() {
    #[value_object]
    struct Old {
        amount: i64,
    }
    #[value_object(version = 1)]
    struct First {
        amount: i64,
    }
    #[value_object]
    struct Flat {
        #[serde(flatten)]
        old: Old,
    }
    #[derive(serde::Serialize, serde::Deserialize, Debug, Clone, PartialEq, Eq, Hash)]
    struct Foreign {
        amount: Option<i64>,
    }
    #[value_object]
    struct Around(Foreign);

    for document in [PRICE, r#"{"amount":500,"$v":2}"#, r#"{"amount":500,"\u0024v":3}"#] {
        assert_eq!(refusal(json::from_str::<Old>(document)), [":version"]);
        assert_eq!(refusal(json::from_str::<First>(document)), [":version"]);
        assert_eq!(refusal(json::from_str::<Flat>(document)), [":version"]);
        assert_eq!(refusal(json::from_str::<Around>(document)), [":version"]);
    }
    let error = serde_json::from_str::<Old>(PRICE).unwrap_err().to_string();
    assert!(
        error.starts_with("is a version 2 document, and this program reads Old up to version 1"),
        "{error}"
    );
    assert_eq!(json::from_str(r#"{"$v":1,"amount":5}"#), Ok(Old::new(5)));
}

#[test]
fn a_flattened_types_mark_is_not_taken_for_its_owners() {
    #[value_object]
    struct Before {
        #[serde(flatten)]
        price: Price,
    }
    #[value_object(version = 2, upgrade(same))]
    struct After {
        #[serde(flatten)]
        price: Price,
    }
    assert_eq!(json::from_str(PRICE), Ok(Before::new(Price::new(500))));
    for document in [PRICE, r#"{"amount":500,"$v":2}"#] {
        assert_eq!(refusal(json::from_str::<After>(document)), [":version"]);
    }
    let after = After::new(Price::new(500));
    assert_eq!(json::from_str(r#"{"amount":5}"#).as_ref(), Ok(&after));
    assert_eq!(serde_json::to_string(&after).unwrap(), format!(r#"{{"$v":2,"$value":{PRICE}}}"#));
}

#[test]
fn two_flattened_types_of_different_versions_are_not_written() {
    #[value_object(version = 3, upgrade(same, same))]
    struct Tax {
        rate: u8,
    }
    #[value_object]
    struct Both {
        #[serde(flatten)]
        price: Price,
        #[serde(flatten)]
        tax: Tax,
    }
    assert!(serde_json::to_string(&Both::new(Price::new(1), Tax::new(1))).is_err());
}

#[test]
fn a_newtype_that_gains_a_version_reads_its_old_documents() {
    #[value_object(version = 2, upgrade(same))]
    struct Fee(Price);
    #[value_object(version = 3, upgrade(same, same))]
    struct Later(Price);
    #[value_object(version = 2, upgrade(same))]
    struct Optional(Option<Price>);
    #[value_object]
    struct RolledBack(Price);

    let wrapped = format!(r#"{{"$v":2,"$value":{PRICE}}}"#);
    for document in [r#"{"amount":5}"#, PRICE, r#"{"amount":500,"$v":2}"#, &wrapped] {
        assert_eq!(json::from_str(document), Ok(Fee::new(Price::new(500))));
        assert_eq!(json::from_str(document), Ok(Later::new(Price::new(500))));
        assert_eq!(json::from_str(document), Ok(Optional::new(Some(Price::new(500)))));
    }
    assert_eq!(refusal(json::from_str::<RolledBack>(&wrapped)), [":version"]);
}

#[test]
fn one_mark_for_two_versioned_newtypes_is_refused() {
    #[value_object(version = 2, upgrade(same))]
    struct Outer(Count);
    assert_eq!(refusal(json::from_str::<Outer>(r#"{"$v":2,"$value":500}"#)), [":version"]);
    for document in ["5", r#"{"$v":2,"$value":{"$v":2,"$value":500}}"#] {
        assert_eq!(json::from_str(document), Ok(Outer::new(Count::new(500))));
    }
}
