use vo_diesel::prelude::*;

diesel::table! { shop (number) { number -> Integer, name -> Text } }

#[derive(Record)]
#[record(table = shop)]
struct Unmarked {
    number: i32,
}

#[derive(Record)]
#[record(table = shop)]
struct WrongKey {
    #[record(key)]
    name: String,
}

fn main() {}
