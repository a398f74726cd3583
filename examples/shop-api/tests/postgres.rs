//! The service on PostgreSQL, over HTTP. Each test has a schema of its own at `VO_POSTGRES_URL`.

#[path = "../../shop/tests/support/postgres.rs"]
mod postgres_schema;
mod scenarios;

use diesel::connection::SimpleConnection;
use postgres_schema::Database;
use scenarios::client::{Api, Client};
use scenarios::server::Server;
use serde_json::{Value, json};

#[test]
fn a_url_may_set_a_connect_timeout() {
    let database = Database::new();
    let url = format!("{}&connect_timeout=30", database.url());
    let server = Server::start(&["--database", &url], None);
    assert_eq!(server.send("GET", "/shops", "", "").0, 200);
}

#[test]
fn it_is_unavailable_while_connections_are_refused_and_then_recovers() {
    let database = Database::new();
    let (role, url) = database.reader();
    let run = |sql: String| database.connect().batch_execute(&sql).unwrap();
    run(format!("GRANT CREATE ON SCHEMA {role} TO {role}"));
    let server = Server::start(&["--database", &url], None);
    let clients = [Api::Rest, Api::GraphQl].map(|api| Client {
        api,
        server: &server,
        database: &database,
        token: String::new(),
    });
    assert_eq!(clients[0].up(), Ok(json!({"up": true})));

    run(format!("ALTER ROLE {role} NOLOGIN"));
    // Again and again, for a connection that was being made meanwhile.
    while clients[0].up().is_ok() {
        run(format!("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE usename = '{role}'"));
    }
    for client in &clients {
        assert_eq!(client.up(), Err("unavailable".into()));
        assert_eq!(client.shops("", 1, &Value::Null), Err("unavailable".into()));
    }

    run(format!("ALTER ROLE {role} LOGIN"));
    assert!((0..600).any(|_| clients[0].up().is_ok()), "{}", server.log());
    assert_eq!(clients[1].shops("", 1, &Value::Null).unwrap()["results"], json!([]));
}
