use vo_core::value_object;
use vo_diesel::prelude::*;

#[value_object]
enum Payment {
    Cash,
    Card { holder: String, bank: String },
}

diesel::table! { sale (id) { id -> Integer, paid -> Text, paid_holder -> Nullable<Text>, paid_bank -> Nullable<Text>, bank -> Text } }

macro_rules! records {
    ($($name:ident $variants:tt)*) => {$(
        #[derive(Record)]
        #[record(table = sale)]
        struct $name { id: i32, #[record(variants $variants)] paid: Payment }
    )*};
}

records! {
    ForgottenVariant (Card(holder, bank))
    UnknownVariant (Cash, Cheque, Card(holder, bank))
    ForgottenField (Cash, Card(holder))
    UnknownField (Cash, Card(holder, branch = paid_bank))
    RequiredColumn (Cash, Card(holder, bank = bank))
}

fn main() {}
