//! Each backend's JSON filters, beside the same question asked in Rust.

use serde_json::{Value, json};
use vo_diesel::prelude::*;
use vo_tests::random::{Rng, float, for_seeds, text};

use super::{by_backend, fixture};
use crate::DIALECT;
use crate::schema::document;

const KEYS: [&str; 12] = ["a", "A", "0", "$v", "a b", "żółć", "🦀", "it's", "*", "?", "{column}", "a--"];

fn leaf(rng: &mut Rng) -> Value {
    let edges = [
        json!(5e-7),
        json!(2e16),
        json!(2.0),
        json!(i64::MIN),
        json!(i64::MAX),
        json!(1_u64 << 63),
        json!("1"),
    ];
    match rng.u8(..8) {
        0 => Value::Null,
        1 => rng.bool().into(),
        2 => text(rng, 4).into(),
        3 => rng.i64(-2..3).into(),
        4 => (u64::MAX - rng.u64(..3) * 500).into(),
        5 => (float(rng) + 0.0).into(),
        _ => edges[rng.usize(..edges.len())].clone(),
    }
}

fn value(rng: &mut Rng, depth: u8) -> Value {
    match rng.u8(..3).min(depth * 2) {
        0 => leaf(rng),
        1 => (0..rng.u8(..3)).map(|_| value(rng, depth - 1)).collect(),
        _ => (0..rng.u8(..4)).map(|_| (KEYS[rng.usize(..KEYS.len())], value(rng, depth - 1))).collect(),
    }
}

/// A path that mostly follows the document, and what it leads to.
fn path<'v>(rng: &mut Rng, document: &'v Value) -> (String, Option<&'v Value>) {
    let (mut path, mut found) = (String::new(), Some(document));
    while found.is_some_and(|value| value.is_array() || value.is_object()) || rng.u8(..3) == 0 {
        let keys: Vec<_> =
            found.and_then(Value::as_object).into_iter().flatten().map(|(key, _)| key.as_str()).collect();
        if found.is_some_and(Value::is_array) == (rng.u8(..6) > 0) || (keys.is_empty() && rng.bool()) {
            let index = rng.usize(..3) / 2;
            (path, found) = (format!("{path}[{index}]"), found.and_then(|value| value.get(index)));
        } else {
            let key = rng.choice(keys).unwrap_or(KEYS[rng.usize(..KEYS.len())]);
            let dot = if path.is_empty() { "" } else { "." };
            (path, found) = (format!("{path}{dot}{key}"), found.and_then(|value| value.get(key)));
        }
    }
    (path, found)
}

/// Whether JSON holds them equal, to which 2 and 2.0 are one number.
fn same(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Array(left), Value::Array(right)) => {
            left.len() == right.len() && left.iter().zip(right).all(|(a, b)| same(a, b))
        }
        (Value::Object(left), Value::Object(right)) => {
            left.len() == right.len()
                && left.iter().all(|(key, a)| right.get(key).is_some_and(|b| same(a, b)))
        }
        (Value::Number(a), Value::Number(b)) if a.is_f64() || b.is_f64() => a.as_f64() == b.as_f64(),
        _ => left == right,
    }
}

macro_rules! in_column {
    ($column:ident) => {
        mod $column {
            use super::*;

            #[derive(Record)]
            #[record(table = document)]
            struct Stored {
                id: i32,
                #[record(json, column = $column)]
                value: Value,
            }

            #[test]
            fn a_path_finds_what_it_does_in_rust() {
                let conn = &mut fixture().conn;
                let mut id = 0;
                for_seeds(300, |rng| {
                    id += 1;
                    let stored = Stored { id, value: json!({"a": value(rng, 3)}) };
                    stored.insert(conn).unwrap();
                    let ((path, found), column) = (path(rng, &stored.value), document::$column);
                    let each = (column.text_at(&path), column.integer_at(&path), column.float_at(&path), column.bool_at(&path));
                    let (text, integer, float, flag): (Option<String>, Option<i64>, Option<f64>, Option<bool>) =
                        document::table.find(id).select(each).first(conn).unwrap();
                    let (found, case) = (found.unwrap_or(&Value::Null), format!("{path} of {}", stored.value));
                    assert_eq!((text.as_deref(), float, flag), (found.as_str(), found.as_f64(), found.as_bool()), "{case}");
                    // To PostgreSQL, `2e16` is a whole number.
                    let is_whole = DIALECT == Dialect::Postgres && integer.is_some_and(|integer| same(&integer.into(), found));
                    assert!(integer == found.as_i64() || is_whole, "{integer:?} at {case}");
                });
            }

            #[test]
            fn eq_finds_what_is_equal_in_rust() {
                let (conn, rng) = (&mut fixture().conn, &mut Rng::with_seed(1));
                let rows: Vec<_> = (0..120).map(|id| Stored { id, value: json!([value(rng, u8::from(id % 3 == 0))]) }).collect();
                Stored::insert_all(conn, &rows).unwrap();
                for wanted in &rows {
                    let equal: Vec<_> = rows.iter().filter(|row| same(&row.value, &wanted.value)).map(|row| row.id).collect();
                    let found = document::table.filter(Stored::value().eq(&wanted.value)).select(document::id);
                    assert_eq!(found.order(document::id).load(conn), Ok(equal), "{}", wanted.value);
                }
            }

            #[test]
            fn a_path_can_be_selected_distinct_and_ordered() {
                let conn = &mut fixture().conn;
                let rows: Vec<_> = (0..5).map(|id| Stored { id, value: json!({"a": id % 2, "ó'": 7}) }).collect();
                Stored::insert_all(conn, &rows).unwrap();
                for (key, values) in [("a", vec![Some(0), Some(1)]), ("ó'", vec![Some(7_i64)])] {
                    let path = document::$column.integer_at(key);
                    assert_eq!(document::table.select(path.clone()).distinct().order(path).load(conn), Ok(values));
                }
            }
        }
    };
}

in_column!(as_json);
in_column!(as_jsonb);
in_column!(as_text);

#[test]
fn an_index_on_a_paths_expression_is_used() {
    #[derive(QueryableByName)]
    struct Step {
        #[diesel(sql_type = diesel::sql_types::Text)]
        detail: String,
    }
    // MariaDB indexes no expressions.
    let Some(explain) = by_backend(Some("EXPLAIN QUERY PLAN "), Some("SELECT pg_temp.plan($q$"), None) else {
        return;
    };
    let conn = &mut fixture().conn;
    let sql =
        diesel::debug_query::<<crate::Conn as Connection>::Backend, _>(&document::as_jsonb.text_at("a[0].b"))
            .to_string();
    let sql = sql.strip_suffix(" -- binds: []").unwrap();
    let bare = sql.replace("`document`.", "").replace("\"document\".", "");
    super::run(conn, &format!("CREATE INDEX by_path ON document (({bare}))"));
    if DIALECT == Dialect::Postgres {
        super::run(
            conn,
            "SET enable_seqscan = off; CREATE FUNCTION pg_temp.plan(query text) RETURNS SETOF text
            LANGUAGE plpgsql AS $$ BEGIN RETURN QUERY EXECUTE 'EXPLAIN ' || query; END $$",
        );
    }
    let query =
        format!("{explain}SELECT id FROM document WHERE {sql} = 'x'{}", by_backend("", "$q$) AS detail", ""));
    let plan = diesel::sql_query(query).load::<Step>(conn).unwrap();
    assert!(plan.iter().any(|step| step.detail.contains("by_path")));
}
