//! Schedules, as typed and as a stored string.
#![no_main]

use libfuzzer_sys::fuzz_target;
use vo_core::types::OpenHours;
use vo_fuzz::check_parsed;

fuzz_target!(|text: &str| {
    let typed = text.parse::<OpenHours>();
    let stored = vo_core::json::from_value::<OpenHours>(&text.into());
    assert!(typed.is_err() || typed == stored, "{typed:?} is stored as {stored:?}");
    check_parsed(if stored.is_ok() { stored } else { typed });
});
