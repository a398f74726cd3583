use vo_core::types::Email;
use vo_core::value_object;
use vo_diesel::prelude::*;

diesel::table! { shop (id) { id -> Integer, email -> Text } }

#[value_object]
struct Username(String);

#[derive(Record)]
#[record(table = shop)]
struct Shop {
    id: i32,
    email: Email,
}

fn main() {
    let _ = Shop::email().eq(&Username::new("ada"));
}
