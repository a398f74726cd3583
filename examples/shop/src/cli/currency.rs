//! Currencies and amounts as they are typed, with a hint where the code is unknown.

use vo_core::types::{Currency, Money};

const MAX_HINTS: usize = 3;

pub fn parse(text: &str) -> Result<Currency, String> {
    text.parse().map_err(|_| {
        let hint = hint(text).unwrap_or_else(|| ", such as EUR or USD".to_owned());
        format!("must be a three-letter ISO 4217 code{hint}")
    })
}

pub fn parse_money(text: &str) -> Result<Money, String> {
    text.parse().map_err(|error| explain(&error, text))
}

/// Why `amount` was refused, and which currency it may mean.
pub fn explain(error: &vo_core::Error, amount: &str) -> String {
    let mark = amount.trim_matches(|c: char| c.is_numeric() || c.is_whitespace() || ".,'-()".contains(c));
    let is_unknown = error.violations().iter().any(|violation| violation.code() == "currency");
    format!("{error}{}", is_unknown.then(|| hint(mark)).flatten().unwrap_or_default())
}

/// The codes that fit the best of three readings: a longer word, a symbol, a slip of the finger.
fn hint(text: &str) -> Option<String> {
    let (text, upper) = (text.trim(), text.trim().to_uppercase());
    if text.is_empty() || text.contains(char::is_numeric) {
        return None;
    }
    let readings: [&dyn Fn(Currency) -> bool; 3] = [
        &|currency| upper.starts_with(currency.as_str()),
        &|currency| Money::parse_in(&format!("1 {text}"), currency).is_ok(),
        &|currency| strsim::osa_distance(&upper, currency.as_str()) == 1,
    ];
    let codes = readings.into_iter().find_map(|fits| {
        let usual = Currency::VARIANTS.iter().filter(|currency| currency.minor_units().is_some());
        let codes: Vec<_> = usual.filter(|&&currency| fits(currency)).map(Currency::as_str).collect();
        (!codes.is_empty()).then_some(codes)
    })?;
    (codes.len() <= MAX_HINTS).then(|| format!("; did you mean {}?", codes.join(" or ")))
}
