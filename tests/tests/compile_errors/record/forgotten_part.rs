use vo_core::types::Money;
use vo_diesel::prelude::*;

diesel::table! { shop (id) { id -> Integer, balance_value -> BigInt } }

#[derive(Record)]
#[record(table = shop)]
struct Shop {
    id: i32,
    #[record(composite(value))]
    balance: Money,
}

fn main() {}
