use serde_json::{Value, json};

use super::catalogue::{item, open};
use super::client::{Client, Outcome};
use super::server::{SECRET, Server};

through_both_apis!(
    an_order_takes_stock_and_credits_the_shop_until_sold_out,
    a_bad_order_changes_nothing,
    only_the_buyer_cancels_and_only_once,
    a_cancellation_gives_back_what_was_paid,
    an_order_that_fails_midway_is_undone_and_not_published,
    concurrent_orders_neither_oversell_nor_lose_money,
    concurrent_cancellations_refund_once,
);

/// A shop with one item, and a signed-in buyer.
struct Stall<'a> {
    owner: Client<'a>,
    buyer: Client<'a>,
    shop: Value,
    item: Value,
}

impl<'a> Stall<'a> {
    fn new(client: &Client<'a>, cents: i64, stock: i32) -> Self {
        let owner = client.user("owner@example.com");
        let shop = open(&owner, "Bakery");
        let item = owner.add_item(&shop, item(cents, stock)).unwrap()["id"].clone();
        Self { owner, buyer: client.user("buyer@example.com"), shop, item }
    }

    fn stock_and_balance(&self) -> (i64, i64) {
        let items = self.buyer.items(&self.shop, 1, &Value::Null).unwrap();
        let balance = &self.buyer.shop(&self.shop).unwrap()["balance"];
        (items["results"][0]["stock"].as_i64().unwrap(), balance["value"].as_i64().unwrap())
    }

    fn notifications(&self) -> Vec<String> {
        self.buyer.server.log().lines().filter(|line| line.starts_with("notify")).map(str::to_owned).collect()
    }

    /// Works on many threads and two processes, so that only the database can keep them apart.
    fn race(&self, threads: usize, work: impl Fn(&Client<'_>, usize) -> Outcome + Sync) -> Vec<Outcome> {
        let second = Server::start(&["--database", &self.buyer.database.url()], Some(SECRET));
        let clients = [self.buyer.clone(), Client { server: &second, ..self.buyer.clone() }];
        let start = std::sync::Barrier::new(threads);
        let run = |number: usize| {
            start.wait();
            work(&clients[number % 2], number / 2)
        };
        std::thread::scope(|scope| {
            let running: Vec<_> = (0..threads).map(|number| scope.spawn(move || run(number))).collect();
            running.into_iter().map(|thread| thread.join().unwrap()).collect()
        })
    }
}

fn refusals(outcomes: Vec<Outcome>) -> Vec<String> {
    outcomes.into_iter().filter_map(Result::err).collect()
}

fn an_order_takes_stock_and_credits_the_shop_until_sold_out(client: &Client<'_>) {
    let stall = Stall::new(client, 450, 3);
    let order = stall.buyer.order(&stall.item, 2).unwrap();
    let paid = json!({"value": 900, "currency": "EUR"});
    assert_eq!(
        order,
        json!({"id": order["id"], "item_id": stall.item, "quantity": 2, "paid": paid, "status": "placed"})
    );
    assert_eq!(stall.stock_and_balance(), (1, 900));

    assert_eq!(stall.buyer.order(&stall.item, 2).unwrap_err(), "sold_out");
    assert_eq!(stall.buyer.order(&stall.item, None).unwrap()["quantity"], 1);
    assert_eq!(stall.buyer.order(&stall.item, None).unwrap_err(), "sold_out");
    assert_eq!(stall.stock_and_balance(), (0, 1350));
    assert_eq!(
        stall.notifications(),
        [
            "notify user 2: order 1 placed, 2 of item 1 for 9.00 EUR",
            "notify user 2: order 2 placed, 1 of item 1 for 4.50 EUR"
        ]
    );
}

fn a_bad_order_changes_nothing(client: &Client<'_>) {
    let stall = Stall::new(client, i64::MAX, 5);
    stall.buyer.order(&stall.item, 1).unwrap();
    assert_eq!(client.order(&stall.item, 1).unwrap_err(), "not_signed_in");
    assert_eq!(stall.buyer.order(&json!(99), 1).unwrap_err(), "not_found");
    for (quantity, refusal) in
        [(0, "quantity:range"), (-1, "quantity:range"), (2, "quantity:overflow"), (1, "balance:overflow")]
    {
        assert_eq!(stall.buyer.order(&stall.item, quantity).unwrap_err(), refusal);
    }
    assert_eq!((stall.stock_and_balance(), stall.notifications().len()), ((4, i64::MAX), 1));
}

fn only_the_buyer_cancels_and_only_once(client: &Client<'_>) {
    let stall = Stall::new(client, 450, 3);
    let order = &stall.buyer.order(&stall.item, 2).unwrap()["id"];
    assert_eq!(client.cancel(order).unwrap_err(), "not_signed_in");
    assert_eq!(stall.owner.cancel(order).unwrap_err(), "forbidden");
    assert_eq!(stall.buyer.cancel(&json!(5_000_000_000_i64)).unwrap_err(), "not_found");
    assert_eq!(stall.buyer.cancel(&json!(99)).unwrap_err(), "not_found");
    assert_eq!(stall.stock_and_balance(), (1, 900));

    assert_eq!(stall.buyer.cancel(order).unwrap()["status"], "cancelled");
    assert_eq!(stall.buyer.cancel(order).unwrap_err(), "already_cancelled");
    assert_eq!(stall.stock_and_balance(), (3, 0));
    assert_eq!(stall.notifications()[1..], ["notify user 2: order 1 cancelled, 2 of item 1 for 9.00 EUR"]);
}

fn a_cancellation_gives_back_what_was_paid(client: &Client<'_>) {
    let stall = Stall::new(client, 450, 3);
    let cheap = stall.buyer.order(&stall.item, 1).unwrap();
    client.sql("UPDATE item SET price_value = 1000");
    stall.buyer.order(&stall.item, 1).unwrap();
    stall.buyer.cancel(&cheap["id"]).unwrap();
    assert_eq!(stall.stock_and_balance(), (2, 1000));
}

fn an_order_that_fails_midway_is_undone_and_not_published(client: &Client<'_>) {
    let stall = Stall::new(client, 450, 3);
    stall.owner.add_item(&stall.shop, item(1, 2)).unwrap();
    // The order's last statement, which sets the stock to 2, now fails.
    client.sql("CREATE UNIQUE INDEX obstacle ON item (stock)");
    assert_eq!(stall.buyer.order(&stall.item, 1).unwrap_err(), "internal");
    assert_eq!((stall.stock_and_balance(), stall.notifications().len()), ((3, 0), 0));
}

fn concurrent_orders_neither_oversell_nor_lose_money(client: &Client<'_>) {
    let stall = Stall::new(client, 450, 10);
    let items = [stall.item.clone(), stall.owner.add_item(&stall.shop, item(7, 10)).unwrap()["id"].clone()];
    let outcomes = stall.race(32, |buyer, turn| buyer.order(&items[turn % 2], 1));
    assert_eq!(refusals(outcomes), ["sold_out"; 12]);
    assert_eq!(stall.stock_and_balance(), (0, 4570));
}

fn concurrent_cancellations_refund_once(client: &Client<'_>) {
    let stall = Stall::new(client, 450, 20);
    let order = &stall.buyer.order(&stall.item, 5).unwrap()["id"];
    let outcomes =
        stall.race(
            16,
            |buyer, turn| if turn % 2 == 0 { buyer.cancel(order) } else { buyer.order(&stall.item, 1) },
        );
    assert_eq!(refusals(outcomes), ["already_cancelled"; 7]);
    assert_eq!(stall.stock_and_balance(), (12, 8 * 450));
}
