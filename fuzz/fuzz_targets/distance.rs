//! Distances in any unit.
#![no_main]

use libfuzzer_sys::fuzz_target;
use vo_core::types::Distance;
use vo_fuzz::check_parsed;

fuzz_target!(|text: &str| {
    check_parsed(text.parse::<Distance>());
});
