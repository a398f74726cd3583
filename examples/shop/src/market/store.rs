//! Every statement of the market, written once for both databases.

use diesel::pg::Pg;
use diesel::sqlite::Sqlite;
use diesel_async::AsyncPgConnection;
use diesel_async::async_connection_wrapper::AsyncConnectionWrapper;
use shop_domain::{Order, Stock};
use vo_core::types::{Email, Money};
use vo_diesel::RecordOn;
use vo_diesel::prelude::*;

use super::records::{AccountRecord, ItemRecord, OrderRecord};
use super::{Error, Result};
use crate::records::ShopRecord;
use crate::schema::{account, item, item_order, shop, shop_owner};

/// A blocking connection in pure Rust: Diesel's own needs libpq.
pub type PostgresConnection = AsyncConnectionWrapper<AsyncPgConnection>;

pub enum Store<'c> {
    Sqlite(&'c mut SqliteConnection),
    Postgres(&'c mut PostgresConnection),
}

/// Compiles a statement for each database, where a generic function would need a bound for each clause.
macro_rules! run {
    ($store:ident, |$conn:ident| $statement:expr) => {
        match $store {
            Store::Sqlite(conn) => (|$conn: &mut SqliteConnection| $statement)(conn),
            Store::Postgres(conn) => (|$conn: &mut PostgresConnection| $statement)(conn),
        }
    };
}

impl Store<'_> {
    pub fn insert<R: RecordOn<Sqlite> + RecordOn<Pg>>(&mut self, record: &R) -> QueryResult<R::Key> {
        run!(self, |conn| record.insert(conn))
    }

    pub fn account(&mut self, email: &Email) -> QueryResult<Option<AccountRecord>> {
        run!(self, |conn| AccountRecord::query().filter(account::email.eq(email)).first(conn)).optional()
    }

    pub fn shop(&mut self, id: i32) -> Result<ShopRecord> {
        let found = run!(self, |conn| ShopRecord::query().filter(shop::id.eq(id)).first(conn));
        found.optional()?.ok_or(Error::NotFound("shop"))
    }

    pub fn shops(&mut self, ids: &[i32]) -> QueryResult<Vec<ShopRecord>> {
        run!(self, |conn| ShopRecord::query().filter(shop::id.eq_any(ids)).order(shop::id).load(conn))
    }

    /// Plain text, so that an invalid name fails only the searches that find it.
    pub fn shop_names(&mut self, after: i32, limit: i64) -> QueryResult<Vec<(i32, String)>> {
        let names = shop::table.select((shop::id, shop::name)).filter(shop::id.gt(after));
        run!(self, |conn| names.order(shop::id).limit(limit).load(conn))
    }

    /// Keeps others from the shop's balance, stock and orders until the transaction ends.
    pub fn lock_shop(&mut self, id: i32) -> QueryResult<()> {
        match self {
            // The transaction holds the whole database already.
            Self::Sqlite(_) => Ok(()),
            Self::Postgres(conn) => {
                shop::table.find(id).select(shop::id).for_no_key_update().execute(*conn).map(drop)
            }
        }
    }

    pub fn set_balance(&mut self, id: i32, balance: Money) -> QueryResult<()> {
        let update = diesel::update(shop::table.find(id)).set(ShopRecord::balance().set(balance));
        run!(self, |conn| update.execute(conn)).map(drop)
    }

    pub fn owner(&mut self, shop_id: i32) -> QueryResult<Option<i32>> {
        run!(self, |conn| shop_owner::table.find(shop_id).select(shop_owner::owner_id).first(conn)).optional()
    }

    pub fn set_owner(&mut self, shop_id: i32, owner_id: i32) -> QueryResult<()> {
        let row = (shop_owner::shop_id.eq(shop_id), shop_owner::owner_id.eq(owner_id));
        run!(self, |conn| diesel::insert_into(shop_owner::table).values(row).execute(conn)).map(drop)
    }

    pub fn item(&mut self, id: i32) -> Result<ItemRecord> {
        let found = run!(self, |conn| ItemRecord::query().filter(item::id.eq(id)).first(conn));
        found.optional()?.ok_or(Error::NotFound("item"))
    }

    pub fn items(&mut self, shop_id: i32, after: i32, limit: i64) -> QueryResult<Vec<ItemRecord>> {
        let wanted = item::shop_id.eq(shop_id).and(item::id.gt(after));
        run!(self, |conn| ItemRecord::query().filter(wanted).order(item::id).limit(limit).load(conn))
    }

    pub fn set_stock(&mut self, id: i32, stock: Stock) -> QueryResult<()> {
        run!(self, |conn| diesel::update(item::table.find(id)).set(item::stock.eq(stock)).execute(conn))
            .map(drop)
    }

    pub fn order(&mut self, id: i32) -> Result<Order> {
        let found = run!(self, |conn| OrderRecord::query().filter(item_order::id.eq(id)).first(conn));
        found.optional()?.map(Order::from).ok_or(Error::NotFound("order"))
    }

    pub fn update_order(&mut self, id: i32, order: &Order) -> QueryResult<()> {
        run!(self, |conn| OrderRecord::new(Some(id), order).update(conn))
    }
}
