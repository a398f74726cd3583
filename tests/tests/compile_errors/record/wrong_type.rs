use vo_core::types::{Email, Money, OpenHours};
use vo_diesel::prelude::*;

diesel::table! {
    shop (id) { id -> Integer, email -> Integer, price -> Text, balance_value -> Text, balance_currency -> Text, hours -> Integer }
}

#[derive(Record)]
#[record(table = shop)]
struct Shop {
    id: i32,
    email: Email,
    price: Money,
    #[record(composite(value, currency))]
    balance: Money,
    #[record(json)]
    hours: OpenHours,
}

fn main() {}
