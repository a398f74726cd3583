//! No error holds a sensitive input. The database's and GraphQL's routes are in their own suites.

use std::collections::BTreeMap;

use vo_core::json;
use vo_tests::random::for_seeds;
use vo_tests::refusal;
use vo_tests::secrets::{Credential, Login, SECRET, Token, Vault, assert_kept, text, vault};

#[test]
fn no_error_of_a_constructor_of_serde_or_of_json_holds_a_secret() {
    let mut refused = 0;
    for_seeds(1000, |rng| {
        let document = vault(rng);
        let (Err(diagnosed), Err(plain)) =
            (json::from_value::<Vault>(&document), serde_json::from_str::<Vault>(&document.to_string()))
        else {
            return;
        };
        refused += 1;
        assert_kept(&diagnosed);
        assert_kept(&plain);
        assert_kept(&serde_json::to_string(&diagnosed).unwrap());
        assert_kept(&rmp_serde::from_slice::<Vault>(&rmp_serde::to_vec(&document).unwrap()).unwrap_err());
        let built = Token::try_new(text(rng)).and_then(|token| {
            let logins = vec![Login::try_new(token.clone())?];
            Vault::try_new(BTreeMap::new(), Credential::Anonymous, logins, vec![token], text(rng))
        });
        assert_kept(&built.unwrap_err());
    });
    assert!((500..1000).contains(&refused), "{refused}");
}

#[test]
fn an_error_still_says_where_and_why() {
    let uses = format!(r#"{{"{SECRET}": 256}}"#);
    assert_eq!(refusal(json::from_str::<BTreeMap<Token, u8>>(&uses)), [":type"]);
    assert_eq!(refusal(json::from_str::<BTreeMap<String, u8>>(&uses)), [format!("{SECRET}:type")]);
    assert_eq!(refusal(json::from_str::<Credential>(r#"{"Bearer": {"token": 1}}"#)), ["Bearer:type"]);
    assert_eq!(json::from_str(r#"{"Pair": ["a", 1]}"#), Ok(Credential::Pair("a".into(), 1)));
}

#[test]
fn a_generic_or_tagged_enum_can_be_sensitive() {
    #[vo_core::value_object(sensitive)]
    #[serde(tag = "kind")]
    enum Key<T> {
        Held { value: T },
    }
    assert_eq!(serde_json::from_str(r#"{"kind":"Held","value":1}"#).ok(), Some(Key::Held { value: 1_u8 }));
    assert_kept(&serde_json::from_str::<Key<u8>>(&format!(r#"{{"kind":"{SECRET}"}}"#)).unwrap_err());
}
