//! Shops and their items.

use shop_domain::{Item, Shop, User, stock_item};

use super::{Error, ItemRecord, Market, NewItem, NewShop, Page, Paging, Result, Search};
use crate::Store;
use crate::records::ShopRecord;

const NAMES_PER_READ: i64 = 1000;

impl Market {
    /// The shops whose name contains `search`, or all.
    ///
    /// # Errors
    ///
    /// If a shop that is found holds an invalid value.
    pub fn search_shops(&self, search: Option<&Search>, paging: Paging) -> Result<Page<ShopRecord>> {
        // Not `LIKE`: which letters it folds depends on the database and its locale.
        let wanted = fold_case(search.map_or("", Search::as_str));
        let (mut ids, mut last_seen) = (Vec::new(), paging.last_seen());
        while ids.len() <= paging.size() {
            let names = self.database.read(|store| Ok(store.shop_names(last_seen, NAMES_PER_READ)?))?;
            let Some(&(last, _)) = names.last() else { break };
            last_seen = last;
            ids.extend(names.iter().filter(|(_, name)| fold_case(name).contains(&wanted)).map(|(id, _)| *id));
        }
        let Page { results, has_more } = paging.cut(ids);
        Ok(Page { results: self.database.read(|store| Ok(store.shops(&results)?))?, has_more })
    }

    /// One shop.
    ///
    /// # Errors
    ///
    /// If there is none with this id.
    pub fn shop(&self, id: i32) -> Result<ShopRecord> {
        self.database.read(|store| store.shop(id))
    }

    /// One item.
    ///
    /// # Errors
    ///
    /// If there is none with this id.
    pub fn item(&self, id: i32) -> Result<ItemRecord> {
        self.database.read(|store| store.item(id))
    }

    /// A shop's items.
    ///
    /// # Errors
    ///
    /// If there is no such shop.
    pub fn items(&self, shop_id: i32, paging: Paging) -> Result<Page<ItemRecord>> {
        self.database.read(|store| {
            store.shop(shop_id)?;
            Ok(paging.cut(store.items(shop_id, paging.last_seen(), paging.rows_to_load())?))
        })
    }

    /// Opens a shop that `owner` may add items to.
    ///
    /// # Errors
    ///
    /// If the database refuses it.
    pub fn open_shop(&self, owner: &User, new: NewShop) -> Result<ShopRecord> {
        let shop = ShopRecord::from(Shop::try_from(new)?);
        self.database.write(|store| {
            let id = store.insert(&shop)?;
            store.set_owner(id, owner.id)?;
            Ok(ShopRecord { id: Some(id), ..shop })
        })
    }

    /// Puts an item on sale.
    ///
    /// # Errors
    ///
    /// If there is no such shop, `user` does not own it, or the price is in another currency.
    pub fn add_item(&self, user: &User, shop_id: i32, new: &NewItem) -> Result<ItemRecord> {
        self.database.write(|store| {
            let shop = store.shop(shop_id)?.into();
            if store.owner(shop_id)? != Some(user.id) {
                return Err(Error::NotOwner);
            }
            shelve(store, shop_id, &shop, new)
        })
    }

    /// Adds a shop that nobody owns, with its items.
    ///
    /// # Errors
    ///
    /// If a price is in another currency.
    pub fn import_shop(&self, new: NewShop, items: &[NewItem]) -> Result<()> {
        let shop = Shop::try_from(new)?;
        self.database.write(|store| {
            let id = store.insert(&ShopRecord::from(shop.clone()))?;
            items.iter().try_for_each(|new| shelve(store, id, &shop, new).map(drop))
        })
    }
}

fn shelve(store: &mut Store<'_>, shop_id: i32, shop: &Shop, new: &NewItem) -> Result<ItemRecord> {
    let item = Item::new(new.name().clone(), new.price());
    let record = ItemRecord::new(shop_id, stock_item(shop, item, new.stock())?);
    Ok(ItemRecord { id: Some(store.insert(&record)?), ..record })
}

/// Through both cases, so that `ẞ`, `ß` and `ss` meet, as do `σ` and `ς`.
fn fold_case(text: &str) -> String {
    text.to_lowercase().to_uppercase()
}
