//! Amounts, with a code and in a currency of each number of decimals.
#![no_main]

use libfuzzer_sys::fuzz_target;
use vo_core::types::{Currency, Money, Rounding};
use vo_fuzz::check_parsed;

fuzz_target!(|text: &str| {
    check_parsed(text.parse::<Money>());
    for currency in [Currency::USD, Currency::JPY, Currency::KWD, Currency::IQD, Currency::CLF, Currency::XAU]
    {
        check_parsed(Money::parse_in(text, currency));
        check_parsed(Money::parse_with(text, currency, '.'));
        check_parsed(Money::parse_with(text, currency, ','));
        check_parsed(Money::new(i64::MIN, Currency::EUR).convert(text, currency, Rounding::HalfEven));
    }
});
