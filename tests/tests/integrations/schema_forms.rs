//! The schema agrees with the serde form.

use std::collections::BTreeMap;

use serde_json::json;
use vo_core::value_object;

use crate::domain::{Contact, Email, Money, OpenHours};
use crate::validator::{accepts, agree, output_schema, schema};

fn seven() -> u8 {
    7
}

#[test]
fn keys_follow_renames_defaults_and_skips() {
    #[value_object]
    struct Note(Option<String>);

    #[value_object]
    #[serde(rename = "Options", rename_all = "camelCase", deny_unknown_fields)]
    struct Settings {
        page_size: u8,
        #[serde(rename(serialize = "out", deserialize = "in"), default = "seven")]
        number: u8,
        #[serde(default, skip_serializing_if = "String::is_empty")]
        name: String,
        #[serde(skip)]
        cache: u8,
        #[serde(default = "seven")]
        #[value(sensitive)]
        pin: u8,
        note: Note,
    }
    agree::<Settings>(
        json!([{"pageSize": 1}, {"pageSize": 1, "in": 2, "name": "a", "note": "b"}]),
        json!([{}, {"page_size": 1}, {"pageSize": 1, "out": 2}, {"pageSize": 1, "cache": 2}]),
    );
    let input = schema::<Settings>();
    assert_eq!((&input["title"], &input["properties"]["in"]["default"]), (&json!("Options"), &json!(7)));
    assert_eq!(input["properties"]["pin"].get("default"), None);
    assert_eq!(output_schema::<Settings>()["required"], json!(["pageSize", "out", "pin", "note"]));
}

#[test]
fn flattened_fields_share_the_object() {
    #[value_object]
    #[serde(deny_unknown_fields)]
    struct Priced {
        name: String,
        #[serde(flatten)]
        price: Money,
    }
    agree::<Priced>(
        json!([{"name": "a", "value": 1, "currency": "EUR"}]),
        json!([{"name": "a", "value": 1}, {"name": "a", "value": 1, "currency": "EUR", "more": 1}]),
    );

    #[value_object]
    struct Mixed {
        #[serde(flatten)]
        contact: Contact,
        #[serde(flatten)]
        price: Option<Money>,
        #[serde(flatten)]
        rest: BTreeMap<String, u8>,
    }
    agree::<Mixed>(
        json!([{"nobody": null}, {"mail": "a@b", "value": 1, "currency": "EUR", "more": 1}]),
        json!([{}, {"mail": "nobody"}, {"nobody": null, "more": "text"}]),
    );
}

#[test]
fn enums_follow_their_tagging() {
    agree::<Contact>(
        json!(["nobody", {"mail": "a@b"}, {"team": {"lead": "a@b", "deputy": "c@d"}}]),
        json!(["Nobody", {"mail": "x"}, {"team": {"lead": "a@b"}}, {"mail": "a@b", "more": 1}]),
    );

    #[value_object]
    #[serde(tag = "kind", rename_all_fields = "camelCase", deny_unknown_fields)]
    enum Internal {
        Paid(Money),
        /// Later.
        Owed {
            due_day: u8,
        },
        #[serde(skip)]
        Hidden,
        Free,
    }
    agree::<Internal>(
        json!([{"kind": "Paid", "value": 1, "currency": "EUR"}, {"kind": "Owed", "dueDay": 1}, {"kind": "Free"}]),
        json!([{"kind": "Paid"}, {"kind": "Owed", "dueDay": 1, "more": 1}, {"kind": "Hidden"}, {}]),
    );
    assert_eq!(schema::<Internal>()["oneOf"][1]["description"], "Later.");
    assert!(serde_json::to_value(Internal::Hidden).is_err());

    #[value_object]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        Pair(u8, Email),
        #[serde(other)]
        Unknown,
    }
    agree::<Adjacent>(
        json!([{"t": "Pair", "c": [1, "a@b"]}, {"t": "New"}]),
        json!([{"t": "Pair"}, {"t": "Pair", "c": [1]}, {"t": "Pair", "c": [1, "x"]}]),
    );

    #[value_object]
    #[serde(untagged)]
    enum Untagged {
        Small(u8),
        Large(u32),
        Nothing,
    }
    agree::<Untagged>(json!([1, 300, null]), json!([-1, "a"]));
}

