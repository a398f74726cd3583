//! The mapping of users, items and orders.

use shop_domain::{Item, Name, Order, OrderStatus, Price, Quantity, Stock, StockedItem};
use vo_core::types::{Email, Money};
use vo_diesel::prelude::*;

use crate::schema::{account, item, item_order};

#[derive(Record)]
#[record(table = account)]
pub struct AccountRecord {
    pub id: Option<i32>,
    pub email: Email,
    pub password_hash: String,
}

/// An item with its stock and its shop.
#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = item)]
pub struct ItemRecord {
    /// `None` until the database has given one.
    pub id: Option<i32>,
    /// The shop that sells it.
    pub shop_id: i32,
    /// What it is called.
    pub name: Name,
    /// What one of it costs.
    #[record(composite(value, currency))]
    pub price: Price,
    /// How many are left.
    pub stock: Stock,
}

impl ItemRecord {
    pub(super) fn new(shop_id: i32, StockedItem { item, stock }: StockedItem) -> Self {
        Self { id: None, shop_id, name: item.name().clone(), price: item.price(), stock }
    }
}

impl From<ItemRecord> for StockedItem {
    fn from(ItemRecord { name, price, stock, .. }: ItemRecord) -> Self {
        Self { item: Item::new(name, price), stock }
    }
}

#[derive(Record)]
#[record(table = item_order)]
pub struct OrderRecord {
    id: Option<i32>,
    buyer_id: i32,
    item_id: i32,
    quantity: Quantity,
    #[record(composite(value, currency))]
    paid: Money,
    status: OrderStatus,
}

impl OrderRecord {
    pub fn new(id: Option<i32>, &Order { buyer_id, item_id, quantity, paid, status }: &Order) -> Self {
        Self { id, buyer_id, item_id, quantity, paid, status }
    }
}

impl From<OrderRecord> for Order {
    fn from(OrderRecord { id: _, buyer_id, item_id, quantity, paid, status }: OrderRecord) -> Self {
        Self { buyer_id, item_id, quantity, paid, status }
    }
}
