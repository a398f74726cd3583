//! Derives written again, and impls of the user's own.

use std::borrow::Cow;

use async_graphql::{InputValueResult, Object, Scalar, ScalarType, Value};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::json;
use vo_core::value_object;

use crate::service::{Echo, assert_declares, echoed};
use crate::validator::schema;

#[test]
fn deriving_json_schema_again_changes_nothing() {
    #[value_object(validate(range(1..)))]
    #[derive(JsonSchema)]
    struct Count(u8);

    #[value_object(rename_all = "lowercase")]
    #[derive(schemars::JsonSchema)]
    enum Plan {
        Free,
    }
    assert_eq!((&schema::<Count>()["minimum"], &schema::<Plan>()["enum"]), (&json!(1), &json!(["free"])));
}

#[test]
fn the_schema_can_be_ones_own() {
    #[value_object(without(JsonSchema))]
    struct Link(String);

    impl JsonSchema for Link {
        fn schema_name() -> Cow<'static, str> {
            "Link".into()
        }

        fn json_schema(_: &mut SchemaGenerator) -> Schema {
            json_schema!({"type": "string", "format": "uri"})
        }
    }

    #[value_object]
    struct Page {
        link: Link,
    }
    assert_eq!(schema::<Page>()["$defs"]["Link"]["format"], "uri");
}

#[test]
fn a_scalar_can_be_ones_own() {
    #[value_object(without(InputType, OutputType))]
    struct Percent(u8);

    #[Scalar]
    impl ScalarType for Percent {
        fn parse(value: Value) -> InputValueResult<Self> {
            Ok(value.to_string().trim_matches(['"', '%']).parse()?)
        }

        fn to_value(&self) -> Value {
            format!("{self}%").into()
        }
    }

    #[value_object]
    struct Discount {
        off: Percent,
    }
    assert_eq!(echoed(Echo::<Discount>::new().literal(r#"{off: "5%"}"#, "{ off }")), json!({"off": "5%"}));
}

#[test]
fn the_output_alone_can_be_ones_own() {
    #[value_object(without(OutputType))]
    struct Side(u8);

    #[Object]
    impl Side {
        async fn area(&self) -> u16 {
            u16::from(self.get()).pow(2)
        }
    }
    let echo = Echo::<Side>::new();
    assert_declares(&echo.sdl(), &["echo(input: SideInput!): Side!"]);
    assert_eq!(echoed(echo.literal("3", "{ area }")), json!({"area": 9}));
}

#[test]
fn an_enum_keeps_async_graphqls_derive() {
    #[value_object]
    #[derive(Copy, async_graphql::Enum)]
    enum Stock {
        SoldOut,
    }
    assert_declares(&Echo::<Stock>::new().sdl(), &["enum Stock { SOLD_OUT }"]);
}
