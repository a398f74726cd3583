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
    /// The database is not the Shop's. It holds what shows that.
    #[error("this is another program's database: {0}")]
    Foreign(String),
    /// A statement failed, or a stored value is invalid.
    #[error(transparent)]
    Database(#[from] diesel::result::Error),
}
