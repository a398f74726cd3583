//! The Shop's model. It knows nothing of how it is stored.

mod event;
mod order;
mod shop;
mod user;

pub use event::{Event, Publisher};
pub use order::{Order, OrderError, OrderStatus, Quantity, Stock, StockedItem, stock_item};
pub use shop::{Item, Name, Price, Shop, sell_item};
pub use user::{Credentials, NewUser, User};
