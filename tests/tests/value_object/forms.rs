//! Reading nested JSON and getting all of its violations.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::json;
use vo_core::{Violation, json, value_object};
use vo_tests::refusal;

use crate::shapes::{Stay, Username};

#[value_object(validate(with = |booking| match booking.guest_name.as_str() {
    "nobody" => Err(Violation::new("reserved", "is reserved").at("guest_name")),
    _ => Ok(()),
}))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Booking {
    guest_name: Username,
    #[value(normalize(trim), validate(not_empty, regex("^[A-Z]")))]
    house_name: String,
    #[value(validate(len(..=5)))]
    note: Option<String>,
    #[serde(default)]
    stays: Vec<Stay>,
}

fn stay(from: u8, to: u8, guests: i32) -> serde_json::Value {
    json!({"from": format!("2026-01-0{from}"), "to": format!("2026-01-0{to}"), "guests": guests})
}

#[test]
fn every_violation_is_found_with_its_full_path() {
    let stays =
        [stay(1, 2, 1), stay(2, 1, 1), stay(1, 2, 9), stay(1, 2, 300), json!({"from": "soon"}), json!(4)];
    let input = json!({"guestName": "x", "houseName": " ", "note": "too long", "stays": stays, "extra": 1});
    assert_eq!(
        refusal(json::from_str::<Booking>(&input.to_string())),
        [
            "extra:unknown_field",
            "guestName:len",
            "houseName:not_empty",
            "houseName:regex",
            "note:len",
            "stays[1]:order",
            "stays[2].guests:range",
            "stays[3].guests:type",
            "stays[4].from:invalid",
            "stays[4].to:required",
            "stays[4].guests:required",
            "stays[5]:type",
        ]
    );
}

#[test]
fn only_fields_with_no_default_are_required() {
    assert_eq!(refusal(json::from_str::<Booking>("{}")), ["guestName:required", "houseName:required"]);
    assert!(json::from_str::<Booking>(r#"{"guestName": "ada", "houseName": " Loft"}"#).is_ok());
}

#[test]
fn a_field_that_may_be_absent_under_another_name_is_not_reported() {
    type Maybe = Option<u8>;
    #[value_object]
    struct Form {
        name: Username,
        aliased: Maybe,
    }
    assert_eq!(refusal(json::from_str::<Form>(r#"{"name": "x"}"#)), ["name:len"]);
}

#[test]
fn a_rule_that_spans_fields_names_the_key() {
    assert_eq!(
        refusal(json::from_value::<Booking>(&json!({"guestName": "nobody", "houseName": "A"}))),
        ["guestName:reserved"]
    );
}

#[test]
fn plain_types_around_value_objects_are_searched_too() {
    #[derive(Debug, Deserialize)]
    #[expect(dead_code)]
    struct Request {
        by_floor: BTreeMap<u8, Vec<Username>>,
        pair: (u8, Username),
        owner: Box<Username>,
    }
    let input =
        json!({"by_floor": {"1": ["x", "ada", "y"], "2": ["z"], "top": []}, "pair": [1, "x"], "owner": 5});
    assert_eq!(
        refusal(json::from_value::<Request>(&input)),
        [
            "by_floor.1[0]:len",
            "by_floor.1[2]:len",
            "by_floor.2[0]:len",
            "by_floor.top:type",
            "owner:type",
            "pair[1]:len"
        ]
    );
}

#[test]
fn what_is_not_json_is_one_violation() {
    for input in ["", "{", r#"{"guestName":"ada","guestName":"bob","houseName":"A"}"#, &"[".repeat(10_000)] {
        assert_eq!(refusal(json::from_str::<Booking>(input)), [":syntax"]);
    }
    assert_eq!(refusal(json::from_slice::<Username>(b"\"\xff\"")), [":syntax"]);
}

#[test]
fn the_search_stops_at_its_limit() {
    assert_eq!(refusal(json::from_value::<Vec<Username>>(&json!(vec!["x"; 5000]))).len(), 1000);
}
