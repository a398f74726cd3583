use serde_json::{Value, json};

use crate::scenarios::server::Server;

fn ask(server: &Server, query: &str) -> Value {
    server.send("POST", "/graphql", "", &json!({"query": query}).to_string()).1
}

fn introspection(wrappers: usize) -> String {
    let type_ref = format!("{}kind name{}", "kind name ofType { ".repeat(wrappers), " }".repeat(wrappers));
    format!(
        "{{ __schema {{ queryType {{ name }} mutationType {{ name }} subscriptionType {{ name }}
            types {{ ...Full }} directives {{ name description locations args {{ ...Input }} }} }} }}
        fragment Full on __Type {{ kind name description
            fields(includeDeprecated: true) {{
                name description args {{ ...Input }} type {{ ...Ref }} isDeprecated deprecationReason }}
            inputFields {{ ...Input }} interfaces {{ ...Ref }} possibleTypes {{ ...Ref }}
            enumValues(includeDeprecated: true) {{ name description isDeprecated deprecationReason }} }}
        fragment Input on __InputValue {{ name description type {{ ...Ref }} defaultValue }}
        fragment Ref on __Type {{ {type_ref} }}"
    )
}

#[test]
fn graphiql_is_served_and_can_introspect() {
    let server = Server::start(&[], None);
    let page = server.exchange("GET", "/graphql", "", "");
    assert!(page.headers()["content-type"].to_str().unwrap().starts_with("text/html"));
    assert!(page.body().contains("GraphiQL loads its scripts from the internet"));
    let answer = ask(&server, &introspection(9));
    assert_eq!(answer["data"]["__schema"]["mutationType"]["name"], "Mutation", "{answer}");
}

#[test]
fn global_ids_refetch_their_own_kind_only() {
    let server = Server::start(&[], None);
    let found = ask(&server, "{ shops(first: 1) { nodes { id items(first: 1) { nodes { id } } } } }");
    let shop = &found["data"]["shops"]["nodes"][0];
    let (shop, item) = (&shop["id"], &shop["items"]["nodes"][0]["id"]);
    let node = |id: &Value| {
        ask(&server, &format!("{{ node(id: {id}) {{ id ... on Shop {{ name }} ... on Item {{ stock }} }} }}"))
    };
    assert_eq!(node(shop)["data"]["node"], json!({"id": shop, "name": "Bakery"}));
    assert_eq!(node(item)["data"]["node"], json!({"id": item, "stock": 40}));
    // The second is that of shop 99.
    for unknown in ["?", "c2hvcDo5OQ=="] {
        assert_eq!(node(&json!(unknown)), json!({"data": {"node": null}}));
    }

    let refusal = |field: String| ask(&server, &format!("{{ {field} }}"))["errors"][0]["extensions"].clone();
    assert_eq!(refusal(format!("shop(id: {item}) {{ id }}"))["code"], "not_found");
    assert_eq!(
        refusal(format!("shops(after: {item}) {{ nodes {{ id }} }}"))["violations"][0]["path"],
        "after"
    );
}

#[test]
fn optional_variables_may_be_left_out() {
    let query = "query($q: String, $first: Int, $after: String) {
        shops(q: $q, first: $first, after: $after) { nodes { items { nodes { name } } } } }";
    let answer = ask(&Server::start(&[], None), query);
    assert_eq!(answer["data"]["shops"]["nodes"][2]["items"]["nodes"][0]["name"], "Coffee", "{answer}");
}

#[test]
fn costly_queries_are_refused_and_the_service_goes_on() {
    let server = Server::start(&[], None);
    let sign_in = r#"signIn(input: {email: "a@example.com", password: "x"}) { token }"#;
    let doubling: String =
        (0..25).map(|n| format!("fragment F{n} on Query {{ ...F{0} ...F{0} }}", n + 1)).collect();
    let wide = "items(first: 100) { nodes { id } }";
    for (query, cause) in [
        (introspection(11), "nested too deep"),
        (format!("{{ shops(first: 100) {{ nodes {{ {wide} }} }} }}"), "too complex"),
        (
            format!("{{ shops(first: 100) {{ nodes {{ ...F }} }} }} fragment F on Shop {{ {wide} }}"),
            "too complex",
        ),
        (
            format!("{{ ...F }} fragment F on Query {{ shops(first: 100) {{ nodes {{ {wide} }} }} }}"),
            "too complex",
        ),
        (format!("mutation {{ a: {sign_in} b: {sign_in} c: {sign_in} }}"), "too complex"),
        (format!("{{ ...F0 }} {doubling} fragment F25 on Query {{ up }}"), "selections"),
        ("{ ...F } fragment F on Query { ...F }".to_owned(), "selections"),
        (format!("{{ shops(q: {}) }}", "[".repeat(30_000)), "brackets"),
        (
            format!("{{ shops(q: {}1{}) {{ nodes {{ id }} }} }}", "{a:".repeat(197), "}".repeat(197)),
            "Invalid value",
        ),
    ] {
        let answer = ask(&server, &query);
        assert!(
            answer["errors"][0]["message"].as_str().is_some_and(|it| it.contains(cause)),
            "{cause}: {answer}"
        );
    }
    assert_eq!(server.send("POST", "/graphql", "", "{").0, 400);
    assert_eq!(ask(&server, "{ up }"), json!({"data": {"up": true}}));
}
