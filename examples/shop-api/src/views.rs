//! What both APIs answer with. GraphQL replaces the ids with global ones.

use async_graphql::SimpleObject;
use schemars::JsonSchema;
use serde::Serialize;
use shop::market::ItemRecord;
use shop::records::ShopRecord;
use shop_domain::{Name, OrderStatus, Price, Quantity, Stock};
use vo_core::types::{Email, Location, Money};

/// A shop.
#[derive(Serialize, JsonSchema, SimpleObject)]
#[graphql(complex)]
pub struct Shop {
    #[graphql(skip)]
    pub id: i32,
    name: Name,
    email: Option<Email>,
    /// What it has earned, in the one currency that it trades in.
    balance: Money,
    location: Option<Location>,
    /// Such as "Mo-Fr 08:00-16:00".
    open_hours: String,
}

impl From<ShopRecord> for Shop {
    fn from(ShopRecord { id, name, email, balance, location, open_hours }: ShopRecord) -> Self {
        Self {
            id: id.unwrap_or_default(),
            name,
            email,
            balance,
            location,
            open_hours: open_hours.to_string(),
        }
    }
}

/// Something that a shop sells.
#[derive(Serialize, JsonSchema, SimpleObject)]
#[graphql(complex)]
pub struct Item {
    #[graphql(skip)]
    pub id: i32,
    #[graphql(skip)]
    pub shop_id: i32,
    name: Name,
    #[schemars(with = "Price")]
    price: Money,
    /// How many are left.
    #[schemars(with = "Stock")]
    stock: i32,
}

impl From<ItemRecord> for Item {
    fn from(ItemRecord { id, shop_id, name, price, stock }: ItemRecord) -> Self {
        Self { id: id.unwrap_or_default(), shop_id, name, price: price.get(), stock: stock.get() }
    }
}

/// A purchase of one kind of item.
#[derive(Serialize, JsonSchema, SimpleObject)]
#[graphql(complex)]
pub struct Order {
    #[graphql(skip)]
    pub id: i32,
    #[graphql(skip)]
    pub item_id: i32,
    #[schemars(with = "Quantity")]
    quantity: i32,
    /// The total at the time, which a cancellation gives back.
    paid: Money,
    status: OrderStatus,
}

impl From<(i32, shop_domain::Order)> for Order {
    fn from(
        (id, shop_domain::Order { item_id, quantity, paid, status, .. }): (i32, shop_domain::Order),
    ) -> Self {
        Self { id, item_id, quantity: quantity.get(), paid, status }
    }
}

/// Someone who has signed up.
#[derive(Serialize, JsonSchema, SimpleObject)]
#[graphql(complex)]
pub struct User {
    #[graphql(skip)]
    pub id: i32,
    email: Email,
}

impl From<shop_domain::User> for User {
    fn from(shop_domain::User { id, email }: shop_domain::User) -> Self {
        Self { id, email }
    }
}

/// An hour of being signed in.
#[derive(Serialize, JsonSchema, SimpleObject)]
pub struct Session {
    /// To send as `Authorization: Bearer TOKEN`.
    pub token: String,
}
