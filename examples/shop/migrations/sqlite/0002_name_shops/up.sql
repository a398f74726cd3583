-- No CHECKs: an old database may hold rows that break them, and those must stay for `shop audit`.
ALTER TABLE shop ADD COLUMN name VARCHAR NOT NULL DEFAULT 'Unnamed shop';
UPDATE shop SET name = 'Shop ' || id;

CREATE INDEX shop_location_id_idx ON shop (location_id);
