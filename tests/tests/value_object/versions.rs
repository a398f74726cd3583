//! Documents of older and newer versions.

use serde_json::json;
use vo_core::json::{self, Value};
use vo_core::{Violation, value_object};
use vo_tests::refusal;

#[value_object(version = 3, upgrade(from_text, add_floor))]
#[serde(deny_unknown_fields)]
struct Address {
    #[value(validate(not_empty))]
    street: String,
    #[value(validate(range(0..=99)))]
    floor: i8,
}

fn from_text(document: Value) -> Result<Value, Violation> {
    document
        .as_str()
        .map(|street| json!({"street": street}))
        .ok_or_else(|| Violation::new("shape", "must be text"))
}

fn add_floor(mut document: Value) -> Result<Value, Violation> {
    document
        .as_object_mut()
        .ok_or_else(|| Violation::new("shape", "must be an object"))?
        .insert("floor".into(), 0.into());
    Ok(document)
}

#[test]
fn every_version_reads_as_the_current_one() {
    let address = Address::try_new("High St", 0).unwrap();
    let current = r#"{"$v":3,"street":"High St","floor":0}"#;
    assert_eq!(serde_json::to_string(&address).unwrap(), current);
    for document in [
        current,
        r#"{"floor":0,"street":"High St","$v":3}"#,
        r#"{"$v":2,"street":"High St"}"#,
        r#""High St""#,
    ] {
        assert_eq!(serde_json::from_str::<Address>(document).unwrap(), address, "{document}");
    }
}

#[test]
fn an_upgraded_document_is_still_validated() {
    let input = json!(["", 5, {"$v": 3, "street": "", "floor": -1}, {"$v": 3}, {"$v": "x"}]);
    assert_eq!(
        refusal(json::from_value::<Vec<Address>>(&input)),
        [
            "[0].street:not_empty",
            "[1]:shape",
            "[2].floor:range",
            "[2].street:not_empty",
            "[3].street:required",
            "[3].floor:required",
            "[4].$v:version"
        ]
    );
}

#[test]
fn a_newer_document_is_refused_by_name() {
    assert_eq!(
        json::from_str::<Address>(r#"{"$v":4,"street":"a","floor":1}"#).unwrap_err().to_string(),
        "is a version 4 document, and this program reads Address up to version 3"
    );
}

#[test]
fn a_newtype_wraps_its_value() {
    #[value_object(version = 2, upgrade(|tag| Ok::<_, Violation>(json!([tag]))))]
    struct Tags(Vec<String>);
    let tags = Tags::new(vec!["a".into()]);
    assert_eq!(serde_json::to_string(&tags).unwrap(), r#"{"$v":2,"$value":["a"]}"#);
    for document in [r#""a""#, r#"{"$v":2,"$value":["a"]}"#, r#"{"$value":["a"],"$v":2}"#] {
        assert_eq!(json::from_str::<Tags>(document).unwrap(), tags);
    }
}
