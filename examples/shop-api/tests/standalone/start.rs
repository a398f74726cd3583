use diesel::connection::SimpleConnection;
use serde_json::json;

use crate::Database;
use crate::scenarios::server::{SECRET, Server, command};

const USER: &str = r#"{"email": "a@example.com", "password": "open sesame"}"#;

fn sign_up_and_in(server: &Server) -> String {
    assert_eq!(server.send("POST", "/users", "", USER).0, 201);
    server.send("POST", "/sessions", "", USER).1["token"].as_str().unwrap().to_owned()
}

#[test]
fn with_no_database_there_are_sample_shops_to_order_from() {
    let server = Server::start(&[], None);
    assert_eq!(server.send("GET", "/shops?q=&limit=", "", "").1["results"].as_array().unwrap().len(), 3);
    let (status, order) = server.send("POST", "/orders", &sign_up_and_in(&server), r#"{"item_id": 1}"#);
    assert_eq!((status, &order["paid"]), (201, &json!({"value": 450, "currency": "PLN"})));
}

#[test]
fn tokens_outlive_the_process_only_with_a_given_secret() {
    for (secret, status) in [(Some(SECRET), 200), (None, 401)] {
        let database = Database::new();
        let start = || Server::start(&["--database", &database.url()], secret);
        let token = sign_up_and_in(&start());
        assert_eq!(start().send("GET", "/me", &token, "").0, status);
    }
}

#[test]
fn older_databases_are_served_as_they_are() {
    let python = (include_str!("../../../shop/tests/python_version.sql"), vec!["Shop 1", "Shop 7"]);
    let first_release = (include_str!("../../../shop/tests/first_release.sql"), vec!["Bakery"]);
    for (dump, expected) in [python, first_release] {
        let database = Database::new();
        database.connect().batch_execute(dump).unwrap();
        let server = Server::start(&["--database", &database.url()], None);
        let page = server.send("GET", "/shops", "", "").1;
        assert_eq!(
            page["results"].as_array().unwrap().iter().map(|shop| &shop["name"]).collect::<Vec<_>>(),
            expected
        );
        let token = sign_up_and_in(&server);
        assert_eq!(server.send("POST", "/shops", &token, r#"{"name": "New", "currency": "EUR"}"#).0, 201);
    }
}

#[test]
fn a_bad_setting_stops_the_start_with_its_cause() {
    let letter = Database::new();
    std::fs::write(letter.url(), "a letter, not a database").unwrap();
    for (database, secret, cause) in [
        (":memory:", Some("short"), "SHOP_SECRET: the secret must have at least 32 bytes"),
        (":memory:", Some(""), "SHOP_SECRET"),
        ("", None, "--database"),
        ("sqlite://shops.db", None, "must start with postgres://"),
        (&letter.url(), None, "file is not a database"),
    ] {
        let output = command(&["--database", database], secret).output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && stderr.contains(cause), "{stderr}");
    }
}
