CREATE TABLE account (
    id INTEGER NOT NULL PRIMARY KEY,
    email VARCHAR NOT NULL UNIQUE,
    password_hash VARCHAR NOT NULL
);

-- A table rather than a column: shops made by the command line or the Python version have no owner.
CREATE TABLE shop_owner (
    shop_id INTEGER NOT NULL PRIMARY KEY REFERENCES shop (id),
    owner_id INTEGER NOT NULL REFERENCES account (id)
);

CREATE TABLE item (
    id INTEGER NOT NULL PRIMARY KEY,
    shop_id INTEGER NOT NULL REFERENCES shop (id),
    name VARCHAR NOT NULL,
    price_value INTEGER NOT NULL CHECK (price_value >= 0),
    price_currency VARCHAR(3) NOT NULL,
    stock INTEGER NOT NULL CHECK (stock >= 0)
);
CREATE INDEX item_shop_id_idx ON item (shop_id, id);

CREATE TABLE item_order (
    id INTEGER NOT NULL PRIMARY KEY,
    buyer_id INTEGER NOT NULL REFERENCES account (id),
    item_id INTEGER NOT NULL REFERENCES item (id),
    quantity INTEGER NOT NULL CHECK (quantity >= 1),
    paid_value INTEGER NOT NULL,
    paid_currency VARCHAR(3) NOT NULL,
    status VARCHAR NOT NULL
);
