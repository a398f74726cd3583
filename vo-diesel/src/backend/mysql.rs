use std::io::Write;

use diesel::deserialize;
use diesel::mysql_like::{MysqlType, MysqlValue};
use diesel::serialize::{self, IsNull, Output};

use diesel::sql_types::{
    BigInt, Binary, Date, Datetime, Double, Float, Integer, Numeric, SmallInt, Text, Time, TinyInt, Unsigned,
};

use vo_core::__private::sql::RawValues;

use super::argument::{Argument, RawBytes};
use super::syntax::{ByteLimit, Catalogue, Decimals, JsonSyntax, Limits, Locking, Writing};
use super::{Backend, BackendSql, Duplicates, Setting, Syntax, Template};
use crate::dialect::Dialect;

// Only MariaDB runs what is in `/*M! */`, and only MySQL what is in `/*!80017 */`.

/// In a lax `sql_mode` the server would cut or replace a value that does not fit. Without
/// `NO_AUTO_VALUE_ON_ZERO` it would take the key 0 for a request to generate one.
macro_rules! strict {
    ($verb:literal) => {
        concat!(
            "/*M! SET STATEMENT sql_mode = CONCAT(@@sql_mode, ',STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO') FOR */ ",
            $verb
        )
    };
}

/// One half of InnoDB's `database/table`, which MariaDB spells as a file's name.
macro_rules! half {
    ($name:literal, $end:literal) => {
        concat!(
            "CONVERT(/*M! CONVERT(CAST( */ substring_index(",
            $name,
            ", '/', ",
            $end,
            ") /*M! AS BINARY) USING filename) */ USING utf8mb4)"
        )
    };
}

/// A name in the form in which the server tells it from others.
macro_rules! folded {
    ($name:expr) => {
        concat!("CAST(IF(@@lower_case_table_names, lower(", $name, "), ", $name, ") AS BINARY)")
    };
}

const WRITING: Writing = Writing {
    returning: true,
    insert: strict!("INSERT"),
    update: strict!("UPDATE"),
    update_or_fail: strict!("UPDATE"),
    // `ON DUPLICATE KEY UPDATE` locks the winner's row exclusively, which deadlocks with foreign key checks.
    duplicates: Duplicates::Ignore("SET STATEMENT max_error_count = 65535, sql_notes = 0 FOR INSERT IGNORE"),
    insert_or_fail: strict!("INSERT"),
    // An overflow is an error in every `sql_mode`.
    raise: Template("~0 + length(concat_ws('', '{value}', {column}))"),
    holds: None,
};

