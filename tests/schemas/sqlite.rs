// @generated automatically by Diesel CLI.

diesel::table! {
    location (id) {
        id -> Integer,
        city -> Text,
        region -> Text,
        longitude -> Float,
        latitude -> Float,
    }
}

diesel::table! {
    member (name) {
        name -> Text,
        plan -> Text,
        credits -> Integer,
        email -> Nullable<Text>,
    }
}

diesel::table! {
    note (id) {
        id -> Integer,
        title -> Nullable<Text>,
        body -> Nullable<Text>,
        digest -> Binary,
    }
}

diesel::table! {
    parcel (id) {
        id -> Integer,
        cents -> BigInt,
        price_currency -> Text,
        cover_value -> Nullable<BigInt>,
        cover_currency -> Nullable<Text>,
        address_street -> Nullable<Text>,
        address_flat -> Nullable<SmallInt>,
        address_point_lat -> Nullable<Double>,
        address_point_lon -> Nullable<Double>,
        address_tags -> Nullable<Text>,
    }
}

diesel::table! {
    post (id) {
        id -> Integer,
        author -> Text,
        shop_id -> Nullable<Integer>,
    }
}

diesel::table! {
    sample (id) {
        id -> Integer,
        small -> Nullable<SmallInt>,
        medium -> Nullable<Integer>,
        large -> Nullable<BigInt>,
        single -> Nullable<Float>,
        wide -> Nullable<Double>,
        flag -> Nullable<Bool>,
        words -> Nullable<Text>,
        bytes -> Nullable<Binary>,
        day -> Nullable<Date>,
        moment -> Nullable<Timestamp>,
        amount -> Nullable<Double>,
    }
}

diesel::table! {
    seat (hall, number) {
        hall -> Text,
        number -> Integer,
        holder -> Nullable<Text>,
    }
}

diesel::table! {
    shop (id) {
        id -> Nullable<Integer>,
        email_address -> Nullable<Text>,
        balance_value -> BigInt,
        balance_currency -> Text,
        location_id -> Nullable<Integer>,
        open_hours_config -> Text,
    }
}

diesel::table! {
    trip (id) {
        id -> Integer,
        origin_id -> Integer,
        destination_id -> Nullable<Integer>,
        note_id -> Nullable<Integer>,
    }
}

diesel::table! {
    word (id) {
        id -> Integer,
        spelling -> Text,
    }
}

diesel::joinable!(post -> member (author));
diesel::joinable!(post -> shop (shop_id));
diesel::joinable!(shop -> location (location_id));
diesel::joinable!(trip -> note (note_id));

diesel::allow_tables_to_appear_in_same_query!(
    location, member, note, parcel, post, sample, seat, shop, trip, word,
);
