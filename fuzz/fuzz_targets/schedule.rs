//! OpenStreetMap's whole syntax.
#![no_main]

use libfuzzer_sys::fuzz_target;
use vo_core::types::{Calendar, Schedule};
use vo_fuzz::check_parsed;

fuzz_target!(|text: &str| {
    let typed = text.parse::<Schedule>();
    assert_eq!(typed, Schedule::try_new(text), "the gate and the opening-hours crate disagree");
    if let Ok(schedule) = &typed {
        let [start, end] = ["2027-12-30T00:00:00", "2028-01-03T00:00:00"].map(|time| time.parse().unwrap());
        assert_eq!(schedule.periods(start..end, &Calendar::unknown()).last().unwrap().0.end, end);
    }
    check_parsed(typed);
});
