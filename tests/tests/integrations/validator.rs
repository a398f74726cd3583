//! Judges documents by a type's schema.

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

pub fn schema<T: JsonSchema>() -> Value {
    schemars::schema_for!(T).to_value()
}

pub fn output_schema<T: JsonSchema>() -> Value {
    SchemaSettings::default().for_serialize().into_generator().into_root_schema_for::<T>().to_value()
}

#[track_caller]
pub fn accepts(schema: &Value, document: &Value) -> bool {
    jsonschema::validator_for(schema).expect("the schema is valid").is_valid(document)
}

/// Serde and the schema both take each of `good` and refuse each of `bad`, and what serde writes
/// back fits the schema for output.
#[track_caller]
pub fn agree<T: JsonSchema + Serialize + DeserializeOwned>(good: Value, bad: Value) {
    let (input, output) = (schema::<T>(), output_schema::<T>());
    for document in good.as_array().unwrap() {
        let value =
            T::deserialize(document).unwrap_or_else(|error| panic!("serde refuses {document}: {error}"));
        assert!(accepts(&input, document), "{input} refuses {document}");
        let text: Value = serde_json::from_str(&serde_json::to_string(&value).unwrap()).unwrap();
        for written in [text, json!(value)] {
            assert!(accepts(&output, &written), "{output} refuses the written {written}");
        }
    }
    for document in bad.as_array().unwrap() {
        assert!(T::deserialize(document).is_err(), "serde takes {document}");
        assert!(!accepts(&input, document), "{input} takes {document}");
    }
}
