//! A connection to either database, and what the command line and the market both ask of it.

use diesel::connection::{AnsiTransactionManager, TransactionManager};
use vo_core::types::Money;
use vo_diesel::prelude::*;

#[cfg(feature = "postgres")]
use crate::postgres::PostgresConnection;
use crate::records::ShopRecord;
use crate::schema::shop;

/// An open connection.
pub enum Store<'c> {
    /// To SQLite.
    Sqlite(&'c mut SqliteConnection),
    /// To PostgreSQL.
    #[cfg(feature = "postgres")]
    Postgres(&'c mut PostgresConnection),
}

/// Compiles a statement for each database, where a generic function would need a bound for each clause.
macro_rules! run {
    ($store:ident, |$conn:ident| $statement:expr) => {
        match $store {
            Store::Sqlite(conn) => (|$conn: &mut SqliteConnection| $statement)(conn),
            #[cfg(feature = "postgres")]
            Store::Postgres(conn) => (|$conn: &mut $crate::postgres::PostgresConnection| $statement)(conn),
        }
    };
}
pub(crate) use run;

impl Store<'_> {
    /// Works in a transaction, or in a savepoint of one that is open.
    ///
    /// # Errors
    ///
    /// Those of `work`, which is then undone, and the database's.
    pub fn write<T, E: From<diesel::result::Error>>(
        &mut self,
        work: impl FnOnce(&mut Store<'_>) -> Result<T, E>,
    ) -> Result<T, E> {
        match self {
            Self::Sqlite(conn) => {
                let depth =
                    AnsiTransactionManager::transaction_manager_status_mut(*conn).transaction_depth()?;
                let work = |conn: &mut SqliteConnection| work(&mut Store::Sqlite(conn));
                // A deferred transaction that has read cannot wait for another program's write lock.
                if depth.is_none() { conn.immediate_transaction(work) } else { conn.transaction(work) }
            }
            #[cfg(feature = "postgres")]
            Self::Postgres(conn) => conn.transaction(|conn| work(&mut Store::Postgres(conn))),
        }
    }

    pub(crate) fn find_shop(&mut self, id: i32) -> QueryResult<Option<ShopRecord>> {
        run!(self, |conn| ShopRecord::find(conn, id)).optional()
    }

    /// Keeps others from the shop's balance, stock and orders until the transaction ends.
    pub(crate) fn lock_shop(&mut self, id: i32) -> QueryResult<Option<ShopRecord>> {
        run!(self, |conn| ShopRecord::lock(conn, id)).optional()
    }

    pub(crate) fn set_balance(&mut self, id: i32, balance: Money) -> QueryResult<()> {
        let update = diesel::update(shop::table.find(id)).set(ShopRecord::balance().set(balance));
        run!(self, |conn| update.execute(conn)).map(drop)
    }
}
