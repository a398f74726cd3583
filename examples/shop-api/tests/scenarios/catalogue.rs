use serde_json::Value::Null;
use serde_json::{Value, json};

use super::client::{Api, Client};

through_both_apis!(
    a_user_opens_a_shop,
    a_bad_shop_lists_every_violation,
    only_the_owner_adds_items,
    an_item_is_checked_and_priced_in_the_shops_currency,
    a_search_ignores_case_and_has_no_wildcards,
    pages_cover_every_match_once,
    items_are_paged,
    an_invalid_stored_value_is_logged_and_not_shown,
);

pub fn open(owner: &Client<'_>, name: &str) -> Value {
    owner.open_shop(json!({"name": name, "currency": "EUR"})).unwrap()["id"].clone()
}

pub fn item(cents: i64, stock: i32) -> Value {
    json!({"name": "Bread", "price": {"value": cents, "currency": "EUR"}, "stock": stock})
}

fn names(page: &Value) -> Vec<&str> {
    page["results"].as_array().unwrap().iter().map(|found| found["name"].as_str().unwrap()).collect()
}

/// Shops with no owner, called `Shop 1` and so on.
fn add_by_sql(client: &Client<'_>, count: u32) {
    let rows: Vec<_> = (1..=count).map(|number| format!("('Shop {number}', 0, 'EUR', '{{}}')")).collect();
    let columns = "name, balance_value, balance_currency, open_hours_config";
    client.sql(&format!("INSERT INTO shop ({columns}) VALUES {}", rows.join(", ")));
}

fn a_user_opens_a_shop(client: &Client<'_>) {
    let location = json!({"city": "Lima", "region": "", "longitude": -77.5, "latitude": -12.25});
    let new = json!({
        "name": " Bakery", "currency": "PLN", "email": "Bakery@example.com", "location": location,
        "open_hours": "mo-fr 8:00-16:00",
    });
    assert_eq!(client.open_shop(new.clone()).unwrap_err(), "not_signed_in");
    assert_eq!(client.shops("", 10, &Null), Ok(json!({"results": [], "next": null})));

    let shop = client.user("owner@example.com").open_shop(new).unwrap();
    let expected = json!({
        "id": shop["id"], "name": "Bakery", "email": "bakery@example.com", "location": location,
        "balance": {"value": 0, "currency": "PLN"}, "open_hours": "Mo-Fr 08:00-16:00",
    });
    assert_eq!((&shop, &client.shop(&shop["id"]).unwrap()), (&expected, &expected));
    assert_eq!(client.shop(&json!(99)).unwrap_err(), "not_found");
}

fn a_bad_shop_lists_every_violation(client: &Client<'_>) {
    let owner = client.user("owner@example.com");
    let place = |city, latitude| json!({"city": city, "region": "", "longitude": 0, "latitude": latitude});
    let new = json!({"name": " ", "currency": "EUR", "location": place("", 91), "open_hours": "whenever"});
    let refusal = owner.open_shop(new).unwrap_err().replace("openHours", "open_hours");
    assert!(
        refusal.starts_with("location.city:not_empty location.latitude:range name:len open_hours:"),
        "{refusal}"
    );

    let new = json!({"name": "", "currency": "EUR", "location": place("a\0b", 0)});
    assert_eq!(owner.open_shop(new).unwrap_err(), "location.city:nul name:len");
}

fn only_the_owner_adds_items(client: &Client<'_>) {
    add_by_sql(client, 1);
    let ownerless = client.shops("", 1, &Null).unwrap()["results"][0]["id"].clone();
    let (owner, other) = (client.user("owner@example.com"), client.user("other@example.com"));
    let shop = open(&owner, "Bakery");
    assert_eq!(client.add_item(&shop, item(1, 1)).unwrap_err(), "not_signed_in");
    assert_eq!(other.add_item(&shop, item(1, 1)).unwrap_err(), "forbidden");
    assert_eq!(owner.add_item(&ownerless, item(1, 1)).unwrap_err(), "forbidden");
    assert_eq!(owner.add_item(&json!(99), item(1, 1)).unwrap_err(), "not_found");

    let added = owner.add_item(&shop, item(5_000_000_000, 3)).unwrap();
    assert_eq!((&added["shop_id"], &added["price"]["value"]), (&shop, &json!(5_000_000_000_i64)));
    assert_eq!(client.items(&shop, 10, &Null).unwrap()["results"], json!([added]));
}

