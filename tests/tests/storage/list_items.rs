//! A list whose item is an enum, with times among its fields.

use chrono::{NaiveDate, NaiveTime};
use vo_core::value_object;
use vo_diesel::prelude::*;

use super::{assert_matches, fixture_with};
use crate::DIALECT;

#[value_object]
pub struct Kilos(f64);

#[value_object]
pub enum Step {
    Waiting,
    Shipped { day: NaiveDate, at: NaiveTime },
    Weighed(Kilos),
}

diesel::table! { crates (id) { id -> Integer } }
diesel::table! {
    step (crate_id, place) {
        crate_id -> Integer,
        place -> Integer,
        kind -> Text,
        day -> Nullable<Date>,
        at -> Nullable<Time>,
        kilos -> Nullable<Double>,
    }
}

#[derive(ValueList)]
#[value_list(table = step, value = Step, owner = crate_id, position = place, column = kind, variants(Waiting, Shipped(day, at), Weighed(kilos)))]
struct Steps;

#[derive(Record, Debug, PartialEq)]
#[record(table = crates)]
struct Crate {
    id: Option<i32>,
    #[record(list = Steps)]
    steps: Vec<Step>,
}

#[test]
fn items_that_are_rewritten_together_stay_exact() {
    let conn = &mut fixture_with(&Crate::create_table_sql(DIALECT).unwrap()).conn;
    assert_matches(Crate::check_schema(conn));
    let weighed = |kilos: f64| Step::Weighed(Kilos::try_new(kilos).unwrap());
    let shipped = |day: &str, at: &str| Step::Shipped { day: day.parse().unwrap(), at: at.parse().unwrap() };
    let mut steps = vec![
        Step::Waiting,
        shipped("1000-01-01", "00:00:00"),
        weighed(0.1 + 0.2),
        shipped("9999-12-31", "23:59:59.999999"),
        weighed(f64::MIN_POSITIVE),
    ];
    let new = [1, 3].map(|count| Crate { id: None, steps: steps[..count].to_vec() });
    Crate::insert_all(conn, &new).unwrap();
    assert_eq!(Crate::find(conn, 2).unwrap().steps, new[1].steps);
    for _ in 0..steps.len() {
        let others =
            steps.iter().rev().map(|step| if *step == Step::Waiting { weighed(1e300) } else { step.clone() });
        let all =
            [Crate { id: Some(1), steps: steps.clone() }, Crate { id: Some(2), steps: others.collect() }];
        Crate::upsert_all(conn, &all).unwrap();
        assert_eq!(Crate::query().order(crates::id).fetch(conn).unwrap(), all);
        steps.rotate_left(2);
        steps.swap(0, 1);
    }
}
