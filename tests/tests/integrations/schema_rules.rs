//! Rules and docs in JSON Schema.

use std::collections::BTreeMap;

use serde_json::json;
use vo_core::value_object;

use crate::domain::{Currency, Email, Money, Shop, Stay, shop};
use crate::validator::{agree, schema};

#[test]
fn a_newtype_is_its_inside_with_rules_and_docs() {
    assert_eq!(
        schema::<Email>(),
        json!({
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            "title": "Email",
            "description": "An address.",
            "type": "string",
            "minLength": 3,
            "maxLength": 40,
            "pattern": "@",
        })
    );
}

#[test]
fn fields_and_variants_keep_their_docs() {
    let (money, currency) = (schema::<Money>(), schema::<Currency>());
    assert_eq!(money["description"], "An amount.");
    assert_eq!(money["properties"]["value"]["description"], "In minor units.");
    assert_eq!(
        (&currency["enum"][0], &currency["x-enum-descriptions"][0]),
        (&json!("EUR"), &json!("The euro."))
    );
    assert_eq!(currency["enum"].as_array().unwrap().len(), 300);
}

#[test]
fn nested_values_bring_their_rules() {
    let changed = |pointer, value| {
        let mut shop = shop();
        *shop.pointer_mut(pointer).unwrap() = value;
        shop
    };
    agree::<Shop>(
        json!([shop(), changed("/location", json!(null))]),
        json!([
            changed("/name", json!("")),
            changed("/emails/0", json!("nobody")),
            changed("/balance/currency", json!("eur")),
            changed("/location/longitude", json!(180.5)),
            changed("/open_hours/spans/0", json!([1])),
        ]),
    );
    assert_eq!(schema::<Stay>()["properties"]["check_in"], json!({"type": "string", "format": "date"}));
}

#[test]
fn lengths_count_characters_items_and_entries() {
    const MOST: usize = 2;
    #[value_object]
    #[serde(default)]
    struct Sized {
        #[value(validate(len(2..4)))]
        text: Option<String>,
        #[value(validate(not_empty, len(..=MOST)))]
        items: Option<Vec<u8>>,
        #[value(validate(len(1)))]
        entries: Option<BTreeMap<String, u8>>,
    }
    agree::<Sized>(
        json!([{}, {"text": null}, {"text": "ååå"}, {"items": [1, 2]}, {"entries": {"a": 1}}]),
        json!([{"text": "å"}, {"text": "aaaa"}, {"items": []}, {"items": [1, 2, 3]}, {"entries": {}}]),
    );
}

#[test]
fn a_least_number_of_bytes_is_no_least_number_of_characters() {
    #[value_object(validate(len(4..=6, bytes)))]
    struct Text(String);
    #[value_object(validate(len(2..=3, bytes)))]
    struct Blob(Vec<u8>);
    agree::<Text>(json!(["😀", "abcdef"]), json!(["abcdefg"]));
    agree::<Blob>(json!([[1, 2]]), json!([[1], [1, 2, 3, 4]]));
}

#[test]
fn ranges_keep_their_ends() {
    use std::ops::Bound::{Excluded, Unbounded};
    const LIMIT: i64 = (1 << 53) + 1;
    #[value_object]
    #[serde(default)]
    struct Ranged {
        #[value(validate(range(1..8), range(0..)))]
        small: Option<u8>,
        #[value(validate(range(-LIMIT..=LIMIT)))]
        large: i64,
        #[value(validate(range((Excluded(0.0), Unbounded))))]
        positive: Option<f64>,
        #[value(validate(range(-0.1..=0.1)))]
        narrow: f32,
        #[value(validate(range('a'..='f')))]
        letter: Option<char>,
    }
    agree::<Ranged>(
        json!([{"small": 1}, {"small": 7}, {"large": LIMIT}, {"positive": 0.1}, {"narrow": 0.1}, {"narrow": -0.1}, {"letter": "b"}]),
        json!([{"small": 0}, {"small": 8}, {"large": LIMIT + 1}, {"positive": 0.0}, {"narrow": 0.11}]),
    );
}

