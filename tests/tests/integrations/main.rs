//! Value objects in JSON Schema, in GraphQL and in property tests.

#[cfg(feature = "arbitrary")]
mod arbitrary_values;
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
