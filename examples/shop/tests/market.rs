//! The market without HTTP. `shop-api` tests the rest of it.

use std::sync::mpsc::{Sender, channel};

use diesel::prelude::*;
use shop::market::{Database, Market, NewOrder, Tokens};
use shop::schema::item_order;
use shop_domain::{Event, OrderStatus, Publisher};
use vo_core::json::from_str;

/// Reports what another connection sees of the order when its event arrives.
struct Onlooker {
    path: String,
    seen: Sender<(Event, Vec<OrderStatus>)>,
}

impl Publisher for Onlooker {
    fn publish(&self, event: &Event) {
        let conn = &mut shop::database::connect(&self.path).unwrap();
        let stored = item_order::table.select(item_order::status).load(conn).unwrap();
        self.seen.send((event.clone(), stored)).unwrap();
    }
}

#[test]
fn events_follow_the_commit() -> Result<(), shop::market::Error> {
    let folder = tempfile::tempdir().unwrap();
    let (path, (seen, received)) = (folder.path().join("shops.db").display().to_string(), channel());
    let market = Market::new(Database::open(&path)?, Tokens::with_random_secret()?, Onlooker { path, seen });
    let user = market.sign_up(&from_str(r#"{"email": "a@example.com", "password": "open sesame"}"#)?)?;
    let bread = from_str(r#"{"name": "Bread", "price": {"value": 450, "currency": "PLN"}, "stock": 1}"#)?;
    market.import_shop(from_str(r#"{"name": "Bakery", "currency": "PLN"}"#)?, &[bread])?;

    let (id, placed) = market.place_order(&user, &NewOrder::new(1, None))?;
    let (_, cancelled) = market.cancel_order(&user, id)?;
    assert_eq!(
        received.try_iter().collect::<Vec<_>>(),
        [
            (Event::OrderPlaced { id, order: placed }, vec![OrderStatus::Placed]),
            (Event::OrderCancelled { id, order: cancelled }, vec![OrderStatus::Cancelled]),
        ]
    );
    Ok(())
}
