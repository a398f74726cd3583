//! Reading a form or a query string and getting all of its violations.

use serde::Deserialize;
use vo_core::types::{Currency, Email};
use vo_core::{form, json, value_object};
use vo_tests::random::{for_seeds, text};
use vo_tests::refusal;

#[value_object]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Signup {
    #[value(normalize(trim), validate(len(2..)))]
    full_name: String,
    email: Email,
    #[value(validate(range(18..)))]
    age: Option<u8>,
    currency: Currency,
    #[serde(default)]
    agrees: bool,
    #[serde(default)]
    #[value(validate(each(range(0..=1))))]
    shares: Vec<f32>,
}

#[test]
fn text_becomes_each_fields_type() {
    let read = |rest: &str| {
        form::from_str::<Signup>(&format!("?fullName=+Zo%C3%ab+100%&email=a%40b.de&currency=eur&{rest}"))
    };
    let plain =
        Signup::try_new("Zoë 100%", "a@b.de".parse().unwrap(), None, Currency::EUR, false, vec![]).unwrap();
    assert_eq!(read("age="), Ok(plain.clone()));
    assert_eq!(read("age=18"), plain.with_age(Some(18)));
    assert_eq!(read("agrees=on"), plain.with_agrees(true));
    assert_eq!(read("shares=0.1"), plain.with_shares(vec![0.1]));
    assert_eq!(read("shares=1&&shares=0&shares=0.5"), plain.with_shares(vec![1.0, 0.0, 0.5]));
}

#[test]
fn every_violation_is_found_under_its_key() {
    assert_eq!(
        refusal(form::from_str::<Signup>(
            "fullName=x&age=17&agrees=maybe&shares=a&shares=1&shares=&admin&currency=EUR&currency=USD"
        )),
        [
            "admin:unknown_field",
            "age:range",
            "agrees:type",
            "currency:type",
            "fullName:len",
            "shares[0]:type",
            "shares[2]:type",
            "email:required"
        ]
    );
    let pairs =
        [("fullName", "Ada"), ("email", "a@b.de"), ("currency", "?"), ("age", "300"), ("shares", "2")];
    assert_eq!(
        refusal(form::from_pairs::<Signup>(pairs)),
        ["age:type", "currency:one_of", "shares[0]:range"]
    );
    assert_eq!(refusal(form::from_slice::<Signup>(b"fullName=%FF")), [":syntax"]);
}

#[test]
fn it_reads_what_an_encoder_writes() {
    #[value_object(version = 2, upgrade(Ok::<_, vo_core::Error>))]
    struct Search {
        text: String,
        wide: u128,
    }

    for_seeds(200, |rng| {
        let search = Search::new(text(rng, 12) + "&=+%41", rng.u128(..));
        assert_eq!(form::from_str(&serde_urlencoded::to_string(&search).unwrap()), Ok(search));
    });
}

#[test]
fn a_secret_is_not_repeated() {
    #[value_object]
    struct Login {
        #[value(sensitive, validate(one_of("open")))]
        password: String,
        #[value(sensitive)]
        pin: u16,
    }
    let error = form::from_str::<Login>("password=hidden&pin=hidden").unwrap_err();
    assert!(error.violations().len() == 2 && !format!("{error:?}").contains("hidden"), "{error:?}");
}

#[test]
fn json_inside_a_form_stays_strict_and_a_list_of_lists_ends() {
    #[value_object(validate(with = |text| json::from_value::<u8>(&text.as_str().into()).is_err()))]
    struct NoNumber(String);
    #[derive(Debug, Deserialize)]
    #[allow(dead_code)]
    struct Nest(Vec<Nest>);
    #[derive(Debug, Deserialize)]
    #[allow(dead_code)]
    struct Plain {
        text: NoNumber,
        nest: Nest,
    }
    assert_eq!(refusal(form::from_str::<Plain>("text=1&nest=1")), ["nest[0]:type"]);
}
