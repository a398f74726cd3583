use diesel::RunQueryDsl;
use diesel::dsl::sql;
use diesel::sql_types::Text;
use jsonwebtoken::{EncodingKey, Header, get_current_timestamp};
use serde_json::{Value, json};

use super::client::{Client, PASSWORD};
use super::server::SECRET;

through_both_apis!(
    the_service_is_up,
    a_user_signs_up_and_in,
    an_address_is_taken_once,
    a_bad_sign_up_lists_every_violation,
    an_unknown_address_is_answered_like_a_wrong_password,
    passwords_are_stored_as_salted_argon2id,
    only_a_current_token_with_our_signature_counts,
    a_large_body_is_refused,
);

fn the_service_is_up(client: &Client<'_>) {
    assert_eq!(client.up(), Ok(json!({"up": true})));
}

fn a_user_signs_up_and_in(client: &Client<'_>) {
    let user = client.sign_up(" Buyer@Example.com", "caf\u{e9} au lait").unwrap();
    assert_eq!(user, json!({"id": user["id"], "email": "buyer@example.com"}));
    let session = client.sign_in("BUYER@example.com", "cafe\u{301} au lait").unwrap();
    assert_eq!(client.with_token(session["token"].as_str().unwrap()).me(), Ok(user));
    assert_eq!(client.me().unwrap_err(), "not_signed_in");
}

fn an_address_is_taken_once(client: &Client<'_>) {
    let outcomes = std::thread::scope(|scope| {
        let emails = ["a@example.com", "A@example.com", " a@EXAMPLE.com"];
        emails.map(|email| scope.spawn(move || client.sign_up(email, PASSWORD))).map(|it| it.join().unwrap())
    });
    assert_eq!(outcomes.into_iter().filter_map(Result::err).collect::<Vec<_>>(), ["email_taken"; 2]);
}

fn a_bad_sign_up_lists_every_violation(client: &Client<'_>) {
    let refusal = client.sign_up("nobody@", "sesame").unwrap_err();
    assert!(refusal.starts_with("email:") && refusal.ends_with(" password:len"), "{refusal}");
    assert_eq!(client.sign_up("a@example.com", "sesame".repeat(50)).unwrap_err(), "password:len");
}

fn an_unknown_address_is_answered_like_a_wrong_password(client: &Client<'_>) {
    client.sign_up("a@example.com", PASSWORD).unwrap();
    for (email, password) in
        [("a@example.com", "close sesame"), ("a@example.com", ""), ("b@example.com", PASSWORD)]
    {
        assert_eq!(client.sign_in(email, password).unwrap_err(), "wrong_credentials");
    }
}

fn passwords_are_stored_as_salted_argon2id(client: &Client<'_>) {
    client.sign_up("a@example.com", PASSWORD).unwrap();
    client.sign_up("b@example.com", PASSWORD).unwrap();
    let query = diesel::select(sql::<Text>("password_hash FROM account"));
    let hashes: Vec<String> = query.load(&mut client.database.connect()).unwrap();
    assert!(hashes.iter().all(|hash| hash.starts_with("$argon2id$")) && hashes[0] != hashes[1], "{hashes:?}");
}

fn only_a_current_token_with_our_signature_counts(client: &Client<'_>) {
    let issued = client.user("a@example.com").token;
    let claims: Value = jsonwebtoken::dangerous::insecure_decode_claims(&issued).unwrap();
    let now = get_current_timestamp();
    assert!(claims["exp"].as_u64().unwrap() <= now + 3600);

    let sign = |claims: Value, secret: &str| {
        let key = EncodingKey::from_secret(secret.as_bytes()).unwrap();
        jsonwebtoken::encode(&Header::default(), &claims, &key).unwrap()
    };
    assert!(client.with_token(&sign(claims.clone(), SECRET)).me().is_ok());
    for token in [
        sign(json!({"sub": "a@example.com", "exp": now - 1}), SECRET),
        sign(json!({"sub": "a@example.com"}), SECRET),
        sign(json!({"sub": "b@example.com", "exp": now + 3600}), SECRET),
        sign(claims, "the secret of some other service.."),
        issued[..=issued.rfind('.').unwrap()].to_owned(),
        "nonsense".to_owned(),
    ] {
        assert_eq!(client.with_token(&token).me().unwrap_err(), "not_signed_in");
    }
}

fn a_large_body_is_refused(client: &Client<'_>) {
    assert_eq!(client.sign_up("a@example.com", "x".repeat(64 * 1024)).unwrap_err(), "too_large");
}
