-- A database as the first release writes it. Never edit this: every later release must open it.
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE __diesel_schema_migrations (
       version VARCHAR(50) PRIMARY KEY NOT NULL,
       run_on TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP
);
INSERT INTO __diesel_schema_migrations VALUES('0001','2026-12-20 01:29:23');
INSERT INTO __diesel_schema_migrations VALUES('0002','2026-12-20 01:29:23');
CREATE TABLE location (
    id INTEGER NOT NULL PRIMARY KEY,
    city VARCHAR,
    region VARCHAR,
    longitude FLOAT,
    latitude FLOAT,
    CONSTRAINT uix_city_region_longitude_latitude UNIQUE (city, region, longitude, latitude)
);
INSERT INTO location VALUES(1,'Lima','',-77.5,-12.0);
CREATE TABLE shop (
    id INTEGER NOT NULL PRIMARY KEY,
    email_address VARCHAR,
    balance_value INTEGER NOT NULL,
    balance_currency VARCHAR(3) NOT NULL,
    location_id INTEGER REFERENCES location (id),
    open_hours_config JSON NOT NULL
, name VARCHAR NOT NULL DEFAULT 'Unnamed shop');
INSERT INTO shop VALUES(1,'ola@example.com',123450,'PLN',1,'{"$v":2,"spans":[[480,960],[1920,2400],[3360,3840],[4800,5280],[6240,6720]]}','Bakery');
CREATE INDEX shop_location_id_idx ON shop (location_id);
COMMIT;
