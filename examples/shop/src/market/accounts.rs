//! Signing up and in.

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use diesel::result::DatabaseErrorKind::UniqueViolation;
use diesel::result::Error::DatabaseError;
use shop_domain::{Credentials, NewUser, User};

use super::records::AccountRecord;
use super::{Error, Market, Result};

impl Market {
    /// Adds a user.
    ///
    /// # Errors
    ///
    /// If the address is taken.
    pub fn sign_up(&self, new: &NewUser) -> Result<User> {
        let account =
            AccountRecord { id: None, email: new.email().clone(), password_hash: hash(new.password())? };
        let id = self.database.write(|store| match store.insert(&account) {
            Err(DatabaseError(UniqueViolation, _)) => Err(Error::EmailTaken),
            inserted => Ok(inserted?),
        })?;
        Ok(User { id, email: account.email })
    }

    /// Returns a token for [`authenticate`](Self::authenticate).
    ///
    /// # Errors
    ///
    /// If the address is unknown or the password wrong.
    pub fn sign_in(&self, credentials: &Credentials) -> Result<String> {
        let Some(account) = self.database.read(|store| Ok(store.account(credentials.email())?))? else {
            // The work of a wrong password, so that the time taken does not tell the two apart.
            std::hint::black_box(hash(credentials.password())?);
            return Err(Error::WrongCredentials);
        };
        let stored = PasswordHash::new(&account.password_hash).map_err(Error::internal)?;
        Argon2::default()
            .verify_password(credentials.password().as_bytes(), &stored)
            .map_err(|_| Error::WrongCredentials)?;
        self.tokens.issue(account.email)
    }

    /// The user that a token was given to.
    ///
    /// # Errors
    ///
    /// If the token is forged or expired, or its user is gone.
    pub fn authenticate(&self, token: &str) -> Result<User> {
        let email = self.tokens.holder(token).ok_or(Error::NotSignedIn)?;
        let account = self.database.read(|store| Ok(store.account(&email)?))?;
        Ok(User { id: account.and_then(|account| account.id).ok_or(Error::NotSignedIn)?, email })
    }
}

/// Argon2id with a random salt.
fn hash(password: &str) -> Result<String> {
    Ok(Argon2::default().hash_password(password.as_bytes()).map_err(Error::internal)?.to_string())
}
