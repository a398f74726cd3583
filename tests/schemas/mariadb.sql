-- The database is created with CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin.
CREATE TABLE location (
    id INTEGER AUTO_INCREMENT PRIMARY KEY,
    city VARCHAR(200) NOT NULL,
    region VARCHAR(200) NOT NULL,
    longitude DOUBLE NOT NULL,
    latitude DOUBLE NOT NULL,
    UNIQUE (city, region, longitude, latitude)
);
CREATE TABLE shop (
    id INTEGER AUTO_INCREMENT PRIMARY KEY,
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
    id INTEGER AUTO_INCREMENT PRIMARY KEY,
    author VARCHAR(20) NOT NULL REFERENCES member (name),
    shop_id INTEGER REFERENCES shop (id)
);
CREATE TABLE sample (
    id INTEGER AUTO_INCREMENT PRIMARY KEY,
    small SMALLINT,
    medium INTEGER,
    large BIGINT,
    single FLOAT,
    wide DOUBLE,
    flag BOOLEAN,
    words TEXT,
    bytes BLOB,
    day DATE,
    moment DATETIME(6),
    amount DECIMAL(40, 20)
);
CREATE TABLE parcel (
    id INTEGER AUTO_INCREMENT PRIMARY KEY,
    cents BIGINT NOT NULL,
    price_currency TEXT NOT NULL,
    cover_value BIGINT,
    cover_currency TEXT,
    address_street TEXT,
    address_flat SMALLINT,
    address_point_lat DOUBLE,
    address_point_lon DOUBLE,
    address_tags JSON
);
CREATE TABLE note (
    id BIGINT AUTO_INCREMENT PRIMARY KEY,
    title TEXT,
    body LONGTEXT,
    digest BINARY(32) NOT NULL UNIQUE
);
CREATE TABLE trip (
    id INTEGER AUTO_INCREMENT PRIMARY KEY,
    origin_id INTEGER NOT NULL REFERENCES location (id),
    destination_id INTEGER REFERENCES location (id),
    note_id BIGINT REFERENCES note (id) ON DELETE CASCADE
);
CREATE TABLE document (
    id INTEGER AUTO_INCREMENT PRIMARY KEY,
    as_json JSON,
    as_jsonb JSON,
    as_text LONGTEXT
);
CREATE TABLE word (
    id INTEGER AUTO_INCREMENT PRIMARY KEY,
    spelling VARCHAR(8) COLLATE utf8mb4_general_ci NOT NULL UNIQUE
);
CREATE TABLE seat (
    hall VARCHAR(20) NOT NULL,
    number INTEGER NOT NULL,
    holder TEXT,
    PRIMARY KEY (hall, number)
);
CREATE TABLE special (
    id BIGINT UNSIGNED AUTO_INCREMENT PRIMARY KEY,
    plan ENUM('Free', 'Pro') NOT NULL,
    tiny TINYINT NOT NULL,
    byte TINYINT UNSIGNED NOT NULL,
    huge BIGINT UNSIGNED NOT NULL
);
