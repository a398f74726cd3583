//! Serde's attributes work, and none of them leads round the gate.

use serde::{Deserialize, Deserializer};
use serde_json::{from_str, json};
use vo_core::value_object;

fn seven() -> u8 {
    7
}

fn doubled<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u8, D::Error> {
    u8::deserialize(deserializer).map(|number| number * 2)
}

#[test]
fn renames_and_defaults_apply_and_are_checked() {
    #[value_object]
    #[serde(deny_unknown_fields)]
    struct Settings {
        #[serde(rename = "n", default = "seven")]
        #[value(validate(range(..=9)))]
        number: u8,
        #[serde(default, skip_serializing_if = "String::is_empty")]
        #[value(validate(not_empty))]
        name: String,
    }
    assert_eq!(json!(from_str::<Settings>(r#"{"name":"a"}"#).unwrap()), json!({"n": 7, "name": "a"}));
    assert!(from_str::<Settings>("{}").unwrap_err().to_string().contains("name: must not be empty"));
    assert!(
        from_str::<Settings>(r#"{"name":"a","number":1}"#).unwrap_err().to_string().contains("unknown field")
    );
}

#[test]
fn a_struct_default_fills_missing_fields() {
    #[value_object(default = PageParts { size: 20, from: 0 })]
    #[serde(default)]
    struct Page {
        #[value(validate(range(1..=100)))]
        size: u8,
        from: u32,
    }
    assert_eq!(from_str::<Page>(r#"{"from":5}"#).unwrap(), Page::default().with_from(5).unwrap());
    assert!(from_str::<Page>(r#"{"size":0}"#).is_err());
}

#[test]
fn other_routes_still_end_at_the_gate() {
    #[value_object(validate(range(..10)))]
    struct Doubled(#[serde(deserialize_with = "doubled")] u8);

    #[value_object]
    struct Skipped {
        #[serde(skip)]
        #[value(validate(range(1..)))]
        number: u8,
    }

    #[value_object]
    #[serde(from = "u8")]
    struct Converted {
        #[value(validate(range(1..)))]
        number: u8,
    }
    impl From<u8> for ConvertedParts {
        fn from(number: u8) -> Self {
            Self { number }
        }
    }

    #[value_object]
    struct Flat {
        #[serde(flatten)]
        inner: Skipped,
    }

    assert_eq!(from_str::<Doubled>("4").unwrap().get(), 8);
    assert_eq!(from_str::<Converted>("1").unwrap().number(), 1);
    let refused = [
        from_str::<Doubled>("5").err(),
        from_str::<Skipped>("{}").err(),
        from_str::<Converted>("0").err(),
        from_str::<Flat>("{}").err(),
    ];
    assert!(
        refused.iter().all(|error| error.as_ref().is_some_and(|error| error.to_string().contains("must be"))),
        "{refused:?}"
    );
}

#[test]
fn the_twin_takes_derives_of_its_own() {
    #[value_object(parts(derive(Default, PartialOrd)))]
    struct Size {
        #[value(validate(range(1..)))]
        width: u8,
    }
    assert!(SizeParts::default() < SizeParts { width: 1 });
    assert!(Size::try_from(SizeParts::default()).is_err());
}
