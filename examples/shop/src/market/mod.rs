//! Users, stock and orders: the service layer under both APIs, on SQLite or PostgreSQL.
//!
//! Every call blocks, on the database or on a password hash. Keep them off an async runtime's workers.

mod accounts;
mod catalogue;
mod database;
mod error;
mod orders;
mod page;
mod pool;
mod records;
mod requests;
mod store;
mod tokens;

pub use database::Database;
pub use error::Error;
pub use page::{Page, PageSize, Paging};
pub use records::ItemRecord;
pub use requests::{NewItem, NewOrder, NewShop, Schedule, Search};
use shop_domain::Publisher;
pub use tokens::Tokens;

/// The outcome of a call to the [`Market`].
pub type Result<T> = std::result::Result<T, Error>;

/// Everything that a user of the service can do.
pub struct Market {
    database: Database,
    tokens: Tokens,
    publisher: Box<dyn Publisher>,
}

impl Market {
    /// A market that tells `publisher` of each order that is placed or cancelled.
    pub fn new(database: Database, tokens: Tokens, publisher: impl Publisher + 'static) -> Self {
        Self { database, tokens, publisher: Box::new(publisher) }
    }

    /// Checks that the database answers.
    ///
    /// # Errors
    ///
    /// If it does not.
    pub fn ping(&self) -> Result<()> {
        self.database.read(|store| Ok(store.ping()?))
    }
}
