CREATE TABLE location (
    id INTEGER NOT NULL PRIMARY KEY,
    city TEXT NOT NULL,
    region TEXT NOT NULL,
    longitude FLOAT NOT NULL,
    latitude FLOAT NOT NULL,
    UNIQUE (city, region, longitude, latitude)
);
CREATE TABLE shop (
    id INTEGER PRIMARY KEY,
    email_address VARCHAR(254) UNIQUE,
    balance_value BIGINT NOT NULL,
    balance_currency VARCHAR(3) NOT NULL,
    location_id INTEGER REFERENCES location (id),
    open_hours_config TEXT NOT NULL
);
CREATE INDEX shop_location ON shop (location_id);
CREATE TABLE member (
    name VARCHAR(20) NOT NULL PRIMARY KEY,
    plan TEXT NOT NULL,
    credits INTEGER NOT NULL,
    email TEXT
);
CREATE TABLE post (
    id INTEGER NOT NULL PRIMARY KEY,
    author VARCHAR(20) NOT NULL REFERENCES member (name),
    shop_id INTEGER REFERENCES shop (id)
);
CREATE TABLE sample (
    id INTEGER NOT NULL PRIMARY KEY,
    small SMALLINT,
    medium INTEGER,
    large BIGINT,
    single REAL,
    wide DOUBLE,
    flag BOOLEAN,
    words TEXT,
    bytes BLOB,
    day DATE,
    moment TIMESTAMP,
    amount NUMERIC
);
CREATE TABLE parcel (
    id INTEGER NOT NULL PRIMARY KEY,
    cents BIGINT NOT NULL,
    price_currency TEXT NOT NULL,
    cover_value BIGINT,
    cover_currency TEXT,
    address_street TEXT,
    address_flat SMALLINT,
    address_point_lat DOUBLE,
    address_point_lon DOUBLE,
    address_tags TEXT
);
CREATE TABLE note (
    id INTEGER NOT NULL PRIMARY KEY,
    title TEXT,
    body TEXT,
    digest BLOB NOT NULL UNIQUE
);
CREATE TABLE trip (
    id INTEGER NOT NULL PRIMARY KEY,
    origin_id INTEGER NOT NULL REFERENCES location (id),
    destination_id INTEGER REFERENCES location (id),
    note_id INTEGER REFERENCES note (id) ON DELETE CASCADE
);
CREATE TABLE document (
    id INTEGER NOT NULL PRIMARY KEY,
    as_json JSON,
    as_jsonb JSONB,
    as_text TEXT
);
CREATE TABLE word (
    id INTEGER NOT NULL PRIMARY KEY,
    spelling VARCHAR(8) COLLATE NOCASE NOT NULL UNIQUE CHECK (length(spelling) <= 8)
);
CREATE TABLE seat (
    hall VARCHAR(20) NOT NULL,
    number INTEGER NOT NULL,
    holder TEXT,
    PRIMARY KEY (hall, number)
);
