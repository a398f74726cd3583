//! The market's own statements, written once for both databases.

use diesel::connection::SimpleConnection;
use diesel::pg::Pg;
use diesel::sqlite::Sqlite;
use shop_domain::{Order, Stock};
use vo_core::types::Email;
use vo_diesel::RecordOn;
use vo_diesel::prelude::*;

use super::records::{AccountRecord, ItemRecord, OrderRecord};
use super::{Error, Result};
use crate::records::ShopRecord;
use crate::schema::{account, item, shop, shop_owner};
use crate::store::{Store, run};

impl Store<'_> {
    pub(super) fn ping(&mut self) -> QueryResult<()> {
        run!(self, |conn| conn.batch_execute("SELECT 1"))
    }

    pub(super) fn insert<R: RecordOn<Sqlite> + RecordOn<Pg>>(&mut self, record: &R) -> QueryResult<R::Key> {
        run!(self, |conn| record.insert(conn))
    }

    pub(super) fn account(&mut self, email: &Email) -> QueryResult<Option<AccountRecord>> {
        run!(self, |conn| AccountRecord::query().filter(account::email.eq(email)).first(conn)).optional()
    }

    pub(super) fn shop(&mut self, id: i32) -> Result<ShopRecord> {
        self.find_shop(id)?.ok_or(Error::NotFound("shop"))
    }

    pub(super) fn shops(&mut self, ids: &[i32]) -> QueryResult<Vec<ShopRecord>> {
        run!(self, |conn| ShopRecord::query().filter(shop::id.eq_any(ids)).order(shop::id).load(conn))
    }

    /// Plain text, so that an invalid name fails only the searches that find it.
    pub(super) fn shop_names(&mut self, after: i32, limit: i64) -> QueryResult<Vec<(i32, String)>> {
        let names = shop::table.select((shop::id, shop::name)).filter(shop::id.gt(after));
        run!(self, |conn| names.order(shop::id).limit(limit).load(conn))
    }

    pub(super) fn owner(&mut self, shop_id: i32) -> QueryResult<Option<i32>> {
        run!(self, |conn| shop_owner::table.find(shop_id).select(shop_owner::owner_id).first(conn)).optional()
    }

    pub(super) fn set_owner(&mut self, shop_id: i32, owner_id: i32) -> QueryResult<()> {
        let row = (shop_owner::shop_id.eq(shop_id), shop_owner::owner_id.eq(owner_id));
        run!(self, |conn| diesel::insert_into(shop_owner::table).values(row).execute(conn)).map(drop)
    }

    pub(super) fn item(&mut self, id: i32) -> Result<ItemRecord> {
        run!(self, |conn| ItemRecord::find(conn, id)).optional()?.ok_or(Error::NotFound("item"))
    }

    pub(super) fn items(&mut self, shop_id: i32, after: i32, limit: i64) -> QueryResult<Vec<ItemRecord>> {
        let wanted = item::shop_id.eq(shop_id).and(item::id.gt(after));
        run!(self, |conn| ItemRecord::query().filter(wanted).order(item::id).limit(limit).load(conn))
    }

    pub(super) fn set_stock(&mut self, id: i32, stock: Stock) -> QueryResult<()> {
        run!(self, |conn| diesel::update(item::table.find(id)).set(item::stock.eq(stock)).execute(conn))
            .map(drop)
    }

    pub(super) fn order(&mut self, id: i32) -> Result<Order> {
        run!(self, |conn| OrderRecord::find(conn, id))
            .optional()?
            .map(Order::from)
            .ok_or(Error::NotFound("order"))
    }

    pub(super) fn update_order(&mut self, id: i32, order: &Order) -> QueryResult<()> {
        run!(self, |conn| OrderRecord::new(Some(id), order).update(conn))
    }
}
