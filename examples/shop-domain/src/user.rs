use vo_core::types::Email;
use vo_core::value_object;

/// Someone who has signed up.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct User {
    /// Tells users apart.
    pub id: i32,
    /// What they sign in with.
    pub email: Email,
}

/// What it takes to sign up.
#[value_object]
#[serde(deny_unknown_fields)]
pub struct NewUser {
    /// An address that no other user has.
    email: Email,
    /// 8 to 256 characters.
    #[value(sensitive, normalize(nfc), validate(len(8..=256)))]
    password: String,
}

/// What it takes to sign in.
#[value_object]
#[serde(deny_unknown_fields)]
pub struct Credentials {
    /// The user's address.
    email: Email,
    /// The user's password. One that is too short is simply wrong.
    #[value(sensitive, normalize(nfc))]
    password: String,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn passwords_stay_out_of_debug_output() -> Result<(), vo_core::Error> {
        let email: Email = "a@example.com".parse()?;
        let new = NewUser::try_new(email.clone(), "open sesame")?;
        let shown = format!("{new:?} {:?}", Credentials::try_new(email, "open sesame")?);
        assert!(shown.contains("a@example.com") && !shown.contains("sesame"), "{shown}");
        Ok(())
    }
}
