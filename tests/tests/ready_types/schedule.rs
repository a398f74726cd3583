use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, TimeDelta, Utc};
use diesel::connection::SimpleConnection;
use vo_core::types::OpenState::{self, Closed, Open, Unknown};
use vo_core::types::{Calendar, OpenHours, Schedule};
use vo_core::{json, value_object};
use vo_diesel::prelude::*;
use vo_tests::random::for_seeds;
use vo_tests::refusal;

use crate::open_hours::any_hours;

fn schedule(text: &str) -> Schedule {
    text.parse().unwrap()
}

/// In 2026, whose 1 June is a Monday, unless it has a year.
fn at(time: &str) -> NaiveDateTime {
    let year = if time.len() > "06-01 12:00".len() { "" } else { "2026-" };
    NaiveDateTime::parse_from_str(&format!("{year}{time}"), "%Y-%m-%d %H:%M").unwrap()
}

fn dates<const N: usize>(days: [&str; N]) -> [NaiveDate; N] {
    days.map(|day| at(&format!("{day} 00:00")).date())
}

/// Thursday 4 June is a public holiday; there is no school on Friday and Saturday.
fn calendar() -> Calendar {
    Calendar::unknown()
        .with_public_holidays(2026..=2026, dates(["06-04"]))
        .with_school_holidays(2026..=2026, dates(["06-05", "06-06"]))
}

#[track_caller]
fn assert_states(text: &str, calendar: &Calendar, expected: &[(&str, OpenState)]) {
    for &(time, state) in expected {
        assert_eq!(schedule(text).state(at(time), calendar), state, "{text} at {time}");
    }
}

#[track_caller]
fn assert_days(selector: &str, selected: &[&str], others: &[&str]) {
    for (days, state) in [(selected, Open), (others, Closed)] {
        for day in days {
            assert_states(selector, &calendar(), &[(&format!("{day} 12:00"), state)]);
        }
    }
}

#[test]
fn a_holiday_is_never_ignored_in_silence() {
    let text = "Mo-Fr 09:00-18:00; PH off";
    assert_states(
        text,
        &calendar(),
        &[("06-03 12:00", Open), ("06-04 12:00", Closed), ("2027-06-03 12:00", Unknown)],
    );
    assert_states(text, &Calendar::without_holidays(), &[("06-04 12:00", Open)]);
    assert_states(text, &Calendar::unknown(), &[("06-03 12:00", Unknown), ("06-03 20:00", Closed)]);
    assert_states(
        "Mo,PH 10:00-12:00",
        &Calendar::unknown(),
        &[("06-01 11:00", Open), ("06-02 11:00", Unknown)],
    );
    assert_states(
        "08:00-18:00; PH 10:00-12:00",
        &Calendar::unknown(),
        &[("06-01 11:00", Open), ("06-01 09:00", Unknown)],
    );
}

#[test]
fn each_selector_picks_its_days() {
    assert_days("PH -1 day", &["06-03"], &["06-04", "06-05"]);
    assert_days("SH Mo-Fr", &["06-05"], &["06-03", "06-06"]);
    assert_days("SH,Mo", &["06-01", "06-06"], &["06-02", "06-04"]);
    assert_days("Mar,Jun Sa[1]", &["03-07", "06-06"], &["03-08", "03-14", "04-04"]);
    assert_days("May Su[-1] +1 day", &["06-01"], &["05-31"]);
    assert_days("Mar Su[-1]-Oct Su[-1]", &["03-29", "10-25"], &["03-28", "10-26"]);
    assert_days("easter -2 days,Dec 24-Su -21 days", &["04-03", "11-29"], &["04-05", "12-20"]);
    assert_days("Dec 24-Jan 03", &["12-24", "01-03"], &["12-23", "01-04"]);
    assert_days("Nov-Feb", &["11-01", "12-31", "02-28"], &["10-31", "03-01"]);
    assert_days("2026 Jan,Mar", &["01-31", "03-31"], &["02-01", "2027-03-15"]);
    assert_days("2025 Dec,2026 Feb-Mar", &["2025-12-31", "03-31"], &["12-31", "01-15"]);
    assert_days("2026-2030/2 week 52-1", &["01-04", "12-21"], &["01-05", "2027-12-28"]);
    assert_days("week 01-02/2", &["01-04"], &["01-05"]);
}

