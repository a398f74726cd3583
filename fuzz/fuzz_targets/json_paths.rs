//! A JSON path on SQLite is refused before it is sent, or finds what it finds in Rust.
//!
//! The input is a path, and on a second line a document.
#![no_main]

use std::cell::RefCell;

use diesel::result::Error::QueryBuilderError;
use diesel::sql_types::Text;
use libfuzzer_sys::fuzz_target;
use serde_json::{Value, json};
use vo_diesel::prelude::*;

thread_local! {
    static CONNECTION: RefCell<SqliteConnection> =
        RefCell::new(SqliteConnection::establish(":memory:").expect("SQLite should open"));
}

enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

fn steps(path: &str) -> Option<Vec<Step<'_>>> {
    let mut steps = Vec::new();
    for part in path.split('.') {
        let mut pieces = part.split('[');
        steps.extend(pieces.next().filter(|key| !key.is_empty()).map(Step::Key));
        for index in pieces {
            let index: i64 = index.strip_suffix(']')?.parse().ok()?;
            steps.push(Step::Index(index.try_into().ok()?));
        }
    }
    Some(steps)
}

/// A document with `leaf` where the steps lead, as chance would rarely give one.
fn bury(leaf: &Value, steps: &[Step<'_>]) -> Value {
    steps.iter().take(100).rev().fold(leaf.clone(), |inner, step| match *step {
        Step::Key(key) => json!({key: inner}),
        Step::Index(index) => vec![Value::Null; index.min(3)].into_iter().chain([inner]).collect(),
    })
}

fn compare(path: &str, document: &Value) {
    let json = document.to_string();
    let column = || json.as_str().into_sql::<Text>();
    let query = diesel::select((
        column().text_at(path),
        column().integer_at(path),
        column().float_at(path),
        column().bool_at(path),
    ));
    let found: (Option<String>, Option<i64>, Option<f64>, Option<bool>) =
        match CONNECTION.with_borrow_mut(|conn| query.get_result(conn)) {
            Err(QueryBuilderError(_)) => return,
            answer => answer.expect("SQLite should run what it is sent"),
        };
    let steps = steps(path).expect("a malformed path should be refused");
    let value = steps.iter().fold(document, |value, step| match *step {
        Step::Key(key) => &value[key],
        Step::Index(index) => &value[index],
    });
    let expected = (value.as_str().map(str::to_owned), value.as_i64(), value.as_f64(), value.as_bool());
    assert_eq!(found, expected, "{path:?} in {json}");
}

fuzz_target!(|input: &str| {
    let (path, document) = input.split_once('\n').unwrap_or((input, ""));
    let document = serde_json::from_str(document).unwrap_or_else(|_| Value::from(document));
    compare(path, &document);
    if let Some(steps) = steps(path) {
        compare(path, &bury(&document, &steps));
    }
});
