//! Latitudes and longitudes, alone and in pairs.
#![no_main]

use libfuzzer_sys::fuzz_target;
use vo_core::types::{Coordinates, Latitude, Longitude};
use vo_fuzz::check_parsed;

fuzz_target!(|text: &str| {
    check_parsed(text.parse::<Latitude>());
    check_parsed(text.parse::<Longitude>());
    check_parsed(text.parse::<Coordinates>());
});
