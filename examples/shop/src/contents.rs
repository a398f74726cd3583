//! Tells whose database this is, from its catalogue and without writing.

use diesel::sql_types::{Nullable, Text};
use diesel::{QueryResult, QueryableByName, RunQueryDsl, SqliteConnection, sql_query};

use crate::Error;
use crate::store::{Store, run};

/// What the tables of every version have.
const COLUMNS: [(&str, &[&str]); 2] = [
    (
        "shop",
        &["id", "email_address", "balance_value", "balance_currency", "location_id", "open_hours_config"],
    ),
    ("location", &["id", "city", "region", "longitude", "latitude"]),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Contents {
    Nothing,
    /// The Python version's, on SQLite.
    UnnamedShops,
    Shops,
}

/// Refuses a database that has tables, but not the Shop's. Others may stand beside those.
pub fn inspect(store: &mut Store<'_>) -> Result<Contents, Error> {
    let Some(any_table) = first_table(store)? else { return Ok(Contents::Nothing) };
    for (table, needed) in COLUMNS {
        let found = columns(store, table)?;
        if found.is_empty() {
            return Err(Error::Foreign(format!("it has the table {any_table:?}, but no {table:?}")));
        }
        if let Some(missing) = needed.iter().find(|needed| !found.iter().any(|name| name == *needed)) {
            return Err(Error::Foreign(format!("its table {table:?} has no column {missing:?}")));
        }
    }
    match (columns(store, "shop")?.iter().any(|name| name == "name"), store) {
        (true, _) => Ok(Contents::Shops),
        (false, Store::Sqlite(_)) => Ok(Contents::UnnamedShops),
        #[cfg(feature = "postgres")]
        (false, Store::Postgres(_)) => Err(Error::Foreign(r#"its table "shop" has no column "name""#.into())),
    }
}

#[derive(QueryableByName)]
struct Named {
    #[diesel(sql_type = Nullable<Text>)]
    name: Option<String>,
}

fn first_table(store: &mut Store<'_>) -> Result<Option<String>, Error> {
    let query = match store {
        Store::Sqlite(_) => {
            "SELECT min(name) AS name FROM sqlite_master
             WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*'"
        }
        #[cfg(feature = "postgres")]
        Store::Postgres(conn) => {
            // Such a role sees no table, which must not pass for an empty database.
            if sql_query("SELECT current_schema()::text AS name").get_result::<Named>(*conn)?.name.is_none() {
                return Err(Error::Open("the search path has no schema that this role may use".into()));
            }
            // `information_schema` would hide what the role may not read. Extensions' tables are nobody's.
            "SELECT min(relname::text) AS name FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
             WHERE relkind IN ('r', 'p', 'v', 'm', 'f')
               AND (nspname = current_schema() OR c.oid = to_regclass('shop'))
               AND NOT EXISTS (SELECT FROM pg_depend
                               WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')"
        }
    };
    Ok(run!(store, |conn| sql_query(query).get_result::<Named>(conn))?.name)
}

fn columns(store: &mut Store<'_>, table: &str) -> QueryResult<Vec<String>> {
    let query = match store {
        Store::Sqlite(_) => "SELECT lower(name) AS name FROM pragma_table_info(?)",
        #[cfg(feature = "postgres")]
        Store::Postgres(_) => {
            "SELECT attname::text AS name FROM pg_attribute WHERE attrelid = to_regclass($1)"
        }
    };
    let found = run!(store, |conn| sql_query(query).bind::<Text, _>(table).load::<Named>(conn))?;
    Ok(found.into_iter().filter_map(|column| column.name).collect())
}