fn an_item_is_checked_and_priced_in_the_shops_currency(client: &Client<'_>) {
    let owner = client.user("owner@example.com");
    let shop = open(&owner, "Bakery");
    assert_eq!(owner.add_item(&shop, item(-1, -1)).unwrap_err(), "price:negative stock:range");
    let in_dollars = json!({"name": "Bagel", "price": {"value": 1, "currency": "USD"}, "stock": 1});
    assert_eq!(owner.add_item(&shop, in_dollars).unwrap_err(), "price.currency:currency_mismatch");
}

fn a_search_ignores_case_and_has_no_wildcards(client: &Client<'_>) {
    let owner = client.user("owner@example.com");
    for name in ["100% Rye", "a_b", "axb", r"c\d", "Żółta Straße", "O'Hare"] {
        open(&owner, name);
    }
    let cases: [(&str, &[&str]); 10] = [
        ("%", &["100% Rye"]),
        ("100", &["100% Rye"]),
        ("_", &["a_b"]),
        (r"\", &[r"c\d"]),
        ("'", &["O'Hare"]),
        (" RYE ", &["100% Rye"]),
        ("żÓŁTA STRASSE", &["Żółta Straße"]),
        ("z\u{307}", &["Żółta Straße"]),
        ("a%b", &[]),
        ("a\0", &[]),
    ];
    for (q, expected) in cases {
        assert_eq!(names(&client.shops(q, 10, &Null).unwrap()), expected, "{q:?}");
    }
    assert_eq!(client.shops(&"x".repeat(81), 10, &Null).unwrap_err(), "q:len");
}

fn pages_cover_every_match_once(client: &Client<'_>) {
    add_by_sql(client, 2500);
    let (mut found, mut after) = (Vec::new(), Null);
    loop {
        let page = client.shops("77", 7, &after).unwrap();
        assert!((1..=7).contains(&names(&page).len()));
        found.extend(names(&page).into_iter().map(str::to_owned));
        after = page["next"].clone();
        if after.is_null() {
            break;
        }
    }
    let all = (1..=2500).map(|number| format!("Shop {number}"));
    assert_eq!(found, all.filter(|name| name.contains("77")).collect::<Vec<_>>());

    assert_eq!(names(&client.shops("", 100, &Null).unwrap()).len(), 100);
    let expected = if client.api == Api::Rest { "limit:range" } else { "first:range" };
    for limit in [-1, 0, 101, i32::MAX] {
        assert_eq!(client.shops("", limit, &Null).unwrap_err(), expected);
    }
}

fn items_are_paged(client: &Client<'_>) {
    let owner = client.user("owner@example.com");
    let (shop, other) = (open(&owner, "Bakery"), open(&owner, "Books"));
    let added = [&shop, &other, &shop, &shop, &shop].map(|shop| owner.add_item(shop, item(1, 1)).unwrap());
    let first = client.items(&shop, 2, &Null).unwrap();
    assert_eq!(first["results"], json!([added[0], added[2]]));
    assert_eq!(client.items(&shop, 2, &first["next"]), Ok(json!({"results": added[3..], "next": null})));
    assert_eq!(client.items(&json!(99), 2, &Null).unwrap_err(), "not_found");
}

fn an_invalid_stored_value_is_logged_and_not_shown(client: &Client<'_>) {
    add_by_sql(client, 2);
    client.sql("UPDATE shop SET email_address = 'nobody@' WHERE id = 1");
    assert_eq!(client.shops("", 10, &Null).unwrap_err(), "internal");
    assert!(client.server.log().contains("shop.email_address"), "{}", client.server.log());
    assert_eq!(names(&client.shops("2", 10, &Null).unwrap()), ["Shop 2"]);
}
