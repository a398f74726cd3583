use vo_core::types::Money;
use vo_core::{Error, value_object};

use crate::{Item, Price, Shop};

/// How many of an item a shop has.
#[value_object(validate(range(0..=1_000_000)))]
#[derive(Copy)]
pub struct Stock(i32);

/// How many of an item are ordered.
#[value_object(validate(range(1..=1_000_000)))]
#[derive(Copy)]
pub struct Quantity(i32);

/// Whether an order stands.
#[value_object(rename_all = "snake_case")]
#[derive(Copy)]
pub enum OrderStatus {
    /// The shop has the money.
    Placed,
    /// The stock and the money have gone back.
    Cancelled,
}

/// An item on a shop's shelf.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StockedItem {
    /// Its name and price.
    pub item: Item,
    /// How many are left.
    pub stock: Stock,
}

/// Puts an item on a shop's shelf.
///
/// # Errors
///
/// If the price is not in the shop's currency, so that it could never be sold.
pub fn stock_item(shop: &Shop, item: Item, stock: Stock) -> Result<StockedItem, Error> {
    shop.balance.checked_cmp(item.price().get()).map_err(|error| error.at("price.currency"))?;
    Ok(StockedItem { item, stock })
}

/// A user's purchase of one kind of item.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Order {
    /// Who placed it.
    pub buyer_id: i32,
    /// What was ordered.
    pub item_id: i32,
    /// How many.
    pub quantity: Quantity,
    /// The total at the time, which a cancellation gives back.
    pub paid: Money,
    /// Whether it stands.
    pub status: OrderStatus,
}

/// Why an order could not be placed or cancelled. Nothing has changed then.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum OrderError {
    /// There are fewer than were ordered.
    #[error("sold out: {0} left")]
    SoldOut(Stock),
    /// Someone else placed the order.
    #[error("only the user who placed an order may cancel it")]
    NotBuyer,
    /// The order is cancelled already.
    #[error("the order is already cancelled")]
    AlreadyCancelled,
    /// An amount does not fit, or is in another currency.
    #[error(transparent)]
    Invalid(#[from] Error),
}

impl Order {
    /// Takes the stock and credits the shop.
    ///
    /// # Errors
    ///
    /// If too few are left, or the total or the balance would overflow.
    pub fn place(
        buyer_id: i32,
        item_id: i32,
        quantity: Quantity,
        shop: &mut Shop,
        shelf: &mut StockedItem,
    ) -> Result<Self, OrderError> {
        let left = Stock::try_new(shelf.stock.get() - quantity.get())
            .map_err(|_| OrderError::SoldOut(shelf.stock))?;
        let total = shelf.item.price().get().checked_mul(quantity.get().into());
        let paid = total.map_err(|error| error.at("quantity"))?;
        crate::sell_item(shop, &shelf.item.with_price(Price::try_new(paid)?)?)?;
        shelf.stock = left;
        Ok(Self { buyer_id, item_id, quantity, paid, status: OrderStatus::Placed })
    }

    /// Gives back the stock and what was paid.
    ///
    /// # Errors
    ///
    /// If the user did not place it, it is cancelled already, or the stock or balance would overflow.
    pub fn cancel(
        &mut self,
        user_id: i32,
        shop: &mut Shop,
        shelf: &mut StockedItem,
    ) -> Result<(), OrderError> {
        if user_id != self.buyer_id {
            return Err(OrderError::NotBuyer);
        }
        if self.status == OrderStatus::Cancelled {
            return Err(OrderError::AlreadyCancelled);
        }
        let stock =
            Stock::try_new(shelf.stock.get() + self.quantity.get()).map_err(|error| error.at("stock"))?;
        let balance = shop.balance.checked_sub(self.paid).map_err(|error| error.at("balance"))?;
        (shelf.stock, shop.balance, self.status) = (stock, balance, OrderStatus::Cancelled);
        Ok(())
    }
}
