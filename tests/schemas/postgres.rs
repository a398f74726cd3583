// @generated automatically by Diesel CLI.

pub mod sql_types {
    #[derive(diesel::sql_types::SqlType)]
    #[diesel(postgres_type(name = "plan_kind"))]
    pub struct PlanKind;
}

diesel::table! {
    document (id) {
        id -> Int4,
        as_json -> Nullable<Json>,
        as_jsonb -> Nullable<Jsonb>,
        as_text -> Nullable<Text>,
    }
}

diesel::table! {
    location (id) {
        id -> Int4,
        city -> Text,
        region -> Text,
        longitude -> Float8,
        latitude -> Float8,
    }
}

diesel::table! {
    member (name) {
        #[max_length = 20]
        name -> Varchar,
        plan -> Text,
        credits -> Int4,
        email -> Nullable<Text>,
    }
}

diesel::table! {
    note (id) {
        id -> Int8,
        title -> Nullable<Text>,
        body -> Nullable<Text>,
        digest -> Bytea,
    }
}

diesel::table! {
    parcel (id) {
        id -> Int4,
        cents -> Int8,
        price_currency -> Text,
        cover_value -> Nullable<Int8>,
        cover_currency -> Nullable<Text>,
        address_street -> Nullable<Text>,
        address_flat -> Nullable<Int2>,
        address_point_lat -> Nullable<Float8>,
        address_point_lon -> Nullable<Float8>,
        address_tags -> Nullable<Json>,
    }
}

diesel::table! {
    post (id) {
        id -> Int4,
        #[max_length = 20]
        author -> Varchar,
        shop_id -> Nullable<Int4>,
    }
}

diesel::table! {
    sample (id) {
        id -> Int4,
        small -> Nullable<Int2>,
        medium -> Nullable<Int4>,
        large -> Nullable<Int8>,
        single -> Nullable<Float4>,
        wide -> Nullable<Float8>,
        flag -> Nullable<Bool>,
        words -> Nullable<Text>,
        bytes -> Nullable<Bytea>,
        day -> Nullable<Date>,
        moment -> Nullable<Timestamp>,
        amount -> Nullable<Numeric>,
    }
}

diesel::table! {
    seat (hall, number) {
        #[max_length = 20]
        hall -> Varchar,
        number -> Int4,
        holder -> Nullable<Text>,
    }
}

diesel::table! {
    shop (id) {
        id -> Int4,
        #[max_length = 254]
        email_address -> Nullable<Varchar>,
        balance_value -> Int8,
        #[max_length = 3]
        balance_currency -> Varchar,
        location_id -> Nullable<Int4>,
        open_hours_config -> Json,
    }
}

diesel::table! {
    use diesel::sql_types::*;
    use super::sql_types::PlanKind;

    special (id) {
        id -> Uuid,
        plan -> PlanKind,
        emails -> Array<Nullable<Text>>,
        counts -> Nullable<Array<Nullable<Int4>>>,
        seen -> Nullable<Timestamptz>,
    }
}

diesel::table! {
    trip (id) {
        id -> Int4,
        origin_id -> Int4,
        destination_id -> Nullable<Int4>,
        note_id -> Nullable<Int8>,
    }
}

diesel::table! {
    word (id) {
        id -> Int4,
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