const MARIADB: Syntax = Syntax {
    dialect: Dialect::Mariadb,
    limits: Limits {
        binds: 65_535,
        insert_rows: 256,
        // Past 1,000 values in all, the server turns a list into a subquery that may skip the index.
        lookup_rows: 100,
        // Old configurations allow 1 MiB.
        bytes: Some(ByteLimit { safe: 960 << 10, ask: "SELECT @@max_allowed_packet" }),
    },
    writing: WRITING,
    locking: Locking {
        before_writing: None,
        against_new_keys: None,
        share: " LOCK IN SHARE MODE",
        update: Template(" FOR UPDATE"),
        if_free: " FOR UPDATE SKIP LOCKED",
        // Unless a time-out would end the whole transaction.
        never_wait: "/*M! SET STATEMENT innodb_lock_wait_timeout = \
            IF(@@innodb_rollback_on_timeout, @@innodb_lock_wait_timeout, 0) FOR */ ",
        locks_gaps: true,
        one_state: [Some("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"), None],
        snapshot_checks: Some(Setting {
            ask: "SELECT 0 /*M!100618 + @@innodb_snapshot_isolation */",
            turn_on: "SET innodb_snapshot_isolation = ON",
            turn_off: "SET innodb_snapshot_isolation = OFF",
        }),
    },
    catalogue: Catalogue {
        // InnoDB's own list, which is whole or denied. `key_column_usage` has only what the user may see.
        referrers: Template(concat!(
            "SELECT ",
            half!("k.for_name", 1),
            ", ",
            half!("k.for_name", -1),
            ", c.for_col_name, c.ref_col_name ",
            "FROM /*M! information_schema.innodb_sys_foreign */ /*!80017 information_schema.innodb_foreign */ k ",
            "JOIN /*M! information_schema.innodb_sys_foreign_cols */ /*!80017 information_schema.innodb_foreign_cols */ c ",
            "ON CAST(c.id AS BINARY) = CAST(k.id AS BINARY) ",
            "WHERE ",
            folded!(half!("k.ref_name", 1)),
            " = ",
            folded!("coalesce(nullif({schema}, ''), database())"),
            " AND ",
            folded!(half!("k.ref_name", -1)),
            " = ",
            folded!("{name}"),
        )),
        grants_to_prune: Template(
            "PROCESS on *.*, which shows every foreign key, SELECT and DELETE on {table}, and SELECT on each table that refers to it",
        ),
        may_lock: None,
        keeps_history: Some(Template(
            "SELECT 1 FROM information_schema.tables \
            WHERE table_schema = {schema} AND table_name = {name} AND table_type = 'SYSTEM VERSIONED'",
        )),
        definition: Some(Template("SHOW CREATE TABLE {table}")),
        copyable: None,
        primary_key: None,
    },
    json: JsonSyntax {
        select_jsonb: Template("{column}"),
        // MariaDB compares JSON as text; MySQL compares by content.
        equals: Template(
            "coalesce(/*M! JSON_NORMALIZE*/(JSON_EXTRACT(CONVERT({column} USING utf8mb4), '$')) \
            = /*M! JSON_NORMALIZE*/(JSON_EXTRACT({value}, '$')), FALSE)",
        ),
        found: Template("JSON_EXTRACT(CONVERT({column} USING utf8mb4), {path})"),
        kind: Template("JSON_TYPE({found})"),
        is_array: Some(Template("{kind} = 'ARRAY'")),
        matches_keys_literally: true,
        text: Template(
            "CASE WHEN {kind} = 'STRING' THEN CONVERT(JSON_UNQUOTE({found}) USING utf8mb4) \
            /*!80017 COLLATE utf8mb4_0900_bin */ /*M! COLLATE utf8mb4_nopad_bin */ END",
        ),
        // MariaDB calls `5e-7` an INTEGER.
        integer: Template(
            "CASE WHEN {found} REGEXP '^-{0,1}[0-9]{1,19}$' THEN CASE WHEN CAST({found} AS DECIMAL(20)) \
            BETWEEN -9223372036854775808 AND 9223372036854775807 THEN CAST({found} AS SIGNED) END END",
        ),
        float: Template(
            "CASE WHEN {kind} IN ('INTEGER', 'UNSIGNED INTEGER', 'DOUBLE') THEN CAST({found} AS DOUBLE) END",
        ),
        boolean: Template("CASE WHEN {kind} = 'BOOLEAN' THEN JSON_UNQUOTE({found}) = 'true' END"),
    },
    decimals: Decimals {
        // From how numbers of the column's type print, as the catalogue leaves out temporary tables.
        limits: Some([
            // Only a float with no fixed decimals has sixteen of them in a third.
            Template(
                "CASE WHEN locate('.', coalesce({column} * 0, 0)) > 0 \
                THEN length(substring_index(coalesce({column} * 0, 0), '.', -1)) \
                WHEN concat((coalesce({column} * 0, 0) + 1) / 3) <> '0.3333333333333333' THEN 0 END",
            ),
            Template(
                "CASE WHEN concat(IF(FALSE, {column}, 9007199254740993)) LIKE '9007199254740993%' THEN NULL \
                WHEN concat(IF(FALSE, {column}, CAST(0.1 AS FLOAT))) = '0.1' THEN 6 ELSE 15 END",
            ),
        ]),
        exact: Template("CAST(CAST({column} AS CHAR) AS DECIMAL(65, 30))"),
        text_is_exact: Some(Template(
            "{column} REGEXP '^ *[-+]{0,1}([0-9]{1,30}[.]{0,1}|[0-9]{0,30}[.][0-9]{1,30}) *$'",
        )),
        // It prints with only six digits. So this takes the fewest decimals that give the float back.
        exact_single: Some(Template(
            "CASE WHEN CAST(CAST({column} AS CHAR) AS FLOAT) = CAST({column} AS DOUBLE) THEN CAST(CAST({column} AS CHAR) AS DECIMAL(65, 30)) \
            WHEN abs({column}) >= 16777216 THEN CAST({column} AS DECIMAL(60, 0)) + 0.00001 \
            WHEN CAST(CAST({column} AS DECIMAL(20, 0)) AS FLOAT) = CAST({column} AS DOUBLE) THEN CAST({column} AS DECIMAL(20, 0)) \
            WHEN CAST(CAST({column} AS DECIMAL(20, 1)) AS FLOAT) = CAST({column} AS DOUBLE) THEN CAST({column} AS DECIMAL(20, 1)) \
            WHEN CAST(CAST({column} AS DECIMAL(20, 2)) AS FLOAT) = CAST({column} AS DOUBLE) THEN CAST({column} AS DECIMAL(20, 2)) \
            WHEN CAST(CAST({column} AS DECIMAL(20, 3)) AS FLOAT) = CAST({column} AS DOUBLE) THEN CAST({column} AS DECIMAL(20, 3)) \
            WHEN CAST(CAST({column} AS DECIMAL(20, 4)) AS FLOAT) = CAST({column} AS DOUBLE) THEN CAST({column} AS DECIMAL(20, 4)) \
            ELSE CAST({column} AS DECIMAL(20, 4)) + 0.00001 END",
        )),
        terms: None,
    },
    as_text: Template("CAST({column} AS CHAR)"),
    key_as_text: Template("CAST({column} AS CHAR)"),
    binary_key_as_text: Template("hex({column})"),
    row_list: "",
    pads_text: false,
    denied: Some(*b"42000"),
};

