//! The Shop's model. It knows nothing of how it is stored.

mod shop;

pub use shop::{Item, Name, Price, Shop, sell_item};
