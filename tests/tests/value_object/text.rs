//! The rules on what text is made of, the types that count as text, and `code`.

use std::borrow::Cow;
use std::sync::Arc;

use vo_core::{Param, json, value_object};
use vo_tests::refusal;

#[test]
fn classes_of_characters() {
    #[value_object(validate(ascii, alphanumeric, no_control))]
    struct Word(String);

    assert!(Word::try_new("aZ09").is_ok() && Word::try_new("").is_ok());
    assert_eq!(refusal(Word::try_new("é٣")), [":ascii"]);
    assert_eq!(refusal(Word::try_new("a b")), [":alphanumeric"]);
    assert_eq!(refusal(Word::try_new("a\n")), [":alphanumeric", ":no_control"]);
    assert_eq!(refusal(Word::try_new("\u{85}")), [":ascii", ":alphanumeric", ":no_control"]);
}

#[test]
fn pieces_of_text() {
    const END: &str = ".pdf";
    #[value_object(validate(starts_with("doc"), contains('/'), ends_with(END)))]
    struct Path<'a>(&'a str);

    assert!(Path::try_new("docs/a.pdf").is_ok());
    let error = Path::try_new("Doc.PDF").unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"invalid Path: must start with "doc"; must contain "/"; must end with ".pdf""#
    );
    assert_eq!(error.violations()[2].param("text"), Some(&Param::Text(END.into())));
    assert_eq!(refusal(Path::try_new("")), [":starts_with", ":contains", ":ends_with"]);
}

#[test]
fn every_rule_on_text_takes_text_behind_a_pointer() {
    macro_rules! check {
        ($($text:ty),*) => {$({
            #[value_object(
                normalize(trim, lowercase, nfc),
                validate(not_empty, len(2), len(..=2, bytes), regex("^a"), one_of("ab"), ascii, ends_with("b"))
            )]
            struct Code($text);

            let code: Code = json::from_str(r#"" AB ""#).unwrap();
            assert_eq!(serde_json::to_string(&code).unwrap(), r#""ab""#);
            assert_eq!(
                refusal(Code::try_new("éée".into())),
                [":len", ":len", ":regex", ":one_of", ":ascii", ":ends_with"]
            );
        })*};
    }
    check!(Arc<str>, Box<str>, Cow<'static, str>);
}

#[test]
fn any_rule_takes_a_code() {
    const SIZES: &[&str] = &["S"];
    #[value_object(validate(with(|order| order.count != 2, code = "pair")))]
    struct Order {
        #[value(validate(
            not_empty(code = "a"),
            len(1, code = "b"),
            regex("S", code = "c"),
            one_of("S", code = "d"),
            one_of(from = SIZES, code = "e"),
            contains("S", message = "needs an S", code = "f"),
        ))]
        size: String,
        #[value(validate(range(1..=9, code = "count")))]
        count: u8,
    }

    assert_eq!(refusal(Order::try_new("", 1)), ["size:a", "size:b", "size:c", "size:d", "size:e", "size:f"]);
    assert_eq!(refusal(Order::try_new("S", 2)), [":pair"]);
    let error = json::from_str::<Order>(r#"{"size": "S", "count": 0}"#).unwrap_err();
    let violation = &error.violations()[0];
    assert_eq!((violation.code(), violation.param("max")), ("count", Some(&Param::Integer(9))));
}
