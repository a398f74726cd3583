use vo_core::types::{Email, Money};
use vo_core::value_object;
use vo_diesel::prelude::*;

#[value_object]
struct BillId(i32);
#[value_object]
struct OrderId(i32);

diesel::table! { bill (id) { id -> Integer, email -> Text, total -> Text, quoted -> Text, number -> Integer } }

#[derive(Record)]
#[record(table = bill)]
struct Bill {
    id: BillId,
    email: Email,
    #[record(money(USD))]
    total: Money,
    #[record(json)]
    quoted: Money,
    #[record(read_only)]
    number: i32,
}

fn misuse(conn: &mut SqliteConnection, total: Money) {
    let _ = Bill::find(conn, OrderId::new(1));
    let _ = Bill::total().gt(total);
    let _ = Bill::total().eq(Bill::quoted());
    let _ = Bill::total().eq(Bill::email());
    let _ = Bill::number().sum();
    let _ = Bill::number().set(1);
}

fn main() {}
