//! The tables. SQLite's INTEGER and FLOAT have 64 bits, hence `BigInt` and `Double`.
#![allow(missing_docs)]

diesel::table! {
    location (id) {
        id -> Integer,
        city -> Nullable<Text>,
        region -> Nullable<Text>,
        longitude -> Nullable<Double>,
        latitude -> Nullable<Double>,
    }
}

diesel::table! {
    shop (id) {
        id -> Integer,
        name -> Text,
        email_address -> Nullable<Text>,
        balance_value -> BigInt,
        balance_currency -> Text,
        location_id -> Nullable<Integer>,
        open_hours_config -> Json,
    }
}

diesel::table! {
    account (id) {
        id -> Integer,
        email -> Text,
        password_hash -> Text,
    }
}

diesel::table! {
    shop_owner (shop_id) {
        shop_id -> Integer,
        owner_id -> Integer,
    }
}

diesel::table! {
    item (id) {
        id -> Integer,
        shop_id -> Integer,
        name -> Text,
        price_value -> BigInt,
        price_currency -> Text,
        stock -> Integer,
    }
}

diesel::table! {
    item_order (id) {
        id -> Integer,
        buyer_id -> Integer,
        item_id -> Integer,
        quantity -> Integer,
        paid_value -> BigInt,
        paid_currency -> Text,
        status -> Text,
    }
}

diesel::joinable!(shop -> location (location_id));
diesel::allow_tables_to_appear_in_same_query!(location, shop);
