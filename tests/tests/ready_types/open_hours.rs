use chrono::{DateTime, FixedOffset, NaiveDateTime, TimeDelta, Utc};
use serde_json::json;
use vo_core::json;
use vo_core::types::OpenHours;
use vo_tests::random::{Rng, for_seeds};
use vo_tests::refusal;

use crate::assert_parses_back;

fn hours(text: &str) -> OpenHours {
    text.parse().unwrap()
}

/// 1 June 2026 is a Monday.
fn june(day_and_time: &str) -> NaiveDateTime {
    format!("2026-06-{day_and_time}").parse().unwrap()
}

pub fn any_hours(rng: &mut Rng) -> OpenHours {
    let step = [1, 60, 720][rng.usize(..3)];
    let span = |rng: &mut Rng| {
        let start = rng.u16(..10_080 / step) * step;
        (start, (start + rng.u16(1..=2880 / step) * step).min(10_080))
    };
    OpenHours::try_new((0..rng.u8(..12)).map(|_| span(rng)).collect()).unwrap()
}

#[test]
fn equal_schedules_are_equal() {
    let built = OpenHours::try_new(vec![(540, 600), (480, 540), (500, 510), (840, 900)]).unwrap();
    assert_eq!(built.spans(), [(480, 600), (840, 900)]);
    assert_eq!(hours("Mo 14:00-15:00,08:00-10:00"), built);
    assert_eq!(OpenHours::from_days_and_hours([1, 1], [14, 9, 8]), Ok(built));
    assert_eq!(OpenHours::from_days_and_hours(1..=7, 0..24), Ok(hours("24/7")));
}

#[test]
fn a_span_lies_within_the_week() {
    for span in [(5, 5), (9, 5), (10_000, 10_081)] {
        assert_eq!(refusal(OpenHours::try_new(vec![(0, 20), span])), ["spans[1]:span"]);
    }
}

#[test]
fn it_is_open_from_the_start_up_to_the_end() {
    let hours = hours("Mo 08:00-12:00,13:00-17:00, Su 22:00-02:00");
    let open = ["01T01:59:59", "01T08:00:00", "01T13:00:00", "07T23:59:59"];
    let closed = ["01T02:00:00", "01T07:59:59", "01T12:00:00", "02T08:00:00"];
    assert_eq!(open.map(|time| hours.is_open(june(time))), [true; 4]);
    assert_eq!(closed.map(|time| hours.is_open(june(time))), [false; 4]);
}

#[test]
fn a_date_time_is_read_in_its_own_zone() {
    let (instant, tokyo) = (june("07T23:30:00").and_utc(), FixedOffset::east_opt(9 * 3600).unwrap());
    assert!(hours("Mo 08:00-09:00").is_open_at(&instant.with_timezone(&tokyo)));
    assert!(!hours("Mo 08:00-09:00").is_open_at(&instant));
    assert!(hours("24/7").is_open_at(&DateTime::<Utc>::MAX_UTC.with_timezone(&tokyo)));
}

#[test]
fn the_next_change_looks_past_the_end_of_the_week() {
    let night = hours("Su 22:00-02:00");
    assert_eq!(night.next_change(june("07T22:00:30")), Some(june("08T02:00:00")));
    assert_eq!(night.next_change(june("08T02:00:00")), Some(june("14T22:00:00")));
    assert_eq!(night.next_change(NaiveDateTime::MAX), None);
    assert_eq!(
        [hours("24/7"), OpenHours::closed()].map(|hours| hours.next_change(june("01T00:00:00"))),
        [None; 2]
    );
}

#[test]
fn the_next_change_is_the_first_minute_that_differs() {
    for_seeds(200, |rng| {
        let (hours, now) = (any_hours(rng), june("01T00:00:00") + TimeDelta::minutes(rng.i64(0..10_080)));
        let mut later = (1..=10_080).map(|minutes| now + TimeDelta::minutes(minutes));
        assert_eq!(hours.next_change(now), later.find(|&time| hours.is_open(time) != hours.is_open(now)));
    });
}

#[test]
fn every_schedule_parses_back() {
    for_seeds(1000, |rng| assert_parses_back(&any_hours(rng)));
    // Every other minute, and no two days alike.
    let minutes = (0..10_080).step_by(2).filter(|minute| minute % 1442 != 0);
    assert_parses_back(&OpenHours::try_new(minutes.map(|minute| (minute, minute + 1)).collect()).unwrap());
}

#[test]
fn the_stored_form_is_marked_spans() {
    let (night, stored) = (hours("Su 22:00-02:00"), r#"{"$v":2,"spans":[[0,120],[9960,10080]]}"#);
    assert_eq!(serde_json::to_string(&night).unwrap(), stored);
    for document in [stored, r#"{"spans":[[9960,10080],[0,120]],"$v":2}"#, r#""Su 22:00-02:00""#] {
        assert_eq!(json::from_str(document).as_ref(), Ok(&night));
    }
}

#[test]
fn days_and_hours_are_read() {
    assert_eq!(json::from_str(r#"{"days":[1,2,3],"hours":[8,9]}"#), Ok(hours("Mo-We 08:00-10:00")));
    assert_eq!(json::from_str(r#"{"days":[7],"hours":[0,23]}"#), Ok(hours("Su 00:00-01:00,23:00-24:00")));
    for closed in ["{}", r#"{"days":[7]}"#, r#"{"hours":[9]}"#, r#"{"days":[],"hours":[9]}"#] {
        assert_eq!(json::from_str(closed), Ok(OpenHours::closed()));
    }
}

#[test]
fn a_bad_document_is_refused_with_a_path_and_a_cause() {
    for (document, expected) in [
        (json!({"days": [1], "hours": [9, 25]}), "hours[1]:range"),
        (json!({"hours": [24]}), "hours[0]:range"),
        (json!({"days": [0]}), "days[0]:range"),
        (json!({"days": [8]}), "days[0]:range"),
        (json!({"days": ["1"]}), "days[0]:type"),
        (json!({"hours": [8.5]}), "hours[0]:type"),
        (json!({"days": null}), "days:type"),
        (json!({"day": [1]}), "day:unknown_field"),
        (json!({"spans": [[0, 60]]}), "spans:unknown_field"),
        (json!({"$v": 2, "spans": [], "days": [1]}), "days:unknown_field"),
        (json!({"$v": 2}), "spans:required"),
        (json!({"$v": 2, "spans": [[60, 0]]}), "spans[0]:span"),
        (json!({"$v": 3, "spans": []}), ":version"),
        (json!("PH off"), ":unsupported"),
        (json!([]), ":type"),
        (json!(null), ":type"),
    ] {
        assert_eq!(refusal(json::from_value::<OpenHours>(&document)), [expected], "{document}");
    }
    assert_eq!(
        refusal(OpenHours::from_days_and_hours([1, 8], 0..=255)),
        ["days[1]:range", "hours[24]:range"]
    );
}
