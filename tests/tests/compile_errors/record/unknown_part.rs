use vo_core::types::Money;
use vo_diesel::prelude::*;

diesel::table! { shop (id) { id -> Integer, balance_amount -> BigInt, balance_currency -> Text } }

#[derive(Record)]
#[record(table = shop)]
struct Shop {
    id: i32,
    #[record(composite(amount, currency))]
    balance: Money,
}

fn main() {}