#[test]
fn a_versioned_document_has_its_mark() {
    agree::<OpenHours>(
        json!([{"$v": 2, "spans": [[1, 2]]}]),
        json!([{"spans": []}, {"$v": 3, "spans": []}, {"$v": 2}]),
    );

    #[value_object(version = 2, upgrade(Ok::<_, vo_core::Error>), validate(not_empty))]
    struct Tags(Vec<String>);
    agree::<Tags>(json!([{"$v": 2, "$value": ["a"]}]), json!([{"$v": 2, "$value": []}, {"$v": 2}]));
}

#[test]
fn a_struct_may_pass_for_something_else() {
    #[value_object]
    #[serde(transparent)]
    struct Clear {
        #[value(validate(range(1..)))]
        number: u8,
    }
    agree::<Clear>(json!([1]), json!([0, {"number": 1}]));

    #[value_object]
    #[serde(from = "u8", tag = "type")]
    struct Converted {
        number: u8,
    }
    impl From<u8> for ConvertedParts {
        fn from(number: u8) -> Self {
            Self { number }
        }
    }
    agree::<Converted>(json!([1]), json!([{"number": 1}]));
    assert!(!accepts(&output_schema::<Converted>(), &json!({"number": 1})));
}

#[test]
fn a_form_of_the_users_own_is_not_guessed() {
    fn as_text<S: serde::Serializer>(number: &u8, output: S) -> Result<S::Ok, S::Error> {
        output.collect_str(number)
    }
    #[value_object(validate(one_of(1)))]
    struct One(#[serde(serialize_with = "as_text")] u8);
    agree::<One>(json!([1]), json!([2]));

    #[value_object(without(Serialize, Deserialize))]
    struct Private(u8);
    assert!(accepts(&schema::<Private>(), &json!("anything")));
}

#[test]
fn each_instance_of_a_generic_has_its_own_schema() {
    #[value_object(validate(not_empty))]
    struct NonEmpty<T>(Vec<T>);

    #[value_object]
    struct Tree<T> {
        label: T,
        #[serde(default)]
        children: Vec<Tree<T>>,
    }

    #[value_object]
    struct Both {
        emails: NonEmpty<Email>,
        tree: Tree<NonEmpty<u8>>,
    }
    agree::<Both>(
        json!([{"emails": ["a@b"], "tree": {"label": [1], "children": [{"label": [2]}]}}]),
        json!([
            {"emails": [1], "tree": {"label": [1]}},
            {"emails": ["a@b"], "tree": {"label": [1], "children": [{"label": []}]}},
        ]),
    );
    let both = schema::<Both>();
    let mut names: Vec<_> = both["$defs"].as_object().unwrap().keys().collect();
    names.sort();
    assert_eq!(names, ["Email", "NonEmptyEmail", "NonEmptyU8", "TreeNonEmptyU8"]);
}

#[test]
fn a_description_keeps_only_the_links_that_a_client_can_follow() {
    /// A [`Money`], [Email], [`new`](Self::new()), [sum][Money::sum] or [total].
    /// See [ISO](https://example.com/iso) and [the list][List], not `[Money]`, rows[Id] or [0, 1].
    ///
    /// [List]: https://example.com/list
    /// [total]: crate::total
    #[value_object]
    struct Linked(u8);

    assert_eq!(
        schemars::schema_for!(Linked).as_value()["description"],
        "A `Money`, Email, `new`, sum or total.\n\
         See [ISO](https://example.com/iso) and [the list][List], not `[Money]`, rows[Id] or [0, 1].\n\n\
         [List]: https://example.com/list"
    );
}
