/// Why the Shop could not do what it was asked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request breaks a rule of the model.
    #[error(transparent)]
    Refused(#[from] vo_core::Error),
    /// There is no shop with this id.
    #[error("there is no shop {0}")]
    NoSuchShop(i32),
    /// The database could not be opened or migrated.
    #[error("cannot open the database: {0}")]
    Open(Box<dyn std::error::Error + Send + Sync>),
    /// A statement failed, or a stored value is invalid.
    #[error(transparent)]
    Database(#[from] diesel::result::Error),
}
