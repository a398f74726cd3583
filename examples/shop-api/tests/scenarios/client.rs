//! Each operation in both APIs, with answers brought to REST's shape.

use diesel::connection::SimpleConnection;
use serde_json::{Value, json};

use super::server::{SECRET, Server};
use crate::Database;

pub const PASSWORD: &str = "open sesame";

const USER: &str = "{ id email }";
const SHOP: &str = "{ id name email balance { value currency } location { city region longitude latitude } open_hours: openHours }";
const ITEM: &str = "{ id shop_id: shopId name price { value currency } stock }";
const ORDER: &str = "{ id item_id: itemId quantity paid { value currency } status }";
const PAGE_INFO: &str = "pageInfo { hasNextPage endCursor }";

/// The answer, or the refusal's code, or the violations as `path:code`, sorted.
pub type Outcome = Result<Value, String>;

#[derive(Clone, Copy, PartialEq)]
pub enum Api {
    Rest,
    GraphQl,
}

#[derive(Clone)]
pub struct Client<'a> {
    pub api: Api,
    pub server: &'a Server,
    pub database: &'a Database,
    pub token: String,
}

pub fn with_client(api: Api, scenario: impl FnOnce(&Client<'_>)) {
    let database = Database::new();
    let server = Server::start(&["--database", &database.url()], Some(SECRET));
    scenario(&Client { api, server: &server, database: &database, token: String::new() });
}

impl Client<'_> {
    pub fn up(&self) -> Outcome {
        match self.api {
            Api::Rest => self.rest("GET", "/up", &Value::Null, 200),
            Api::GraphQl => self.graphql("{ up }", json!({})).map(|up| json!({"up": up})),
        }
    }

    pub fn sign_up(&self, email: &str, password: impl Into<Value>) -> Outcome {
        let input = json!({"email": email, "password": password.into()});
        self.post(("/users", 201), ("signUp", "NewUserInput", USER), input)
    }

    pub fn sign_in(&self, email: &str, password: &str) -> Outcome {
        let input = json!({"email": email, "password": password});
        self.post(("/sessions", 200), ("signIn", "CredentialsInput", "{ token }"), input)
    }

    pub fn me(&self) -> Outcome {
        match self.api {
            Api::Rest => self.rest("GET", "/me", &Value::Null, 200),
            Api::GraphQl => self.graphql(&format!("{{ me {USER} }}"), json!({})),
        }
    }

    pub fn open_shop(&self, mut input: Value) -> Outcome {
        if self.api == Api::GraphQl
            && let Some(hours) = input.as_object_mut().unwrap().remove("open_hours")
        {
            input["openHours"] = hours;
        }
        self.post(("/shops", 201), ("openShop", "NewShopInput", SHOP), input)
    }

    pub fn shop(&self, id: &Value) -> Outcome {
        match self.api {
            Api::Rest => self.rest("GET", &format!("/shops/{id}"), &Value::Null, 200),
            Api::GraphQl => self.graphql(&format!("{{ shop(id: {id}) {SHOP} }}"), json!({})),
        }
    }

    pub fn shops(&self, q: &str, limit: i32, after: &Value) -> Outcome {
        if self.api == Api::Rest {
            let q: String = q.bytes().map(|byte| format!("%{byte:02X}")).collect();
            let path = format!("/shops?q={q}&limit={limit}&after={}", or_empty(after));
            return self.rest("GET", &path, &Value::Null, 200);
        }
        let field =
            format!("shops(q: $q, first: {limit}, after: {after}) {{ edges {{ node {SHOP} }} {PAGE_INFO} }}");
        self.graphql(&format!("query($q: String) {{ {field} }}"), json!({"q": q})).map(|found| page(&found))
    }

    pub fn items(&self, shop: &Value, limit: i32, after: &Value) -> Outcome {
        if self.api == Api::Rest {
            let path = format!("/shops/{shop}/items?limit={limit}&after={}", or_empty(after));
            return self.rest("GET", &path, &Value::Null, 200);
        }
        let field =
            format!("items(first: {limit}, after: {after}) {{ edges {{ node {ITEM} }} {PAGE_INFO} }}");
        self.graphql(&format!("{{ shop(id: {shop}) {{ {field} }} }}"), json!({}))
            .map(|shop| page(&shop["items"]))
    }

    pub fn add_item(&self, shop: &Value, input: Value) -> Outcome {
        match self.api {
            Api::Rest => self.rest("POST", &format!("/shops/{shop}/items"), &input, 201),
            Api::GraphQl => self.graphql(
                &format!(
                    "mutation($input: NewItemInput!) {{ addItem(shopId: {shop}, input: $input) {ITEM} }}"
                ),
                json!({"input": input}),
            ),
        }
    }

    pub fn order(&self, item: &Value, quantity: impl Into<Option<i32>>) -> Outcome {
        let quantity = json!(quantity.into());
        match self.api {
            Api::Rest => self.rest("POST", "/orders", &json!({"item_id": item, "quantity": quantity}), 201),
            Api::GraphQl => self.graphql(
                &format!("mutation {{ placeOrder(itemId: {item}, quantity: {quantity}) {ORDER} }}"),
                json!({}),
            ),
        }
    }

    pub fn cancel(&self, order: &Value) -> Outcome {
        match self.api {
            Api::Rest => self.rest("DELETE", &format!("/orders/{order}"), &Value::Null, 200),
            Api::GraphQl => {
                self.graphql(&format!("mutation {{ cancelOrder(id: {order}) {ORDER} }}"), json!({}))
            }
        }
    }

    /// A client that has signed up and in.
    pub fn user(&self, email: &str) -> Self {
        self.sign_up(email, PASSWORD).unwrap();
        self.with_token(self.sign_in(email, PASSWORD).unwrap()["token"].as_str().unwrap())
    }

    pub fn with_token(&self, token: &str) -> Self {
        Self { token: token.to_owned(), ..self.clone() }
    }

    /// Changes the database as another program would.
    pub fn sql(&self, sql: &str) {
        self.database.connect().batch_execute(sql).unwrap();
    }

    fn post(
        &self,
        (path, status): (&str, u16),
        (field, ty, fields): (&str, &str, &str),
        input: Value,
    ) -> Outcome {
        match self.api {
            Api::Rest => self.rest("POST", path, &input, status),
            Api::GraphQl => self.graphql(
                &format!("mutation($input: {ty}!) {{ {field}(input: $input) {fields} }}"),
                json!({"input": input}),
            ),
        }
    }

    fn rest(&self, method: &str, path: &str, body: &Value, success: u16) -> Outcome {
        let (status, answer) = self.server.send(method, path, &self.token, &or_empty(body));
        let expected = match answer["code"].as_str() {
            None if status == success => return Ok(answer),
            Some("not_signed_in" | "wrong_credentials") => 401,
            Some("forbidden") => 403,
            Some("not_found") => 404,
            Some("email_taken" | "sold_out" | "already_cancelled") => 409,
            Some("too_large") => 413,
            Some("internal") => 500,
            Some("unavailable") => 503,
            _ => 422,
        };
        assert_eq!(status, expected, "{answer}");
        Err(refusal(&answer, &answer))
    }

    fn graphql(&self, query: &str, variables: Value) -> Outcome {
        let body = json!({"query": query, "variables": variables}).to_string();
        let (_, answer) = self.server.send("POST", "/graphql", &self.token, &body);
        match answer["errors"].get(0) {
            Some(error) => Err(refusal(error, &error["extensions"])),
            None => Ok(answer["data"].as_object().unwrap().values().next().unwrap().clone()),
        }
    }
}

fn refusal(whole: &Value, details: &Value) -> String {
    assert!(!whole.to_string().contains("sesame"), "a password is repeated: {whole}");
    assert!(
        details["code"] != "internal" || whole["message"] == "internal error",
        "a cause is shown: {whole}"
    );
    let text = |value: &Value| value.as_str().unwrap_or_else(|| panic!("unexpected: {whole}")).to_owned();
    let Some(violations) = details["violations"].as_array() else { return text(&details["code"]) };
    let mut found: Vec<_> =
        violations.iter().map(|it| format!("{}:{}", text(&it["path"]), text(&it["code"]))).collect();
    found.sort();
    found.join(" ")
}

fn page(connection: &Value) -> Value {
    let results: Vec<_> = connection["edges"].as_array().unwrap().iter().map(|edge| &edge["node"]).collect();
    let info = &connection["pageInfo"];
    json!({"results": results, "next": (info["hasNextPage"] == true).then_some(&info["endCursor"])})
}

fn or_empty(value: &Value) -> String {
    if value.is_null() { String::new() } else { value.to_string() }
}
