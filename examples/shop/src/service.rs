//! What can be done with shops.

use shop_domain::{Item, Shop, sell_item};
use vo_core::types::Money;
use vo_diesel::audit::{Finding, Progress, Report};
use vo_diesel::prelude::*;

use crate::Error;
use crate::records::ShopRecord;
use crate::schema::shop;
use crate::store::{Store, run};

/// Stores a new shop and returns its id.
///
/// # Errors
///
/// If the database refuses it.
pub fn add(store: &mut Store<'_>, shop: Shop) -> Result<i32, Error> {
    let record = ShopRecord::from(shop);
    Ok(run!(store, |conn| record.insert(conn))?)
}

/// Every shop, in the order of their ids.
///
/// # Errors
///
/// If a stored value is invalid.
pub fn list(store: &mut Store<'_>) -> Result<Vec<ShopRecord>, Error> {
    Ok(run!(store, |conn| ShopRecord::query().order(shop::id).load(conn))?)
}

/// Up to `limit` shops in the order of their ids, from the first or from behind the id `after`.
///
/// # Errors
///
/// If a stored value is invalid.
pub fn page(store: &mut Store<'_>, after: Option<i32>, limit: i64) -> Result<Vec<ShopRecord>, Error> {
    Ok(run!(store, |conn| {
        let first = ShopRecord::query().order(shop::id).limit(limit);
        match after {
            Some(id) => first.filter(shop::id.gt(id)).load(conn),
            None => first.load(conn),
        }
    })?)
}

/// One shop.
///
/// # Errors
///
/// If there is none with this id, or one of its values is invalid.
pub fn find(store: &mut Store<'_>, id: i32) -> Result<Shop, Error> {
    store.find_shop(id)?.map(Shop::from).ok_or(Error::NoSuchShop(id))
}

/// Sells an item and returns the shop's new balance.
///
/// # Errors
///
/// As [`find`] and [`sell_item`].
pub fn sell(store: &mut Store<'_>, id: i32, item: &Item) -> Result<Money, Error> {
    store.write(|store| {
        let mut shop = store.lock_shop(id)?.ok_or(Error::NoSuchShop(id))?.into();
        sell_item(&mut shop, item)?;
        store.set_balance(id, shop.balance)?;
        Ok(shop.balance)
    })
}

/// Audits the shops, and on request repairs them.
///
/// # Errors
///
/// If the table cannot be read or written.
pub fn audit(
    store: &mut Store<'_>,
    repair: bool,
    on_finding: impl FnMut(&Finding),
    on_progress: impl FnMut(Progress),
) -> Result<Report, Error> {
    Ok(run!(store, |conn| if repair {
        ShopRecord::repair_with(conn, on_finding, on_progress)
    } else {
        ShopRecord::audit_with(conn, on_finding, on_progress)
    })?)
}

/// Compares the tables of shops and locations with their mapping.
///
/// # Errors
///
/// If the connection fails.
pub fn check(store: &mut Store<'_>) -> Result<vo_diesel::SchemaReport, Error> {
    Ok(run!(store, |conn| ShopRecord::check_schema(conn))?)
}
