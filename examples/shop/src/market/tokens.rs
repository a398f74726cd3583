//! Bearer tokens: JWTs signed with HMAC-SHA-256.

use jsonwebtoken::{Algorithm, DecodingKey, EncodingKey, Header, Validation, get_current_timestamp};
use serde::{Deserialize, Serialize};
use vo_core::types::Email;

use super::{Error, Result};

const LIFETIME_SECONDS: u64 = 60 * 60;
const SECRET_BYTES: usize = 32;

/// Signs and checks tokens.
pub struct Tokens {
    signing: EncodingKey,
    checking: DecodingKey,
}

#[derive(Serialize, Deserialize)]
struct Claims {
    /// Not the id, which another database with the same secret gives to someone else.
    sub: Email,
    exp: u64,
}

impl Tokens {
    /// Tokens that outlive the process.
    ///
    /// # Errors
    ///
    /// If the secret is shorter than 32 bytes.
    pub fn with_secret(secret: &[u8]) -> Result<Self> {
        if secret.len() < SECRET_BYTES {
            return Err(Error::internal(format!("the secret must have at least {SECRET_BYTES} bytes")));
        }
        Ok(Self {
            signing: EncodingKey::from_secret(secret).map_err(Error::internal)?,
            checking: DecodingKey::from_secret(secret).map_err(Error::internal)?,
        })
    }

    /// Tokens that end with the process.
    ///
    /// # Errors
    ///
    /// If the system has no source of randomness.
    pub fn with_random_secret() -> Result<Self> {
        let mut secret = [0; SECRET_BYTES];
        getrandom::fill(&mut secret).map_err(Error::internal)?;
        Self::with_secret(&secret)
    }

    pub(super) fn issue(&self, email: Email) -> Result<String> {
        let claims = Claims { sub: email, exp: get_current_timestamp() + LIFETIME_SECONDS };
        jsonwebtoken::encode(&Header::new(Algorithm::HS256), &claims, &self.signing).map_err(Error::internal)
    }

    pub(super) fn holder(&self, token: &str) -> Option<Email> {
        let mut validation = Validation::new(Algorithm::HS256);
        validation.leeway = 0;
        Some(jsonwebtoken::decode::<Claims>(token, &self.checking, &validation).ok()?.claims.sub)
    }
}
