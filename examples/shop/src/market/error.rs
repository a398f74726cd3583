use shop_domain::OrderError;

/// Why the market did not do what it was asked. All but `Internal` are fit to show to the user.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The request breaks a rule of the model.
    #[error(transparent)]
    Invalid(#[from] vo_core::Error),
    /// The token is missing, forged or expired.
    #[error("sign in, and send the token as `Authorization: Bearer TOKEN`")]
    NotSignedIn,
    /// It does not tell which of the two.
    #[error("the address or the password is wrong")]
    WrongCredentials,
    /// The shop has another owner, or none.
    #[error("only a shop's owner may add items to it")]
    NotOwner,
    /// Nothing of this kind has the id.
    #[error("there is no such {0}")]
    NotFound(&'static str),
    /// Another user has the address.
    #[error("this address is taken")]
    EmailTaken,
    /// The order cannot be placed or cancelled.
    #[error(transparent)]
    Order(#[from] OrderError),
    /// The database does not answer. It holds the cause, for the log.
    #[error("the database is unavailable; try again later")]
    Unavailable(Box<dyn std::error::Error + Send + Sync>),
    /// A fault of the service or of its stored data.
    #[error(transparent)]
    Internal(Box<dyn std::error::Error + Send + Sync>),
}

impl Error {
    /// Wraps a fault that is not the user's.
    pub fn internal(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Internal(cause.into())
    }
}

impl From<diesel::result::Error> for Error {
    fn from(cause: diesel::result::Error) -> Self {
        Self::internal(cause)
    }
}
