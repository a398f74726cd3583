//! The OpenAPI document. Its schemas come from the types that the handlers read and write.

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, SchemaGenerator};
use serde_json::{Value, json};
use shop::market::{NewItem, NewOrder, NewShop, Paging};
use shop_domain::{Credentials, NewUser};

use super::{Health, Page, ShopSearch};
use crate::views::{Item, Order, Session, Shop, User};

pub fn document() -> Value {
    let settings =
        SchemaSettings::draft2020_12().with(|it| it.definitions_path = "/components/schemas".into());
    let mut api = Api { schemas: settings.into_generator(), paths: json!({}) };

    api.get::<Health>("/up", "up");
    api.post::<NewUser, User>("/users", "signUp", 201).refusals(&[409]);
    api.post::<Credentials, Session>("/sessions", "signIn", 200).refusals(&[401]);
    api.get::<User>("/me", "me").signed_in();
    api.get::<Page<Shop>>("/shops", "shops").query::<ShopSearch>();
    api.post::<NewShop, Shop>("/shops", "openShop", 201).signed_in();
    api.get::<Shop>("/shops/{id}", "shop");
    api.get::<Page<Item>>("/shops/{id}/items", "items").query::<Paging>();
    api.post::<NewItem, Item>("/shops/{id}/items", "addItem", 201).signed_in().refusals(&[403]);
    api.post::<NewOrder, Order>("/orders", "placeOrder", 201).signed_in().refusals(&[404, 409]);
    api.add::<Order>("delete", "/orders/{id}", "cancelOrder", 200).signed_in().refusals(&[403, 409, 422]);

    let mut schemas = Value::from(api.schemas.take_definitions(true));
    // This rule is a function, which no schema can be made from.
    schemas["Price"]["properties"]["value"]["minimum"] = 0.into();

    json!({
        "openapi": "3.1.0",
        "info": {"title": "Shop", "version": env!("CARGO_PKG_VERSION")},
        "paths": api.paths,
        "components": {
            "schemas": schemas,
            "securitySchemes": {"bearer": {"type": "http", "scheme": "bearer", "bearerFormat": "JWT"}},
        },
    })
}

struct Api {
    schemas: SchemaGenerator,
    paths: Value,
}

impl Api {
    fn get<Answer: JsonSchema>(&mut self, path: &str, name: &str) -> Operation<'_> {
        self.add::<Answer>("get", path, name, 200)
    }

    fn post<Body: JsonSchema, Answer: JsonSchema>(
        &mut self,
        path: &str,
        name: &str,
        status: u16,
    ) -> Operation<'_> {
        let operation = self.add::<Answer>("post", path, name, status);
        let body = content(operation.schemas.subschema_for::<Body>().into());
        operation.entry["requestBody"] = json!({"required": true, "content": body});
        operation.refusals(&[413, 422])
    }

    fn add<Answer: JsonSchema>(
        &mut self,
        method: &str,
        path: &str,
        name: &str,
        status: u16,
    ) -> Operation<'_> {
        let has_id = path.contains("{id}");
        if has_id {
            let id = json!({"name": "id", "in": "path", "required": true, "schema": {"type": "integer"}});
            self.paths[path]["parameters"] = json!([id]);
        }
        let entry = &mut self.paths[path][method];
        entry["operationId"] = name.into();
        entry["responses"][status.to_string()] =
            response(status, self.schemas.subschema_for::<Answer>().into());
        Operation { entry, schemas: &mut self.schemas }.refusals(if has_id { &[404, 503] } else { &[503] })
    }
}

struct Operation<'a> {
    entry: &'a mut Value,
    schemas: &'a mut SchemaGenerator,
}

impl Operation<'_> {
    fn signed_in(self) -> Self {
        self.entry["security"] = json!([{"bearer": []}]);
        self.refusals(&[401])
    }

    fn query<Parameters: JsonSchema>(self) -> Self {
        let schema = Parameters::json_schema(self.schemas).to_value();
        let fields = schema["properties"].as_object().into_iter().flatten();
        self.entry["parameters"] =
            fields.map(|(name, schema)| json!({"name": name, "in": "query", "schema": schema})).collect();
        self.refusals(&[422])
    }

    fn refusals(self, statuses: &[u16]) -> Self {
        let text = json!({"type": "string"});
        let violation =
            object(json!({"path": text, "code": text, "message": text, "params": {"type": "object"}}));
        for &status in statuses {
            let fields = match status {
                422 => json!({"violations": {"type": "array", "items": violation}}),
                _ => json!({"code": text, "message": text}),
            };
            self.entry["responses"][status.to_string()] = response(status, object(fields));
        }
        self
    }
}

fn object(fields: Value) -> Value {
    let names: Vec<_> = fields.as_object().into_iter().flatten().map(|(name, _)| name).collect();
    json!({"type": "object", "required": names, "properties": fields})
}

fn response(status: u16, schema: Value) -> Value {
    let reason = axum::http::StatusCode::from_u16(status).ok().and_then(|status| status.canonical_reason());
    json!({"description": reason, "content": content(schema)})
}

fn content(schema: Value) -> Value {
    json!({"application/json": {"schema": schema}})
}
