use serde_json::{Value, json};

use crate::scenarios::server::Server;

#[test]
fn what_cannot_be_read_is_a_violation_too() {
    let server = Server::start(&[], None);
    for (method, path, body, expected) in [
        ("POST", "/users", "{", vec![""]),
        ("POST", "/users", "{}", vec!["email", "password"]),
        ("POST", "/users", r#"{"email": 1, "password": 87654321}"#, vec!["email", "password"]),
        (
            "POST",
            "/users",
            r#"{"email": "a@example.com", "password": "87654321", "admin": true}"#,
            vec!["admin"],
        ),
        ("GET", "/shops?limit=many&after=5000000000", "", vec!["after", "limit"]),
    ] {
        let (status, answer) = server.send(method, path, "", body);
        let violations = answer["violations"].as_array().unwrap();
        let mut paths: Vec<_> = violations.iter().map(|it| it["path"].as_str().unwrap()).collect();
        paths.sort_unstable();
        assert!(status == 422 && paths == expected && !answer.to_string().contains("87654321"), "{answer}");
    }
}

#[test]
fn unknown_paths_are_404_and_a_401_names_the_scheme() {
    let server = Server::start(&[], None);
    for path in ["/nowhere", "/shops/one", "/shops/%FF", "/shops/5000000000/items"] {
        let (status, answer) = server.send("GET", path, "", "");
        assert_eq!((status, &answer["code"]), (404, &json!("not_found")));
    }
    let response = server.exchange("POST", "/orders", "", "{");
    assert!(response.status() == 401 && response.headers()["www-authenticate"] == "Bearer");
}

#[test]
fn the_openapi_document_matches_the_routes_and_carries_the_rules() {
    let server = Server::start(&[], None);
    let document = server.send("GET", "/openapi.json", "", "").1;
    let mut operations = 0;
    for (path, entry) in document["paths"].as_object().unwrap() {
        for (method, operation) in entry.as_object().unwrap().iter().filter(|(key, _)| *key != "parameters") {
            let body = if method == "post" { "{}" } else { "" };
            let (status, _) = server.send(&method.to_uppercase(), &path.replace("{id}", "1"), "", body);
            assert!(
                status != 404 && operation["responses"][status.to_string()].is_object(),
                "{method} {path}"
            );
            assert_eq!(status == 401, operation["security"].is_array(), "{method} {path}");
            operations += 1;
        }
    }
    assert_eq!(operations, 11);

    for after in document.to_string().split(r##""$ref":"#"##).skip(1) {
        let pointer = after.split('"').next().unwrap();
        assert!(document.pointer(pointer).is_some_and(Value::is_object), "{pointer}");
    }
    let schemas = &document["components"]["schemas"];
    assert_eq!(schemas["NewUser"]["properties"]["password"]["minLength"], 8);
    assert_eq!((&schemas["Name"]["maxLength"], &schemas["PageSize"]["maximum"]), (&json!(80), &json!(100)));
    assert_eq!(schemas["Price"]["properties"]["value"]["minimum"], 0);
    assert_eq!(schemas["Item"]["properties"]["price"]["$ref"], "#/components/schemas/Price");
    assert!(schemas["Money"]["properties"]["value"]["minimum"].is_null());
    assert_eq!(schemas["Email"]["format"], "idn-email");
    assert!(!document.to_string().contains("[`"));
}

#[test]
fn the_root_points_to_both_apis_and_a_wrong_method_gets_the_usual_error() {
    let server = Server::start(&[], None);
    let (status, index) = server.send("GET", "/", "", "");
    assert_eq!(
        (status, &index["rest"], &index["graphql"]),
        (200, &json!("/openapi.json"), &json!("/graphql"))
    );
    for path in ["/shops", "/graphql"] {
        let (status, answer) = server.send("DELETE", path, "", "");
        assert_eq!((status, &answer["code"]), (405, &json!("method_not_allowed")));
        assert_eq!(server.exchange("DELETE", path, "", "").headers()["allow"], "GET,HEAD,POST");
    }
}
