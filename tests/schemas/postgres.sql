CREATE TABLE location (
    id SERIAL PRIMARY KEY,
    city TEXT NOT NULL,
    region TEXT NOT NULL,
    longitude DOUBLE PRECISION NOT NULL,
    latitude DOUBLE PRECISION NOT NULL,
    UNIQUE (city, region, longitude, latitude)
);
CREATE TABLE shop (
    id SERIAL PRIMARY KEY,
    email_address VARCHAR(254) UNIQUE,
    balance_value BIGINT NOT NULL,
    balance_currency VARCHAR(3) NOT NULL,
    location_id INTEGER REFERENCES location (id),
    open_hours_config JSON NOT NULL
);
CREATE INDEX shop_location ON shop (location_id);
CREATE TABLE member (
    name VARCHAR(20) NOT NULL PRIMARY KEY,
    plan TEXT NOT NULL,
    credits INTEGER NOT NULL,
    email TEXT
);
CREATE TABLE post (
    id SERIAL PRIMARY KEY,
    author VARCHAR(20) NOT NULL REFERENCES member (name),
    shop_id INTEGER REFERENCES shop (id)
);
CREATE TABLE sample (
    id SERIAL PRIMARY KEY,
    small SMALLINT,
    medium INTEGER,
    large BIGINT,
    single REAL,
    wide DOUBLE PRECISION,
    flag BOOLEAN,
    words TEXT,
    bytes BYTEA,
    day DATE,
    moment TIMESTAMP,
    amount NUMERIC
);
CREATE TABLE parcel (
    id SERIAL PRIMARY KEY,
    cents BIGINT NOT NULL,
    price_currency TEXT NOT NULL,
    cover_value BIGINT,
    cover_currency TEXT,
    address_street TEXT,
    address_flat SMALLINT,
    address_point_lat DOUBLE PRECISION,
    address_point_lon DOUBLE PRECISION,
    address_tags JSON
);
CREATE TABLE note (
    id BIGSERIAL PRIMARY KEY,
    title TEXT,
    body TEXT,
    digest BYTEA NOT NULL UNIQUE
);
CREATE TABLE trip (
    id SERIAL PRIMARY KEY,
    origin_id INTEGER NOT NULL REFERENCES location (id),
    destination_id INTEGER REFERENCES location (id),
    note_id BIGINT REFERENCES note (id) ON DELETE CASCADE
);
CREATE TABLE document (
    id SERIAL PRIMARY KEY,
    as_json JSON,
    as_jsonb JSONB,
    as_text TEXT
);
DO $$ BEGIN
    CREATE COLLATION any_case (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
EXCEPTION WHEN feature_not_supported THEN
    -- A server that was built without ICU.
    CREATE COLLATION any_case FROM "C";
END $$;
CREATE TABLE word (
    id SERIAL PRIMARY KEY,
    spelling VARCHAR(8) COLLATE any_case NOT NULL UNIQUE
);
CREATE UNIQUE INDEX ON word (lower(spelling));
CREATE TABLE seat (
    hall VARCHAR(20) NOT NULL,
    number INTEGER NOT NULL,
    holder TEXT,
    PRIMARY KEY (hall, number)
);
CREATE TYPE plan_kind AS ENUM ('Free', 'Pro');
CREATE TABLE special (
    id UUID PRIMARY KEY DEFAULT gen_random_uuid(),
    plan plan_kind NOT NULL,
    emails TEXT[] NOT NULL,
    counts INTEGER[],
    seen TIMESTAMPTZ
);
