//! What an error says, and what it keeps to itself.

use serde_json::json;
use vo_core::{Error, Violation, value_object};

use crate::shapes::{Stay, day};

#[test]
fn an_error_can_be_sent_cloned_and_serialised() {
    fn portable<E: std::error::Error + Send + Sync + Clone + 'static>(error: E) -> E {
        error.clone()
    }
    let error = portable(Stay::try_new(day(1), day(2), 9).unwrap_err());
    let violation = json!({"path": "guests", "code": "range", "message": "must be between 1 and 8", "params": {"min": 1, "max": 8}});
    assert_eq!(json!(error), json!({"violations": [violation]}));
}

#[test]
fn a_parameter_of_any_size_serialises() {
    let params = [i128::from(u64::MAX), i128::MIN].map(vo_core::Param::Integer);
    assert_eq!(json!(params), json!([u64::MAX, i128::MIN.to_string()]));
}

#[test]
fn input_is_quoted_short_and_escaped() {
    #[value_object]
    struct Count(u8);

    #[value_object]
    enum Side {
        Left,
    }

    #[value_object]
    #[serde(deny_unknown_fields)]
    struct Form {
        count: Option<u8>,
    }

    let hostile = format!("\u{1b}[2J\n\u{202e}{}", "x".repeat(10_000));
    let errors = [
        hostile.parse::<Count>().unwrap_err(),
        hostile.parse::<Side>().unwrap_err(),
        vo_core::json::from_value::<Form>(&json!({ &hostile: 1, "count": &hostile })).unwrap_err(),
    ];
    for text in errors.map(|error| error.to_string()) {
        assert!(
            text.len() < 200 && text.contains("\\u{1b}[2J\\n\\u{202e}xxx") && text.contains('…'),
            "{text}"
        );
    }
}

const SECRET: &str = "hunter2";

fn leaky(text: &str) -> Result<(), Violation> {
    Err(Violation::new("leaky", format!("{text} is weak")).with_param("value", text).with_input(text))
}

#[value_object(sensitive, validate(len(8..), one_of("correct horse"), with = leaky))]
struct Password(String);

#[value_object(sensitive)]
struct Tokens(std::collections::BTreeMap<String, u8>);

#[value_object(sensitive)]
struct Pin(u32);

#[value_object(validate(with = |card| if card.holder.is_empty() { leaky(&card.number) } else { Ok(()) }))]
struct Card {
    holder: String,
    #[value(sensitive)]
    number: String,
    #[value(sensitive)]
    code: Option<u16>,
}

#[value_object]
enum Login {
    Token(#[value(sensitive)] u64),
}

#[test]
fn a_sensitive_value_stays_out_of_debug() {
    let card = Card::try_new("Ada", SECRET, Some(123)).unwrap();
    assert_eq!(format!("{card:?}"), "Card { holder: \"Ada\", number: <redacted>, code: <redacted> }");
    assert_eq!(
        format!("{:?}", card.into_parts()),
        "CardParts { holder: \"Ada\", number: <redacted>, code: <redacted> }"
    );
    assert_eq!(format!("{:?} {:?}", Pin::new(1234), Login::Token(5)), "Pin(<redacted>) Token(<redacted>)");
}

#[test]
fn a_sensitive_value_stays_out_of_every_error() {
    fn through_serde<T: serde::de::DeserializeOwned + std::fmt::Debug>(
        input: &serde_json::Value,
    ) -> [String; 2] {
        let ours = vo_core::json::from_value::<T>(input).unwrap_err();
        [everything(&ours), serde_json::from_value::<T>(input.clone()).unwrap_err().to_string()]
    }
    fn everything(error: &Error) -> String {
        format!("{error} {error:?} {}", json!(error))
    }
    let direct = [
        Password::try_new(SECRET).unwrap_err(),
        SECRET.parse::<Pin>().unwrap_err(),
        Card::try_new("", SECRET, None).unwrap_err(),
    ];
    let read = [
        through_serde::<Password>(&json!(SECRET)),
        through_serde::<Tokens>(&json!({ SECRET: "soon" })),
        through_serde::<Pin>(&json!(SECRET)),
        through_serde::<Card>(&json!({"holder": "Ada", "number": "1", "code": SECRET})),
        through_serde::<Login>(&json!({"Token": SECRET})),
    ];
    for text in direct.iter().map(everything).chain(read.into_iter().flatten()) {
        assert!(!text.contains(SECRET), "{text}");
    }
    assert_eq!(
        direct[0].to_string(),
        "invalid Password: must have at least 8 characters; must be one of correct horse; is not valid"
    );
}
