use vo_diesel::prelude::*;

diesel::table! { shop (id) { id -> Integer, name -> Text } }

#[derive(Record)]
struct NoTable {
    id: i32,
}

#[derive(Record)]
#[record(table = shop)]
struct Mistakes {
    #[record(colum = name)]
    a: String,
    #[record(json, separate = Names)]
    b: String,
    #[record(prefix = "x")]
    c: String,
    #[record(composite(x as jsno, y, y))]
    d: String,
}

#[derive(Record)]
#[record(table = shop)]
struct Twice {
    name: String,
    #[record(column = name)]
    title: String,
}

#[derive(ValueTable)]
#[value_table(table = shop, value = String)]
struct NoColumns;

fn main() {}
