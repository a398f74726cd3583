//! Violations as an error of async-graphql, and back.
//!
//! That error holds only text and JSON. An outer value object needs the typed violations, to redact
//! them and extend their paths, so they reach it through a thread-local.

use std::cell::Cell;

use async_graphql::{InputType, InputValueError, InputValueResult, Name, Number, Value, value};

use crate::{Error, Param, Violation};

thread_local! {
    static RAISED: Cell<Option<Error>> = const { Cell::new(None) };
}

#[cold]
pub(super) fn raise<V: InputType>(error: Error) -> InputValueError<V> {
    let violations: Vec<_> = error.violations().iter().map(violation).collect();
    // async-graphql puts the type's name in front itself.
    let error = error.at("");
    let raised = InputValueError::custom(&error).with_extension("violations", violations);
    RAISED.set(Some(error));
    raised
}

/// The error is `None` if no value object raised it.
pub(super) fn catch<T>(parse: impl FnOnce() -> InputValueResult<T>) -> Result<T, Option<Error>> {
    RAISED.take();
    parse().map_err(|_| RAISED.take())
}

fn violation(violation: &Violation) -> Value {
    let params =
        Value::Object(violation.params().map(|(name, value)| (Name::new(name), param(value))).collect());
    value!({"path": violation.path(), "code": violation.code(), "message": violation.to_string(), "params": params})
}

fn param(param: &Param) -> Value {
    let number = match param {
        Param::Integer(integer) => Number::from_i128(*integer),
        Param::Float(float) => Number::from_f64(*float),
        Param::Text(_) => None,
        Param::List(items) => return Value::List(items.iter().map(self::param).collect()),
    };
    number.map_or_else(|| Value::String(param.to_string()), Value::Number)
}
