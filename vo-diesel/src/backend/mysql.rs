use std::io::Write;

use diesel::mysql_like::{MysqlType, MysqlValue};
use diesel::serialize::{self, IsNull, Output};

use super::{Flavour, Syntax, backend};
use crate::Dialect;

const MARIADB: Syntax = Syntax {
    dialect: Dialect::Mariadb,
    max_binds: 65_535,
    // `max_allowed_packet` is 16 MiB unless it was changed.
    max_bytes: Some(2 << 20),
    insert_rows: 256,
    // Past 1,000 values in all, the server turns a list into a subquery that may skip the index.
    lookup_rows: 100,
    row_list: "",
    returning: true,
    // Or `AUTO_INCREMENT` would take the key 0 for a request to generate one.
    insert: "/*M! SET STATEMENT sql_mode = CONCAT(@@sql_mode, ',NO_AUTO_VALUE_ON_ZERO') FOR */ INSERT",
    strict_update: "UPDATE",

    lock_for_writing: None,
    // `ON DUPLICATE KEY UPDATE` locks the winner's row exclusively, which deadlocks with foreign key
    // checks. What else `IGNORE` lets through is caught when the row is read back.
    tolerant_insert: ("INSERT IGNORE", ""),
    share_lock: " LOCK IN SHARE MODE",
    locks_gaps: true,
    update_lock: " FOR UPDATE",
    lock_if_free: " FOR UPDATE SKIP LOCKED",
    never_wait: "/*M! SET STATEMENT innodb_lock_wait_timeout = 0 FOR */ ",
    referrers: "SELECT table_schema, table_name, column_name, referenced_column_name FROM information_schema.key_column_usage \
        WHERE referenced_table_schema = coalesce(nullif(@s, ''), database()) AND referenced_table_name = @n",

    key_as_text: ("CAST(@c AS CHAR)", "hex(@c)"),
    select_jsonb: "@c",
    // MariaDB compares JSON as text and runs what is in `/*M! */`; MySQL compares by content.
    json_equals: "coalesce(/*M! JSON_NORMALIZE*/(JSON_EXTRACT(@c, '$')) = /*M! JSON_NORMALIZE*/(JSON_EXTRACT(@p, '$')), FALSE)",
    json_at: "JSON_EXTRACT(@c, @p)",
    json_kind: "JSON_TYPE(@v)",
    json_text: "CASE WHEN @k = 'STRING' THEN CONVERT(JSON_UNQUOTE(@v) USING utf8mb4) \
        /*!80017 COLLATE utf8mb4_0900_bin */ /*M! COLLATE utf8mb4_nopad_bin */ END",
    json_integer: "CASE WHEN @k IN ('INTEGER', 'UNSIGNED INTEGER') AND CAST(@v AS DECIMAL(40)) \
        BETWEEN -9223372036854775808 AND 9223372036854775807 THEN CAST(@v AS SIGNED) END",
    json_float: "CASE WHEN @k IN ('INTEGER', 'UNSIGNED INTEGER', 'DOUBLE') THEN CAST(@v AS DOUBLE) END",
    json_bool: "CASE WHEN @k = 'BOOLEAN' THEN JSON_UNQUOTE(@v) = 'true' END",
};

macro_rules! flavour {
    ($backend:ty, $syntax:expr) => {
        backend!($backend);

        impl Flavour for $backend {
            const SYNTAX: &'static Syntax = &$syntax;

            fn sorts_unlike_it_compares(raw: MysqlValue<'_>) -> bool {
                matches!(raw.value_type(), MysqlType::Enum | MysqlType::Set)
            }

            fn read_bytes<T>(raw: MysqlValue<'_>, read: impl FnOnce(&[u8]) -> T) -> T {
                read(raw.as_bytes())
            }

            fn write_bytes<'b>(bytes: &'b [u8], out: &mut Output<'b, '_, Self>) -> serialize::Result {
                out.write_all(bytes)?;
                Ok(IsNull::No)
            }
        }
    };
}

#[cfg(feature = "mariadb")]
flavour!(diesel::mariadb::Mariadb, MARIADB);
#[cfg(feature = "mysql")]
flavour!(diesel::mysql::Mysql, Syntax { dialect: Dialect::Mysql, returning: false, ..MARIADB });