/// MySQL's own server cannot prepare `SHOW WARNINGS`, without which `IGNORE` is not safe.
#[cfg(feature = "mysql")]
const MYSQL: Syntax = Syntax {
    dialect: Dialect::Mysql,
    writing: Writing { returning: false, duplicates: Duplicates::OneByOne, ..WRITING },
    ..MARIADB
};

/// A `DOUBLE(M, D)` column rounds the fraction by itself and adds it back, so it keeps 1.14 as 1.1400000000000001.
fn double_digits(number: f64) -> String {
    const SCALE: f64 = 1e4;
    let shortest = number.to_string();
    let is_long = shortest.split_once('.').is_some_and(|(_, fraction)| fraction.len() > 4);
    let is_rounded = number.floor() + ((number - number.floor()) * SCALE).round() / SCALE == number;
    if is_long && is_rounded { format!("{number:.4}") } else { shortest }
}

macro_rules! backend_sql {
    ($backend:ty, $syntax:expr) => {
        impl Backend for $backend {}

        impl BackendSql for $backend {
            const SYNTAX: &'static Syntax = &$syntax;

            fn sorts_unlike_it_compares(raw: MysqlValue<'_>) -> bool {
                matches!(raw.value_type(), MysqlType::Enum | MysqlType::Set)
            }

            fn read_decimal(raw: MysqlValue<'_>) -> deserialize::Result<String> {
                match raw.value_type() {
                    MysqlType::Float => Ok(f32::from_ne_bytes(raw.as_bytes().try_into()?).to_string()),
                    MysqlType::Double => Ok(double_digits(Self::read_float(raw)?)),
                    MysqlType::Numeric | MysqlType::String | MysqlType::Blob => {
                        Self::read_text(raw, str::to_owned)
                    }
                    _ => Ok(Self::read_integer(raw)?.to_string()),
                }
            }

            fn read_bytes<T>(raw: MysqlValue<'_>, read: impl FnOnce(&[u8]) -> T) -> T {
                read(raw.as_bytes())
            }

            fn write_bytes<'b>(bytes: &'b [u8], out: &mut Output<'b, '_, Self>) -> serialize::Result {
                out.write_all(bytes)?;
                Ok(IsNull::No)
            }

            fn snapshot(raw: MysqlValue<'_>) -> Box<dyn Argument<Self>> {
                let bytes = raw.as_bytes();
                // diesel-async gives eight bytes for any integer, but takes only as many as its type has.
                let low = |count: usize| bytes.get(..count).unwrap_or(bytes);
                match raw.value_type() {
                    MysqlType::Tiny => RawBytes::<TinyInt>::boxed(low(1)),
                    MysqlType::Short => RawBytes::<SmallInt>::boxed(low(2)),
                    MysqlType::Long => RawBytes::<Integer>::boxed(low(4)),
                    MysqlType::LongLong => RawBytes::<BigInt>::boxed(bytes),
                    MysqlType::UnsignedTiny => RawBytes::<Unsigned<TinyInt>>::boxed(low(1)),
                    MysqlType::UnsignedShort => RawBytes::<Unsigned<SmallInt>>::boxed(low(2)),
                    MysqlType::UnsignedLong => RawBytes::<Unsigned<Integer>>::boxed(low(4)),
                    MysqlType::UnsignedLongLong => RawBytes::<Unsigned<BigInt>>::boxed(bytes),
                    MysqlType::Bit => {
                        let bits = bytes.iter().fold(0_u64, |bits, &byte| bits << 8 | u64::from(byte));
                        RawBytes::<Unsigned<BigInt>>::boxed(&bits.to_ne_bytes())
                    }
                    MysqlType::Float => RawBytes::<Float>::boxed(bytes),
                    MysqlType::Double => RawBytes::<Double>::boxed(bytes),
                    MysqlType::Numeric => RawBytes::<Numeric>::boxed(bytes),
                    MysqlType::Time => RawBytes::<Time>::boxed(bytes),
                    MysqlType::Date => RawBytes::<Date>::boxed(bytes),
                    MysqlType::DateTime | MysqlType::Timestamp => RawBytes::<Datetime>::boxed(bytes),
                    // Text with a binary collation comes as a blob too. As text, it takes the column's collation.
                    _ if std::str::from_utf8(bytes).is_ok() => RawBytes::<Text>::boxed(bytes),
                    _ => RawBytes::<Binary>::boxed(bytes),
                }
            }
        }
    };
}

#[cfg(feature = "mariadb")]
backend_sql!(diesel::mariadb::Mariadb, MARIADB);
#[cfg(feature = "mysql")]
backend_sql!(diesel::mysql::Mysql, MYSQL);
