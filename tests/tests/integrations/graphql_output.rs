//! Values go in and come out again.

use async_graphql::InputType;
use chrono::NaiveDate;
use serde_json::json;
use vo_core::value_object;

use crate::domain::{Contact, Currency, Money, OpenHours, Shop};
use crate::service::{Echo, echoed, violations};

#[test]
fn a_nested_value_comes_back_normalised() {
    let input = r#"{
        name: "Corner", emails: " A@B.se", balance: {value: 1, currency: CJI},
        location: {city: " Malmö ", longitude: 13, latitude: 55.6}
    }"#;
    let selection = "{ emails cash: balance { __typename ... on Money { currency } } location { city region latitude } openHours }";
    assert_eq!(
        echoed(Echo::<Shop>::new().literal(input, selection)),
        json!({
            "emails": ["a@b.se"],
            "cash": {"__typename": "Money", "currency": "CJI"},
            "location": {"city": "Malmö", "region": null, "latitude": 55.6},
            "openHours": null,
        })
    );
}

#[test]
fn amounts_beyond_32_bits_survive() {
    #[value_object]
    struct Count(u64);
    let echo = Echo::<Money>::new();
    for value in [5_000_000_000, i64::MAX, i64::MIN] {
        let money = json!({"value": value, "currency": "EUR"});
        assert_eq!(echoed(echo.variable(money.clone(), "{ value currency }")), money);
        assert_eq!(
            echoed(echo.literal(&format!("{{value: {value}, currency: EUR}}"), "{ value currency }")),
            money
        );
    }
    assert_eq!(
        violations(&echo.variable(json!({"value": u64::MAX, "currency": "EUR"}), "{ value }")),
        ["value:type"]
    );
    assert_eq!(echoed(Echo::<Count>::new().variable(json!(u64::MAX), "")), u64::MAX);
}

#[test]
fn a_scalar_carries_the_serde_form() {
    let (echo, current) = (Echo::<OpenHours>::new(), json!({"$v": 2, "spans": [[480, 960]]}));
    assert_eq!(echoed(echo.variable(current.clone(), "")), current);
    assert_eq!(echoed(echo.literal("{opens: 480, closes: 960}", "")), current);
    assert_eq!(echoed(echo.literal(r#""Mo-Fr 08:00-16:00""#, "")), current);
    assert_eq!(violations(&echo.literal(r#""never""#, "")), [":hours"]);
    assert_eq!(echoed(Echo::<Contact>::new().literal(r#"{mail: "A@B"}"#, "")), json!({"mail": "a@b"}));
}

#[test]
fn a_newtype_needs_no_serde() {
    #[value_object(without(Serialize, Deserialize), validate(range(NaiveDate::default()..)))]
    struct Day(NaiveDate);
    let echo = Echo::<Day>::new();
    assert_eq!(echoed(echo.literal(r#""2026-01-02""#, "")), "2026-01-02");
    assert_eq!(violations(&echo.literal(r#""1900-01-02""#, "")), [":range"]);
}

#[test]
fn a_newtype_of_an_option_is_nullable() {
    #[value_object]
    struct Note(Option<String>);
    let echo = Echo::<Note>::new();
    assert!(echo.sdl().contains("echo(input: Note): Note }"));
    assert_eq!(echoed(echo.literal("null", "")), json!(null));
}

#[test]
fn a_value_that_json_cannot_hold_is_an_error() {
    #[value_object(normalize(with = |number| number << 100))]
    struct Huge(u128);
    assert_eq!(Echo::<Huge>::new().literal("1", "")["errors"][0]["message"], "this Huge has no JSON form");
}

#[test]
fn to_value_gives_what_parse_takes() {
    let money = Money::new(i64::MAX, Currency::EUR);
    assert_eq!(Money::parse(Some(money.to_value())).unwrap(), money);
}
