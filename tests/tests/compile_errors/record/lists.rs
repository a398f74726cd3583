use vo_diesel::prelude::*;

diesel::table! { post (id) { id -> Integer } }
diesel::table! { tag (id) { id -> Integer, post_id -> Integer, name -> Text } }

#[derive(ValueList)]
#[value_list(table = tag, value = String, owner = post_id, column = name)]
struct Tags;

#[vo_core::value_object]
struct Label {
    name: String,
}

#[derive(ValueList)]
#[value_list(table = tag, value = Label, owner = post_id, columns(name), match_by(sku))]
struct Unmatched;

#[derive(ValueList)]
#[value_list(table = tag, value = Label, owner(post_id = id), columns(name), match_by(name = title))]
struct WithArguments;

macro_rules! records {
    ($($name:ident { $($field:tt)* })*) => {$(
        #[derive(Record)]
        #[record(table = post)]
        struct $name { id: i32, #[record(list = Tags)] $($field)* }
    )*};
}

records! {
    OtherItem { tags: Vec<i32> }
    NoList { tags: String }
    Optional { tags: Option<Vec<String>> }
    Post { tags: Vec<String> }
}

fn load(conn: &mut SqliteConnection) {
    let _ = Post::query().load::<Post>(conn);
}

fn main() {}
