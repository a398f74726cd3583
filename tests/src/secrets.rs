//! Types that hold secrets in each way, and inputs for them, to try on every route.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use vo_core::{Violation, value_object};

use crate::random::Rng;

/// In every text that these inputs hold.
pub const SECRET: &str = "hunter2";

fn tell(secret: &str) -> Result<(), Violation> {
    let violation =
        Violation::new("told", format!("is {secret}")).with_param("text", secret).with_input(secret);
    if secret.ends_with('!') { Err(violation.at(secret)) } else { Ok(()) }
}

/// A sensitive newtype.
#[value_object(sensitive, validate(len(..=8)))]
#[derive(PartialOrd, Ord)]
pub struct Token(String);

/// A sensitive enum with data.
#[value_object(sensitive)]
#[allow(missing_docs)]
pub enum Credential {
    Anonymous,
    Bearer { token: String },
    Pin(u32),
    Pair(String, u8),
}

/// Is not marked, but holds a secret one level down.
#[value_object(validate(with = |login| tell(login.token.as_str())))]
pub struct Login {
    token: Token,
}

/// Holds all of them.
#[value_object(
    version = 2,
    upgrade(|old: Value| tell(old["note"].as_str().unwrap_or_default()).map(|()| old)),
    validate(with = |vault| vault.logins.iter().try_for_each(|login| tell(&format!("{}!", login.token()))))
)]
pub struct Vault {
    uses: BTreeMap<Token, u8>,
    credential: Credential,
    logins: Vec<Login>,
    #[value(validate(with = |tokens: &Vec<Token>| tokens.iter().try_for_each(|token| tell(token.as_str()))))]
    spare: Vec<Token>,
    #[value(sensitive, validate(with = |note: &String| tell(note)))]
    note: String,
}

/// A text with the secret, which some rules accept.
pub fn text(rng: &mut Rng) -> String {
    format!("{SECRET}{}", ["", "", "", "!", " and more"][rng.usize(..5)])
}

/// Anything with the secret in it.
fn junk(rng: &mut Rng) -> Value {
    let text = text(rng);
    [json!(text), json!([text]), json!({&text: text}), json!({"token": text}), json!(7)][rng.usize(..5)]
        .clone()
}

/// A document for a [`Vault`], in which secrets stand only where the types say that one does.
pub fn vault(rng: &mut Rng) -> Value {
    let secret = |rng: &mut Rng| if rng.u8(..8) == 0 { junk(rng) } else { text(rng).into() };
    let variant = ["Bearer", "Pin", "Pair", "Anonymous"][rng.usize(..4)];
    let credential = [json!("Anonymous"), json!("Anonymous"), json!({variant: junk(rng)}), junk(rng)]
        [rng.usize(..4)]
    .clone();
    let logins: Vec<_> = (0..rng.u8(..2)).map(|_| json!({"token": secret(rng)})).collect();
    let uses = json!({text(rng): if rng.u8(..4) == 0 { 256 } else { 1 }});
    json!({"$v": rng.u8(1..3), "uses": uses, "credential": credential, "logins": logins, "spare": [secret(rng)], "note": secret(rng)})
}

/// Fails if any way to show the error has the secret.
#[track_caller]
pub fn assert_kept(error: &(impl std::fmt::Debug + std::fmt::Display)) {
    let shown = format!("{error} {error:?}");
    assert!(!shown.contains(SECRET), "{shown}");
}
