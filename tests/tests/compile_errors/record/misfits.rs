use vo_core::types::{Currency, Location, Money};
use vo_core::value_object;
use vo_diesel::prelude::*;

#[value_object]
enum Status {
    Draft,
    Paid,
}

struct YesNo;

diesel::table! { bill (id) { id -> Integer, number -> Integer, total -> Numeric, word -> Text, day -> Date } }

/// A record with this field, and uses of it, which add no error.
macro_rules! used {
    ($($name:ident { $($field:tt)* })*) => {$(
        #[derive(Record)]
        #[record(table = bill)]
        struct $name { id: i32, $($field)* }

        const _: fn(&mut SqliteConnection, &mut $name) = |conn, record| {
            let _ = (record.insert(conn), record.save(conn), $name::query().load(conn), $name::audit(conn));
        };
    )*};
}

used! {
    PlainMoney { total: Money }
    WholeUnits { #[record(money(USD))] number: Money }
    MinorDecimals { #[record(money(USD, minor_units))] total: Money }
    MoneyInDate { #[record(money(USD))] day: Money }
    NotMoney { #[record(money(USD))] total: f64 }
    NoSuchCurrency { #[record(money(USX))] total: Money }
    NumericCurrency { #[record(money(currency = number))] total: Money }
    SharedWithText { #[record(money(currency = word))] total: Money, word: String }
    PlainEnum { number: Status }
    NumberedText { #[record(numbered(Draft = 0, Paid = 1))] word: Status }
    ForgottenVariant { #[record(numbered(Draft = 0))] number: Status }
    UnknownVariant { #[record(numbered(Draft = 0, Payed = 1))] number: Status }
    PlainParts { word: Location }
    PlainUuid { word: uuid::Uuid }
    NoConversion { #[record(via = YesNo)] word: Status }
    ConvertedToText { #[record(via = vo_diesel::AsText)] number: Currency }
    NoParts { #[record(composite(word, number), prefix = "")] pair: String }
    NoSerde { #[record(json)] word: YesNo }
    Unloadable { #[record(read_only)] day: Status }
    TextVersion { #[record(version)] word: String }
}

fn main() {}
