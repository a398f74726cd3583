use vo_core::types::{Email, Money};
use vo_diesel::prelude::*;

diesel::table! { shop (id) { id -> Integer, email_address -> Text, balance_cents -> BigInt, balance_currency -> Text } }

#[derive(Record)]
#[record(table = shop)]
struct Shop {
    id: i32,
    email: Email,
    #[record(composite(value, currency))]
    balance: Money,
}

fn main() {}