#[test]
fn rules_replace_add_and_fall_back() {
    let calendar = calendar();
    let night = "Mo-Su 20:00-02:00; PH 10:00-12:00";
    assert_states(
        night,
        &calendar,
        &[("06-04 01:00", Closed), ("06-04 21:00", Closed), ("06-05 01:00", Open)],
    );
    assert_states(
        "Th 08:00-09:00; We 20:00-02:00; SH off",
        &calendar,
        &[("06-04 01:00", Open), ("06-04 08:30", Open)],
    );
    assert_states(
        "Th 08:00-09:00, PH 10:00-12:00",
        &calendar,
        &[("06-04 08:30", Open), ("06-04 11:00", Open)],
    );
    assert_states("24/7; PH 12:00-13:00 off", &calendar, &[("06-04 11:59", Open), ("06-04 12:00", Closed)]);
    assert_states(
        "Mo 08:00-12:00 || \"call\"",
        &calendar,
        &[("06-01 09:00", Open), ("06-01 13:00", Unknown)],
    );
}

#[test]
fn what_the_text_leaves_open_is_unknown() {
    let calendar = calendar();
    assert_states(
        "Mo 18:00+",
        &calendar,
        &[("06-01 17:59", Closed), ("06-02 03:59", Unknown), ("06-02 04:00", Closed)],
    );
    assert_states("Mo 18:00-24:00+", &calendar, &[("06-01 23:59", Open), ("06-02 00:00", Unknown)]);
    for text in
        ["Mo unknown", "Mo \"by appointment\"", "\"in summer\": Mo", "Mo 10:00-16:00/30", "Mo 08:00-sunset"]
    {
        assert_states(text, &calendar, &[("06-01 12:00", Unknown), ("06-02 12:00", Closed)]);
    }
    assert_states("Mo open \"ring\"", &calendar, &[("06-01 12:00", Open)]);
    assert_states("Jun", &calendar, &[("1899-06-01 12:00", Unknown)]);
}

#[test]
fn sun_times_need_a_place() {
    let sun = |place: &str, hours: i32| {
        calendar().with_sun(place.parse().unwrap(), FixedOffset::east_opt(hours * 3600).unwrap())
    };
    // At midsummer the sun is up in Greenwich from 04:43 to 21:21.
    let (greenwich, svalbard) = (sun("51.48, 0", 1), sun("78.2, 15.6", 2));
    let edges =
        [("06-21 04:38", Closed), ("06-21 04:48", Open), ("06-21 20:16", Open), ("06-21 20:26", Closed)];
    assert_states("sunrise-(sunset-01:00)", &greenwich, &edges);
    assert_states(
        "sunset-sunrise",
        &greenwich,
        &[("06-21 04:38", Open), ("06-21 04:48", Closed), ("06-21 22:00", Open)],
    );
    assert_states(
        "18:00-sunset",
        &greenwich,
        &[("06-21 19:00", Open), ("12-21 19:00", Closed), ("12-21 12:00", Closed)],
    );
    assert_states("sunrise-sunset", &svalbard, &[("06-21 12:00", Unknown)]);
}

#[test]
fn the_next_change_skips_holidays_and_has_a_horizon() {
    let next = |text, time| schedule(text).next_change(time, &calendar());
    assert_eq!(next("Mo-Fr 09:00-18:00; PH off", at("06-03 18:00")), Some(at("06-05 09:00")));
    assert_eq!(next("24/7; PH off", at("06-05 00:00")), Some(at("2027-01-01 00:00")));
    assert_eq!(next("Feb 29", at("06-01 00:00")), Some(at("2028-02-29 00:00")));
    assert_eq!(next("2020 Jan", at("06-01 00:00")), None);
    assert_eq!(next("Mo; PH -1 day", NaiveDateTime::MAX), None);
    assert!(next("Mo 22:00+; PH +1 day off", NaiveDateTime::MIN).is_some());
}

#[test]
fn a_date_time_is_read_in_its_own_zone() {
    let (hours, tokyo) = (schedule("PH 08:00-09:00"), FixedOffset::east_opt(9 * 3600).unwrap());
    let instant = at("06-03 23:30").and_utc();
    assert_eq!(hours.state_at(&instant.with_timezone(&tokyo), &calendar()), Open);
    assert_eq!(hours.state_at(&instant, &calendar()), Closed);
    assert_eq!(hours.state_at(&DateTime::<Utc>::MAX_UTC.with_timezone(&tokyo), &calendar()), Unknown);
}

