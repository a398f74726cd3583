//! What can be done with shops.

use shop_domain::{Item, Shop, sell_item};
use vo_core::types::Money;
use vo_diesel::prelude::*;

use crate::Error;
use crate::records::ShopRecord;
use crate::schema::shop;

/// Stores a new shop and returns its id.
///
/// # Errors
///
/// If the database refuses it.
pub fn add(conn: &mut SqliteConnection, shop: Shop) -> Result<i32, Error> {
    Ok(ShopRecord::from(shop).insert(conn)?)
}

/// Every shop, in the order of their ids.
///
/// # Errors
///
/// If a stored value is invalid.
pub fn list(conn: &mut SqliteConnection) -> Result<Vec<ShopRecord>, Error> {
    Ok(ShopRecord::query().order(shop::id).load(conn)?)
}

/// One shop.
///
/// # Errors
///
/// If there is none with this id, or one of its values is invalid.
pub fn find(conn: &mut SqliteConnection, id: i32) -> Result<Shop, Error> {
    let record = ShopRecord::query().filter(shop::id.eq(id)).first(conn).optional()?;
    record.map(Shop::from).ok_or(Error::NoSuchShop(id))
}

/// Sells an item and returns the shop's new balance.
///
/// # Errors
///
/// As [`find`] and [`sell_item`].
pub fn sell(conn: &mut SqliteConnection, id: i32, item: &Item) -> Result<Money, Error> {
    conn.transaction(|conn| {
        let mut shop = find(conn, id)?;
        sell_item(&mut shop, item)?;
        diesel::update(shop::table.find(id)).set(ShopRecord::balance().set(shop.balance)).execute(conn)?;
        Ok(shop.balance)
    })
}
