//! Placing and cancelling orders.

use shop_domain::{Event, Order, Quantity, Shop, StockedItem, User};

use super::records::OrderRecord;
use super::{Error, Market, NewOrder, Result};
use crate::Store;

impl Market {
    /// Takes the stock and credits the shop. Returns the order with its id.
    ///
    /// # Errors
    ///
    /// If there is no such item, or as [`Order::place`].
    pub fn place_order(&self, buyer: &User, new: &NewOrder) -> Result<(i32, Order)> {
        let quantity = new.quantity().copied().map_or(Quantity::try_new(1), Ok)?;
        let (id, order) = self.database.write(|store| {
            trade(store, new.item_id(), |store, shop, shelf| {
                let order = Order::place(buyer.id, new.item_id(), quantity, shop, shelf)?;
                Ok((store.insert(&OrderRecord::new(None, &order))?, order))
            })
        })?;
        self.publisher.publish(&Event::OrderPlaced { id, order: order.clone() });
        Ok((id, order))
    }

    /// Gives back the stock and what was paid. Returns the order with its id.
    ///
    /// # Errors
    ///
    /// If there is no such order, or as [`Order::cancel`].
    pub fn cancel_order(&self, user: &User, id: i32) -> Result<(i32, Order)> {
        let order = self.database.write(|store| {
            let item_id = store.order(id)?.item_id;
            trade(store, item_id, |store, shop, shelf| {
                // Read again: another cancellation may have held the lock first.
                let mut order = store.order(id)?;
                order.cancel(user.id, shop, shelf)?;
                store.update_order(id, &order)?;
                Ok(order)
            })
        })?;
        self.publisher.publish(&Event::OrderCancelled { id, order: order.clone() });
        Ok((id, order))
    }
}

/// Changes an item's stock and its shop's balance under the shop's lock. With only that one lock,
/// trades cannot deadlock.
fn trade<T>(
    store: &mut Store<'_>,
    item_id: i32,
    change: impl FnOnce(&mut Store<'_>, &mut Shop, &mut StockedItem) -> Result<T>,
) -> Result<T> {
    let shop_id = store.item(item_id)?.shop_id;
    let mut shop = store.lock_shop(shop_id)?.ok_or(Error::NotFound("shop"))?.into();
    let mut shelf = store.item(item_id)?.into();
    let outcome = change(store, &mut shop, &mut shelf)?;
    store.set_balance(shop_id, shop.balance)?;
    store.set_stock(item_id, shelf.stock)?;
    Ok(outcome)
}
