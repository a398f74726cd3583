//! What the tests of the suite share.

use std::fmt::Debug;

use diesel::QueryResult;
use diesel::connection::SimpleConnection;
use vo_diesel::{Dialect, ValueError};
use vo_tests::database::Database;

use crate::{Conn, DIALECT, TABLES};

/// The test tables, and a connection, which is dropped before them.
pub struct Fixture {
    pub conn: Conn,
    pub database: Database<Conn>,
}

pub fn fixture() -> Fixture {
    fixture_with(TABLES)
}

pub fn fixture_with(tables: &str) -> Fixture {
    let database = Database::new(tables);
    Fixture { conn: database.connect(), database }
}

/// Writes as another program would.
#[track_caller]
pub fn run(conn: &mut Conn, sql: &str) {
    if let Err(error) = conn.batch_execute(sql) {
        panic!("{sql}: {error}");
    }
}

/// Writes what the foreign keys and `CHECK`s would refuse.
pub fn run_unchecked(conn: &mut Conn, sql: &str) {
    let (off, on) = match DIALECT {
        Dialect::Sqlite => ("PRAGMA foreign_keys = OFF", "PRAGMA foreign_keys = ON"),
        Dialect::Postgres => ("SET session_replication_role = replica", "RESET session_replication_role"),
        _ => (
            "SET foreign_key_checks = 0, check_constraint_checks = 0",
            "SET foreign_key_checks = 1, check_constraint_checks = 1",
        ),
    };
    [off, sql, on].into_iter().for_each(|sql| run(conn, sql));
}

/// Each violation inside Diesel's error, as `columns:code`.
#[track_caller]
pub fn faults<T: Debug>(result: QueryResult<T>) -> Vec<String> {
    let error = result.expect_err("the statement should fail");
    let error = ValueError::find(&error).unwrap_or_else(|| panic!("not about a value: {error:?}"));
    error
        .violations()
        .iter()
        .map(|found| format!("{}:{}", found.columns().join(","), found.violation().code()))
        .collect()
}

/// The one of three that is for this backend.
pub fn by_backend<T>(sqlite: T, postgres: T, mariadb: T) -> T {
    match DIALECT {
        Dialect::Sqlite => sqlite,
        Dialect::Postgres => postgres,
        _ => mariadb,
    }
}

/// The number that a query selects.
#[track_caller]
pub fn number(conn: &mut Conn, query: &str) -> i64 {
    use diesel::RunQueryDsl;
    diesel::select(diesel::dsl::sql::<diesel::sql_types::BigInt>(&format!("({query})")))
        .get_result(conn)
        .unwrap()
}

#[track_caller]
pub fn assert_fails_with<T: Debug>(result: QueryResult<T>, words: &str) {
    let error = result.expect_err("the call should fail").to_string();
    assert!(error.contains(words), "`{words}` is not in: {error}");
}

/// What a query selects, each value as text and NULL as `-`, with `|` between the rows.
#[track_caller]
pub fn stored(conn: &mut Conn, columns: &[&str], from: &str) -> String {
    use diesel::RunQueryDsl;

    #[derive(diesel::QueryableByName)]
    struct Line {
        #[diesel(sql_type = diesel::sql_types::Text)]
        line: String,
    }
    let kind = by_backend("TEXT", "TEXT", "CHAR");
    let texts: Vec<_> =
        columns.iter().map(|column| format!("coalesce(CAST({column} AS {kind}), '-')")).collect();
    let query = diesel::sql_query(format!("SELECT concat_ws(' ', {}) AS line FROM {from}", texts.join(", ")));
    query.load::<Line>(conn).unwrap().into_iter().map(|row| row.line).collect::<Vec<_>>().join("|")
}

/// Each finding of an audit, after its row's key.
pub fn findings(report: &vo_diesel::audit::Report) -> Vec<String> {
    report.findings().iter().map(|finding| format!("{}: {finding}", finding.key())).collect()
}

/// The definition of an `id` that the database generates.
pub fn serial() -> &'static str {
    by_backend("id INTEGER PRIMARY KEY", "id SERIAL PRIMARY KEY", "id INTEGER AUTO_INCREMENT PRIMARY KEY")
}

/// Each mismatch of a schema as `code table.column`, with `!` in front if it is not safe.
#[track_caller]
pub fn mismatches(report: QueryResult<vo_diesel::SchemaReport>) -> Vec<String> {
    let line = |found: &vo_diesel::Mismatch| {
        let column = found.column().map(|column| format!(".{column}")).unwrap_or_default();
        format!("{}{} {}{column}", if found.is_safe() { "" } else { "!" }, found.code(), found.table())
    };
    report.unwrap().mismatches().iter().map(line).collect()
}

#[track_caller]
pub fn assert_matches(report: QueryResult<vo_diesel::SchemaReport>) {
    assert_eq!(report.unwrap().to_string(), "");
}
