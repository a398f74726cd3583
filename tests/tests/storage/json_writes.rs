//! A document that is written loads as the value that it was.

use vo_core::value_object;
use vo_diesel::prelude::*;

use super::{faults, fixture, number};
use crate::schema::document;

#[value_object]
struct Remark(Option<String>);

#[derive(Record, Debug, PartialEq)]
#[record(table = document)]
struct Stored {
    #[record(json)]
    as_jsonb: Option<Vec<Option<f64>>>,
    #[record(json)]
    as_text: Vec<Option<Remark>>,
}

#[test]
fn what_json_would_turn_into_none_is_refused() {
    let conn = &mut fixture().conn;
    let hollow = Stored { as_jsonb: None, as_text: vec![Some(Remark::new(None))] };
    assert_eq!(faults(hollow.insert(conn)), ["as_text:ambiguous"]);
    let infinite = Stored { as_jsonb: Some(vec![Some(f64::INFINITY)]), as_text: vec![] };
    assert_eq!(faults(infinite.insert(conn)), ["as_jsonb:finite"]);
    assert_eq!(number(conn, "SELECT count(*) FROM document"), 0);

    let sound =
        Stored { as_jsonb: Some(vec![None]), as_text: vec![None, Some(Remark::new(Some("null".into())))] };
    sound.insert(conn).unwrap();
    assert_eq!(Stored::query().first(conn), Ok(sound));
}

#[test]
fn numbers_that_the_database_spells_out_still_load() {
    let conn = &mut fixture().conn;
    let stored = Stored { as_jsonb: Some([Some(1e-300), Some(1.5e300)].repeat(15_000)), as_text: vec![] };
    stored.insert(conn).unwrap();
    assert!(Stored::query().first(conn).unwrap() == stored);
}
