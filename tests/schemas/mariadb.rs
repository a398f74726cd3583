// @generated automatically by Diesel CLI.

pub mod sql_types {
    #[derive(diesel::sql_types::SqlType)]
    #[diesel(mysql_type(name = "Enum"), mariadb_type(name = "Enum"))]
    pub struct SpecialPlanEnum;
}

diesel::table! {
    document (id) {
        id -> Integer,
        as_json -> Nullable<Longtext>,
        as_jsonb -> Nullable<Longtext>,
        as_text -> Nullable<Longtext>,
    }
}

diesel::table! {
    location (id) {
        id -> Integer,
        #[max_length = 200]
        city -> Varchar,
        #[max_length = 200]
        region -> Varchar,
        longitude -> Double,
        latitude -> Double,
    }
}

diesel::table! {
    member (name) {
        #[max_length = 20]
        name -> Varchar,
        plan -> Text,
        credits -> Integer,
        email -> Nullable<Text>,
    }
}

diesel::table! {
    note (id) {
        id -> Bigint,
        title -> Nullable<Text>,
        body -> Nullable<Longtext>,
        #[max_length = 32]
        digest -> Binary,
    }
}

diesel::table! {
    parcel (id) {
        id -> Integer,
        cents -> Bigint,
        price_currency -> Text,
        cover_value -> Nullable<Bigint>,
        cover_currency -> Nullable<Text>,
        address_street -> Nullable<Text>,
        address_flat -> Nullable<Smallint>,
        address_point_lat -> Nullable<Double>,
        address_point_lon -> Nullable<Double>,
        address_tags -> Nullable<Longtext>,
    }
}

diesel::table! {
    post (id) {
        id -> Integer,
        #[max_length = 20]
        author -> Varchar,
        shop_id -> Nullable<Integer>,
    }
}

diesel::table! {
    sample (id) {
        id -> Integer,
        small -> Nullable<Smallint>,
        medium -> Nullable<Integer>,
        large -> Nullable<Bigint>,
        single -> Nullable<Float>,
        wide -> Nullable<Double>,
        flag -> Nullable<Bool>,
        words -> Nullable<Text>,
        bytes -> Nullable<Blob>,
        day -> Nullable<Date>,
        moment -> Nullable<Datetime>,
        amount -> Nullable<Decimal>,
    }
}

diesel::table! {
    seat (hall, number) {
        #[max_length = 20]
        hall -> Varchar,
        number -> Integer,
        holder -> Nullable<Text>,
    }
}

diesel::table! {
    shop (id) {
        id -> Integer,
        #[max_length = 254]
        email_address -> Nullable<Varchar>,
        balance_value -> Bigint,
        #[max_length = 3]
        balance_currency -> Varchar,
        location_id -> Nullable<Integer>,
        open_hours_config -> Longtext,
    }
}

diesel::table! {
    use diesel::sql_types::*;
    use super::sql_types::SpecialPlanEnum;

    special (id) {
        id -> Unsigned<Bigint>,
        #[max_length = 4]
        plan -> SpecialPlanEnum,
        tiny -> Tinyint,
        byte -> Unsigned<Tinyint>,
        huge -> Unsigned<Bigint>,
    }
}

diesel::table! {
    trip (id) {
        id -> Integer,
        origin_id -> Integer,
        destination_id -> Nullable<Integer>,
        note_id -> Nullable<Bigint>,
    }
}

diesel::table! {
    word (id) {
        id -> Integer,
        #[max_length = 8]
        spelling -> Varchar,
    }
}

diesel::joinable!(post -> member (author));
diesel::joinable!(post -> shop (shop_id));
diesel::joinable!(shop -> location (location_id));
diesel::joinable!(trip -> note (note_id));

diesel::allow_tables_to_appear_in_same_query!(
    document, location, member, note, parcel, post, sample, seat, shop, special, trip, word,
);