#[track_caller]
fn assert_same_week(hours: &OpenHours) {
    let monday = at("06-01 00:00");
    let minute = |time: NaiveDateTime| u16::try_from((time - monday).num_minutes()).unwrap();
    let open: Vec<_> = (Schedule::from(hours)
        .periods(monday..monday + TimeDelta::weeks(1), &Calendar::unknown()))
    .filter(|(_, state)| *state != Closed)
    .map(|(period, state)| ((minute(period.start), minute(period.end)), state))
    .collect();
    assert_eq!(open, hours.spans().iter().map(|&span| (span, Open)).collect::<Vec<_>>(), "{hours}");
}

#[test]
fn any_open_hours_means_the_same_minute_for_minute() {
    for_seeds(300, |rng| assert_same_week(&any_hours(rng)));
    // The longest: every other minute, and no two days alike.
    let minutes = (0..10_080).step_by(2).filter(|minute| minute % 1442 != 0);
    assert_same_week(&OpenHours::try_new(minutes.map(|minute| (minute, minute + 1)).collect()).unwrap());
}

#[test]
fn it_reads_open_hours_in_any_format_that_describes_itself() {
    #[value_object]
    struct Visiting(Schedule);

    let hours: OpenHours = "Su 22:00-02:00".parse().unwrap();
    let expected = Schedule::from(&hours);
    assert_eq!(rmp_serde::from_slice::<Schedule>(&rmp_serde::to_vec(&hours).unwrap()).unwrap(), expected);
    assert_eq!(bincode::deserialize::<Schedule>(&bincode::serialize(&expected).unwrap()).unwrap(), expected);
    assert_eq!(json::from_str(&serde_json::to_string(&hours).unwrap()), Ok(Visiting::new(expected)));
    assert_eq!(refusal(json::from_str::<Schedule>(r#"{"$v":2,"spans":[[60,0]]}"#)), ["spans[0]:span"]);
    assert_eq!(refusal(json::from_str::<Schedule>("5")), [":type"]);
}

#[test]
fn a_column_of_open_hours_becomes_one_of_schedules() {
    diesel::table! { shop (id) { id -> Integer, hours -> Text, plain -> Nullable<Text> } }

    #[derive(Record)]
    #[record(table = shop)]
    struct Before {
        #[record(json)]
        hours: OpenHours,
    }

    #[derive(Record, Debug, PartialEq)]
    #[record(table = shop)]
    struct After {
        #[record(json)]
        hours: Schedule,
        plain: Option<Schedule>,
    }

    let conn = &mut SqliteConnection::establish(":memory:").unwrap();
    conn.batch_execute(
        r#"CREATE TABLE shop (id INTEGER PRIMARY KEY, hours TEXT NOT NULL, plain TEXT);
           INSERT INTO shop (hours) VALUES ('{"days":[1,2,3],"hours":[8,9]}'), ('{}'), ('"Mo 9:00-5:00"'),
                                           ('{"spans":[[0,60]],"$v":2}')"#,
    )
    .unwrap();
    Before { hours: "Su 22:00-02:00".parse().unwrap() }.insert(conn).unwrap();
    let new = After { hours: schedule("24/7; PH off"), plain: Some(schedule("dec 24 off")) };
    new.insert(conn).unwrap();

    let loaded = After::query().order(shop::id).load(conn).unwrap();
    assert_eq!(
        loaded.iter().map(|shop| shop.hours.as_str()).collect::<Vec<_>>(),
        ["Mo-We 08:00-10:00", "closed", "Mo 09:00-05:00", "Mo 00:00-01:00", "Su 22:00-02:00", "24/7; PH off"]
    );
    assert_eq!(loaded[5], new);
    let stored: (String, Option<String>) =
        shop::table.find(6).select((shop::hours, shop::plain)).first(conn).unwrap();
    assert_eq!(stored, (r#""24/7; PH off""#.to_owned(), Some("Dec 24 off".to_owned())));
}

#[cfg(feature = "integrations")]
#[test]
fn it_is_text_in_json_schema_and_in_graphql() {
    use async_graphql::{InputType, Value};

    assert_eq!(schemars::schema_for!(Schedule).get("type"), Some(&"string".into()));
    let read = |text: &str| <Schedule as InputType>::parse(Some(text.into())).ok();
    assert_eq!(read("ph closed").map(|hours| InputType::to_value(&hours)), Some(Value::from("PH off")));
    assert_eq!(read("Feb 30 off"), None);
    assert_eq!(<Schedule as async_graphql::OutputType>::type_name(), "Schedule");
}
