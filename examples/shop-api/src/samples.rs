//! What a service with no `--database` starts with.

use shop::market::{Market, NewItem, NewShop, Result};

pub fn add(market: &Market) -> Result<()> {
    let shops: Vec<(NewShop, Vec<NewItem>)> = vo_core::json::from_str(include_str!("samples.json"))?;
    shops.into_iter().try_for_each(|(shop, items)| market.import_shop(shop, &items))
}
