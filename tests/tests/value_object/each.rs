//! Rules for the items of a collection.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

use vo_core::{json, value_object};
use vo_tests::refusal;

#[value_object(without(Hash))]
struct Post {
    #[value(normalize(each(trim)), validate(len(..=3), each(len(1..=5))))]
    tags: Vec<String>,
    #[value(normalize(each(lowercase)), validate(each(one_of("yes", "no"))))]
    extra: Option<HashMap<String, String>>,
}

fn texts<C: FromIterator<String>>(texts: &[&str]) -> C {
    texts.iter().map(ToString::to_string).collect()
}

#[test]
fn each_item_is_normalised_and_each_fault_has_its_index_or_key() {
    let extra = |answer: &str| Some(HashMap::from([("draft".to_owned(), answer.to_owned())]));
    assert_eq!(Post::try_new(texts(&[" a "]), extra("NO")), Post::try_new(texts(&["a"]), extra("no")));
    assert_eq!(Post::try_new(texts(&[" a "]), None).unwrap().tags(), ["a"]);
    let expected = ["tags:len", "tags[1]:len", "tags[3]:len", "extra.draft:one_of"];
    assert_eq!(refusal(Post::try_new(texts(&["a", " ", "b", "too long"]), extra("maybe"))), expected);
    let mut found = refusal(json::from_str::<Post>(
        r#"{"tags": ["a", " ", "b", "too long"], "extra": {"draft": "maybe"}}"#,
    ));
    found.rotate_left(1);
    assert_eq!(found, expected);
}

#[test]
fn it_nests_and_passes_over_none() {
    #[value_object(validate(each(not_empty, each(range(0..=1), with = |cell| *cell != 0.5))))]
    struct Cells([Vec<Option<f64>>; 2]);

    assert_eq!(
        refusal(Cells::try_new([vec![], vec![None, Some(0.5), Some(2.0)]])),
        ["[0]:not_empty", "[1][1]:invalid", "[1][2]:range"]
    );
}

#[test]
fn a_set_is_counted_after_its_items_merge_and_has_no_indexes() {
    #[value_object(normalize(each(lowercase)), validate(len(..=1), each(ascii)))]
    struct Labels(BTreeSet<String>);

    assert_eq!(Labels::try_new(texts(&["A", "a"])).unwrap().get().len(), 1);
    assert_eq!(refusal(Labels::try_new(texts(&["é"]))), [":ascii"]);
}

#[test]
fn it_works_behind_an_alias_and_on_a_parameter() {
    type Words = VecDeque<String>;
    #[value_object(normalize(each(with = |word: String| word.replace('-', " "), trim)), validate(each(not_empty)))]
    struct Phrase(Words);
    #[value_object(validate(each(range(T::default()..), message = "is negative", code = "sign")))]
    struct Amounts<T: Default>(Box<[T]>);

    assert_eq!(refusal(Phrase::try_new(texts(&["a", "-"]))), ["[1]:not_empty"]);
    let error = Amounts::try_new([1, -1].into()).unwrap_err();
    assert_eq!(
        (error.to_string().as_str(), error.violations()[0].code()),
        ("invalid Amounts: [1]: is negative", "sign")
    );
}

#[test]
fn a_secret_shows_neither_items_nor_keys_and_the_search_ends() {
    #[value_object(sensitive, validate(each(one_of("a"))))]
    struct Vault(BTreeMap<String, String>);
    #[value_object(validate(each(range(1..))))]
    struct Counts(Vec<u8>);

    let error = Vault::try_new([("hidden-key".into(), "hidden-value".into())].into()).unwrap_err();
    assert!(!format!("{error} {error:?}").contains("hidden"), "{error:?}");
    assert_eq!(refusal(Counts::try_new(vec![0; 5000])).len(), 1000);
}
