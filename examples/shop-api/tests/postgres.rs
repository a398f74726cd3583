//! The service on PostgreSQL, over HTTP. Each test has a schema of its own at `VO_POSTGRES_URL`.

#[path = "../../shop/tests/support/postgres.rs"]
mod postgres_schema;
mod scenarios;

use postgres_schema::Database;

#[test]
fn a_url_may_set_a_connect_timeout() {
    let database = Database::new();
    let url = format!("{}&connect_timeout=30", database.url());
    let server = scenarios::server::Server::start(&["--database", &url], None);
    assert_eq!(server.send("GET", "/shops", "", "").0, 200);
}
