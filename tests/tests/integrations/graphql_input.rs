//! GraphQL input passes the gate.

use std::collections::{BTreeMap, BTreeSet};

use async_graphql::ValidationMode;
use chrono::NaiveDate;
use serde_json::json;
use vo_core::{Violation, value_object};

use crate::domain::{Contact, Email, Money, Password, Shop, Stay};
use crate::service::{Echo, violations};

#[test]
fn a_violation_has_its_path_code_message_and_params() {
    let answer = Echo::<Stay>::new()
        .literal(r#"{checkIn: "2026-01-01", checkOut: "2026-01-02", guestCount: 9}"#, "{ checkIn }");
    let error = &answer["errors"][0];
    assert_eq!(error["message"], r#"Failed to parse "StayInput": guestCount: must be between 1 and 8"#);
    assert_eq!(
        error["extensions"],
        json!({"violations": [
            {"path": "guestCount", "code": "range", "message": "must be between 1 and 8", "params": {"min": 1, "max": 8}},
        ]})
    );
}

#[test]
fn every_violation_is_listed_for_literals_and_variables() {
    let literal = r#"{
        name: "", emails: ["x", "a@b", 7], balance: {value: 1.5, currency: EUR},
        location: {city: " ", longitude: 181, latitude: -91}, openHours: "never"
    }"#;
    let variable = json!({
        "name": "", "emails": ["x", "a@b", 7], "balance": {"value": 1.5, "currency": "EUR"},
        "location": {"city": " ", "longitude": 181, "latitude": -91}, "openHours": "never",
    });
    let echo = Echo::<Shop>::new();
    for answer in [echo.literal(literal, "{ name }"), echo.variable(variable, "{ name }")] {
        assert_eq!(
            violations(&answer),
            [
                "name:len",
                "emails[0]:len",
                "emails[0]:regex",
                "emails[2]:type",
                "balance.value:type",
                "location.city:not_empty",
                "location.longitude:range",
                "location.latitude:range",
                "openHours:hours"
            ]
        );
    }
}

#[test]
fn rules_that_span_fields_run_once_the_fields_pass() {
    let stay = |check_out, guests| {
        let input = json!({"checkIn": "2026-01-02", "checkOut": check_out, "guestCount": guests});
        violations(&Echo::<Stay>::new().variable(input, "{ checkIn }"))
    };
    assert_eq!(stay("2026-01-01", 1), ["checkOut:order"]);
    assert_eq!(stay("2026-01-01", 300), ["guestCount:type"]);
    assert_eq!(stay("soon", 0), ["checkOut:type", "guestCount:range"]);
}

#[test]
fn every_collection_is_searched_to_its_end() {
    #[value_object]
    struct Many<T> {
        rows: Option<Vec<Vec<T>>>,
        set: BTreeSet<Digit>,
        pair: [Digit; 2],
        map: BTreeMap<String, Digit>,
        contacts: Vec<Option<Contact>>,
    }
    #[value_object(validate(range(..10)))]
    #[derive(PartialOrd, Ord)]
    struct Digit(u8);
    let input = json!({
        "rows": [[10, 1, 10], [10]], "set": [10, 11], "pair": [10, 11], "map": {"a": 10, "b": 11},
        "contacts": [null, {"team": {"deputy": "abc", "lead": "abc"}}],
    });
    let found = violations(&Echo::<Many<Digit>>::new().variable(input, "{ set }"));
    assert_eq!(
        found.join(" ").replace(":range", ""),
        "rows[0][0] rows[0][2] rows[1][0] set[0] set[1] pair[0] pair[1] map.a map.b \
         contacts[1].team.deputy:regex contacts[1].team.lead:regex"
    );
}

#[test]
fn the_search_of_a_list_is_bounded() {
    #[value_object]
    struct Bytes {
        bytes: Vec<u8>,
    }
    let answer = Echo::<Bytes>::new().variable(json!({"bytes": vec![256; 5000]}), "{ bytes }");
    assert_eq!(violations(&answer).len(), 1000);
}

#[test]
fn the_gate_does_not_lean_on_graphqls_own_validation() {
    let input = json!({"currency": "euro", "cents": 1});
    let lenient = Echo::<Money>::validating(ValidationMode::Fast);
    assert_eq!(
        violations(&lenient.variable(input.clone(), "{ value }")),
        ["value:required", "currency:one_of", "cents:unknown_field"]
    );
    assert_eq!(violations(&lenient.literal("7", "{ value }")), [":type"]);
    let strict = Echo::<Money>::new().variable(input, "{ value }");
    assert!(strict["errors"][0]["message"].as_str().unwrap().contains("is required but not provided"));
}

#[test]
fn sensitive_values_stay_out_of_errors() {
    #[value_object(validate(with = |code: &String| Err(Violation::new("used", format!("{code} is used")))))]
    struct Code(String);

    #[value_object]
    struct Login {
        email: Email,
        password: Password,
        old_passwords: Vec<Password>,
        #[value(sensitive)]
        code: Code,
        #[value(sensitive, validate(one_of("a")))]
        answer: String,
        #[value(sensitive)]
        born: NaiveDate,
    }
    let input = json!({
        "email": "a@b", "password": "hunter2", "oldPasswords": [{"hunter2": "hunter2"}],
        "code": "hunter2", "answer": "hunter2", "born": ["hunter2"],
    });
    let answer = Echo::<Login>::new().variable(input, "{ email }");
    assert_eq!(
        violations(&answer),
        ["password:len", "oldPasswords[0]:type", "code:used", "answer:one_of", "born:type"]
    );
    assert!(!answer.to_string().contains("hunter2"), "{answer}");

    #[value_object(sensitive)]
    struct Secret {
        code: Code,
    }
    let answer = Echo::<Secret>::new().literal(r#"{code: "hunter2"}"#, "{ code }");
    assert_eq!(violations(&answer), ["code:used"]);
    assert!(!answer.to_string().contains("hunter2"), "{answer}");
}

#[test]
fn no_error_holds_a_secret_that_came_in_a_variable() {
    use async_graphql::{EmptyMutation, EmptySubscription, Object, Request, Schema, Variables};
    use vo_tests::secrets::{Login, Vault, assert_kept, text, vault};

    struct Query;

    #[Object]
    impl Query {
        async fn open(&self, vault: Option<Vault>, login: Option<Login>) -> bool {
            vault.is_some() || login.is_some()
        }
    }
    let (schema, mut refused) = (Schema::new(Query, EmptyMutation, EmptySubscription), 0);
    vo_tests::random::for_seeds(200, |rng| {
        let variables =
            if rng.bool() { json!({"vault": vault(rng)}) } else { json!({"login": {"token": text(rng)}}) };
        let request =
            Request::new("query ($vault: Vault, $login: LoginInput) { open(vault: $vault, login: $login) }");
        let answer =
            json!(pollster::block_on(schema.execute(request.variables(Variables::from_json(variables)))));
        refused += usize::from(answer["errors"][0]["extensions"]["violations"].is_array());
        assert_kept(&answer);
    });
    assert!(refused > 50, "{refused}");
}
