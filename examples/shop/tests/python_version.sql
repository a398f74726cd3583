-- Tables in the shape that SQLAlchemy gave the Python version of the Shop.
CREATE TABLE location (id INTEGER NOT NULL, city VARCHAR, region VARCHAR, longitude FLOAT, latitude FLOAT, PRIMARY KEY (id),
    CONSTRAINT uix_city_region_longitude_latitude UNIQUE (city, region, longitude, latitude));
CREATE TABLE shop (id INTEGER NOT NULL, email_address VARCHAR, balance_value INTEGER NOT NULL, balance_currency VARCHAR(3) NOT NULL,
    location_id INTEGER, open_hours_config JSON NOT NULL, PRIMARY KEY (id), FOREIGN KEY (location_id) REFERENCES location (id));
INSERT INTO location VALUES (3, 'São Paulo', 'SP', -46.63611, -23.5475);
INSERT INTO shop VALUES
    (1, 'Cafe@Example.com', 5000000000, 'BRL', 3, '{"days": [1, 2], "hours": [8, 9, 14]}'),
    (7, NULL, -1, 'JPY', NULL, '{}');
