//! Value objects in JSON Schema and in GraphQL.

mod domain;
mod graphql_input;
mod graphql_output;
mod graphql_types;
mod own_impls;
mod schema_forms;
mod schema_rules;
mod service;
mod unbroken;
mod validator;
