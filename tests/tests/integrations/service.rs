//! A GraphQL service whose one field, `echo(input)`, gives back its argument.

use std::marker::PhantomData;

use async_graphql::{
    EmptyMutation, EmptySubscription, InputType, Object, OutputType, Request, Schema, ValidationMode,
    Variables,
};
use serde_json::{Value, json};

struct Query<T>(PhantomData<T>);

#[Object]
impl<T: InputType + OutputType> Query<T> {
    async fn echo(&self, input: T) -> T {
        input
    }
}

pub struct Echo<T>(Schema<Query<T>, EmptyMutation, EmptySubscription>);

impl<T: InputType + OutputType + 'static> Echo<T> {
    pub fn new() -> Self {
        Self::validating(ValidationMode::Strict)
    }

    pub fn validating(mode: ValidationMode) -> Self {
        Self(
            Schema::build(Query(PhantomData), EmptyMutation, EmptySubscription)
                .validation_mode(mode)
                .finish(),
        )
    }

    /// The schema on one line, with single spaces.
    pub fn sdl(&self) -> String {
        let sdl = self.0.sdl();
        async_graphql::parser::parse_schema(&sdl).expect("the schema is valid");
        sdl.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn literal(&self, input: &str, selection: &str) -> Value {
        self.run(Request::new(format!("{{ echo(input: {input}) {selection} }}")))
    }

    pub fn variable(&self, input: Value, selection: &str) -> Value {
        let ty = <T as InputType>::qualified_type_name();
        let request = Request::new(format!("query($input: {ty}) {{ echo(input: $input) {selection} }}"));
        self.run(request.variables(Variables::from_json(json!({"input": input}))))
    }

    fn run(&self, request: Request) -> Value {
        json!(pollster::block_on(self.0.execute(request)))
    }
}

#[track_caller]
pub fn echoed(response: Value) -> Value {
    assert_eq!(response.get("errors"), None);
    response["data"]["echo"].clone()
}

/// The path and code of each violation, as `path:code`.
#[track_caller]
pub fn violations(response: &Value) -> Vec<String> {
    let listed = response["errors"][0]["extensions"]["violations"].as_array();
    let brief =
        |found: &Value| format!("{}:{}", found["path"].as_str().unwrap(), found["code"].as_str().unwrap());
    listed.unwrap_or_else(|| panic!("no violations in {response}")).iter().map(brief).collect()
}

#[track_caller]
pub fn assert_declares(sdl: &str, declarations: &[&str]) {
    for declaration in declarations {
        assert!(sdl.contains(declaration), "`{declaration}` is not in {sdl}");
    }
}