#[test]
fn choices_are_spelt_as_serde_spells_them() {
    const SIZES: [&str; 2] = ["S", "M"];
    #[value_object(rename_all = "lowercase")]
    enum Colour {
        Red,
        Blue,
    }
    #[value_object]
    struct Chosen {
        #[value(validate(one_of = SIZES))]
        size: Option<String>,
        #[value(validate(one_of(0.1, 0.5)))]
        share: Option<f32>,
        #[value(validate(one_of('x')))]
        letter: Option<char>,
        #[value(validate(one_of(Colour::Red)))]
        colour: Option<Colour>,
    }
    agree::<Chosen>(
        json!([{"size": null}, {"size": "M", "share": 0.1, "letter": "x", "colour": "red"}]),
        json!([{"size": "L"}, {"share": 0.2}, {"letter": "y"}, {"colour": "blue"}]),
    );
}

macro_rules! matching {
    ($($pattern:expr),*) => {{
        #[value_object(validate($(regex($pattern)),*))]
        struct Text(String);
        (schema::<Text>()["pattern"].clone(), agree::<Text>)
    }};
}

#[test]
fn a_pattern_means_the_same_in_the_schema() {
    const DIGITS: &str = r"^\d{2}$";
    let (pattern, agree) = matching!(DIGITS);
    assert_eq!(pattern, r"^\p{Nd}{2}$");
    agree(json!(["12", "١٢"]), json!(["1a"]));

    matching!(r"\A(?P<word>[\w\-]+?)\#.\z").1(json!(["åsa-1#\r"]), json!(["a b#c", "a#\n"]));
    matching!("^a", r"\pL$").1(json!(["aé"]), json!(["a1", "bé"]));
    assert_eq!(matching!("^[a-z0-9_-]+$").0, "^[a-z0-9_-]+$");
}

#[test]
fn a_pattern_that_does_not_translate_is_left_to_the_gate() {
    let patterns = [
        matching!("(?i)^a$").0,
        matching!("[[:alpha:]]").0,
        matching!("[a-z&&[^b]]").0,
        matching!(r"\ba").0,
        matching!(r"\p{Greek}").0,
        matching!("a{2}{3}").0,
    ];
    assert_eq!(json!(patterns), json!([null, null, null, null, null, null]));
}

#[test]
fn the_rules_on_text_become_patterns() {
    #[value_object(validate(ascii, no_control))]
    struct Plain(std::sync::Arc<str>);
    #[value_object(validate(alphanumeric))]
    struct Word(String);
    #[value_object(validate(starts_with("^a."), contains("[/-]\\"), ends_with("🦀$")))]
    struct Odd(Option<String>);

    agree::<Plain>(json!(["", " a~"]), json!(["é", "a\n", "\u{7f}", "\0"]));
    agree::<Word>(json!(["", "aZ9", "é٣Ⅷ한𝒜"]), json!(["a b", "_", "é–", "🦀"]));
    agree::<Odd>(
        json!([null, "^a.[/-]\\🦀$", "^a.\n[/-]\\\n🦀$"]),
        json!(["^ab[/-]\\🦀$", "x^a.[/-]\\🦀$", "^a./\\🦀$", "^a.[/-]\\🦀"]),
    );
}

#[test]
fn each_reaches_the_items_and_the_values() {
    use std::collections::{HashMap, HashSet};

    #[value_object(without(Hash))]
    #[serde(default)]
    struct Post {
        #[value(validate(each(len(1..=2), one_of("a", "bc", "long"))))]
        tags: Option<Vec<Option<String>>>,
        #[value(validate(each(not_empty, each(one_of(1, 2)))))]
        rows: Vec<Vec<u8>>,
        #[value(validate(len(..=1), each(range(0..=1))))]
        by_name: HashMap<String, f32>,
        #[value(validate(each(ascii)))]
        by_number: BTreeMap<u8, String>,
        #[value(validate(len(..=1)))]
        set: HashSet<u8>,
    }

    agree::<Post>(
        json!([{"tags": ["a", null, "bc"], "rows": [[1, 2]], "by_name": {"a": 0.1}, "by_number": {"1": "a"}, "set": [1]}]),
        json!([
            {"tags": ["long"]}, {"tags": ["b"]}, {"rows": [[]]}, {"rows": [[3]]}, {"by_name": {"a": 2}},
            {"by_name": {"a": 0, "b": 0}}, {"by_number": {"1": "é"}}, {"set": [1, 2]},
        ]),
    );
}
