use vo_core::types::Money;
use vo_diesel::prelude::*;

diesel::table! { bill (id) { id -> Integer, a -> Integer, b -> Integer, c -> Integer, d -> Integer, e -> Integer, f -> Integer } }

#[derive(Record)]
#[record(table = bill)]
struct Bill {
    #[record(key, default)]
    id: i32,
    #[record(money(minor_units))]
    a: Money,
    #[record(numbered(Draft = 0, Paid = 0))]
    b: i32,
    #[record(default)]
    c: i32,
    #[record(read_only, version)]
    d: i32,
    #[record(skip, column = e)]
    e: i32,
    #[record(present = a)]
    f: Option<i32>,
}

fn main() {}
