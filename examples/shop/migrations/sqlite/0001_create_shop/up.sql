-- The tables as the Python version of the Shop made them, so that its databases are taken as they are.
CREATE TABLE IF NOT EXISTS location (
    id INTEGER NOT NULL PRIMARY KEY,
    city VARCHAR,
    region VARCHAR,
    longitude FLOAT,
    latitude FLOAT,
    CONSTRAINT uix_city_region_longitude_latitude UNIQUE (city, region, longitude, latitude)
);

CREATE TABLE IF NOT EXISTS shop (
    id INTEGER NOT NULL PRIMARY KEY,
    email_address VARCHAR,
    balance_value INTEGER NOT NULL,
    balance_currency VARCHAR(3) NOT NULL,
    location_id INTEGER REFERENCES location (id),
    open_hours_config JSON NOT NULL
);
