//! What is accepted reloads equal, however normalisers combine.

use vo_core::value_object;
use vo_tests::random::for_seeds;
use vo_tests::refusal;

#[value_object(normalize(with = |parts: TitleParts| TitleParts { text: parts.text.replace('_', " ") }))]
struct Title {
    #[value(normalize(trim), validate(not_empty))]
    text: String,
}

#[value_object(normalize(trim, with = |text: String| text.trim_matches('"').to_owned(), lowercase))]
struct Unquoted(String);

#[test]
fn normalisers_run_until_nothing_changes() {
    assert_eq!(refusal(Title::try_new("_")), ["text:not_empty"]);
    for_seeds(300, |rng| {
        let text: String = (0..rng.u8(..8)).map(|_| ['_', ' ', '"', 'A'][rng.usize(..4)]).collect();
        let values = (Title::try_new(&text).ok(), Unquoted::new(&text));
        assert_eq!(vo_core::json::from_str(&serde_json::to_string(&values).unwrap()), Ok(values));
    });
}

#[test]
fn a_value_that_never_comes_to_rest_is_refused() {
    #[value_object(normalize(trim, with = |text: String| text + "!"), validate(not_empty))]
    struct Louder(String);
    assert_eq!(refusal(Louder::try_new("a")), [":invalid"]);
}
