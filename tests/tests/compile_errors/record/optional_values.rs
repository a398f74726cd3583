use vo_core::value_object;
use vo_diesel::prelude::*;

diesel::table! { shop (id) { id -> Integer, name -> Text, note_title -> Nullable<Text>, note_body -> Nullable<Text> } }

#[value_object]
struct Note {
    title: Option<String>,
    body: Option<String>,
}

#[derive(Record)]
#[record(table = shop)]
struct Shop {
    id: i32,
    name: Option<String>,
    #[record(composite(title, body))]
    note: Option<Note>,
}

#[derive(ValueTable)]
#[value_table(table = shop, value = Note, columns(title = note_title, body = note_body))]
struct Notes;

fn main() {}
