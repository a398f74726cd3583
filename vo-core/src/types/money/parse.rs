//! Reads an amount: a number, with a sign and currency marks on either side.

use std::str::FromStr;

use super::units::{decimals, mismatch, overflow, too_many_decimals};
use super::{Currency, Money, symbols};
use crate::types::number::{self, Decimal, LoneSeparator};
use crate::types::typed;
use crate::{Error, Violation};

const MAX_AMOUNT_BYTES: usize = 256;
const MAX_CODE_BYTES: usize = 64;

impl Money {
    /// Reads an amount known to be in `currency`: a bare number, or one with that currency's code or
    /// symbol, in at most 256 bytes.
    ///
    /// The decimal separator is a dot or a comma. Digits may be grouped by dots, commas, apostrophes
    /// or spaces, in threes or the Indian way. A minus on either side, or brackets, make it negative.
    ///
    /// # Errors
    ///
    /// - `ambiguous` for a number such as `1,234` or `1.234`. In a currency with no decimals both are
    ///   thousands, and in one with three a dot is the decimal point (in IQD, LYD and TND, only if
    ///   the code follows). [`parse_with`](Self::parse_with) reads them all.
    /// - `decimals` if the amount would have to be rounded.
    /// - `currency_mismatch` for another currency's code, `currency` for any other foreign mark.
    /// - `number`, `sign`, `overflow` or `len`.
    ///
    /// ```
    /// # use vo_core::types::{Currency, Money};
    /// assert_eq!(Money::parse_in("1 234,50 zł", Currency::PLN)?.value(), 123_450);
    /// assert_eq!(Money::parse_in("($9.99)", Currency::USD)?.value(), -999);
    /// assert!(Money::parse_in("€9.99", Currency::USD).is_err());
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    pub fn parse_in(text: &str, currency: Currency) -> Result<Self, Error> {
        typed::parse(text, MAX_AMOUNT_BYTES, |text| Ok(read(text, currency, None)?))
    }

    /// As [`parse_in`](Self::parse_in), where the decimal separator is known: `'.'`, `','` or the
    /// Arabic `'٫'`. So `$1,000` is a thousand dollars with `'.'`, and one with `','`.
    ///
    /// # Errors
    ///
    /// `separator` for any other character, and `number` for text that contradicts it, such as `1,50`
    /// with `'.'`. Otherwise those of `parse_in`; no number is `ambiguous`.
    pub fn parse_with(text: &str, currency: Currency, decimal_separator: char) -> Result<Self, Error> {
        typed::parse(text, MAX_AMOUNT_BYTES, |text| {
            if !number::POINTS.contains(&decimal_separator) {
                let violation =
                    Violation::new("separator", "must have a dot or a comma as its decimal separator");
                return Err(violation.with_input(&decimal_separator.to_string()).into());
            }
            Ok(read(text, currency, Some(decimal_separator))?)
        })
    }
}

impl FromStr for Money {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        typed::parse(text, MAX_AMOUNT_BYTES, |text| {
            let missing = || Violation::new("currency", "must have an ISO 4217 currency code, such as USD");
            Ok(read(text, codes(text).next().ok_or_else(missing)?, None)?)
        })
    }
}

impl FromStr for Currency {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        typed::parse(text, MAX_CODE_BYTES, Self::try_new)
    }
}

fn codes(text: &str) -> impl Iterator<Item = Currency> {
    text.split(|c: char| !c.is_alphabetic())
        .filter(|word| word.len() == 3 && word.is_ascii())
        .filter_map(|word| Currency::try_new(word).ok())
}

/// `point` is the decimal separator, if it is known.
fn read(text: &str, currency: Currency, point: Option<char>) -> Result<Money, Violation> {
    if let Some(other) = codes(text).find(|&code| code != currency) {
        return Err(mismatch(currency, other));
    }
    let (before, number, after) = split(text, currency);
    let (number, after) = with_plain_decimals(number, after, currency, point);
    if number.starts_with('.') && before.ends_with(char::is_alphabetic) {
        return Err(Violation::new(
            "ambiguous",
            "must show whether the dot ends a word or starts the decimals",
        ));
    }
    check_mark(before, currency)?;
    check_mark(after, currency)?;
    let negative = is_negative(before, after)?;
    let number = match point {
        Some(point) => number::read_with(&number, point)?,
        None => number::read(&number, lone_separator(currency, after)).map_err(pointing_to_parse_with)?,
    };
    Ok(Money::new(minor_units(&number, negative, currency)?, currency))
}

fn pointing_to_parse_with(violation: Violation) -> Violation {
    match violation.code() {
        code @ "ambiguous" => Violation::new(
            code,
            format!("{}, or give the decimal separator to Money::parse_with", violation.message()),
        ),
        _ => violation,
    }
}

fn lone_separator(currency: Currency, after: &str) -> LoneSeparator {
    // Dots group thousands where these are at home, so only the form that `Display` writes is safe.
    let dot_may_group = matches!(currency, Currency::IQD | Currency::LYD | Currency::TND)
        && !after.trim().eq_ignore_ascii_case(currency.as_str());
    match currency.minor_units() {
        Some(0) => LoneSeparator::Groups,
        Some(3) if !dot_may_group => LoneSeparator::DotIsPoint,
        _ => LoneSeparator::Ambiguous,
    }
}

/// The number, and what stands on each side of it.
fn split(text: &str, currency: Currency) -> (&str, &str, &str) {
    let is_digit = |c: char| c.is_ascii_digit();
    let (Some(mut start), Some(last)) = (text.find(is_digit), text.rfind(is_digit)) else {
        return ("", text, "");
    };
    // The dot of `$.50` is a decimal point; that of `Rs.50` ends the symbol.
    let before = &text[..start];
    if before.ends_with(['.', ',', '\u{66b}']) && !symbols::ends_with_dotted_symbol(before, currency) {
        start = before.char_indices().next_back().map_or(0, |(index, _)| index);
    }
    (&text[..start], &text[start..=last], &text[last + 1..])
}

/// Rewrites `12,-` and its kin, whose dash means "no cents", and the escudo's `12$50`. Where the
/// `point` is known, also `12.` and the `12. 50` of a page that sets its cents apart.
fn with_plain_decimals<'a>(
    number: &str,
    after: &'a str,
    currency: Currency,
    point: Option<char>,
) -> (String, &'a str) {
    let without = |endings: &[&str]| endings.iter().find_map(|ending| after.strip_prefix(ending));
    let set_apart = |point: char| {
        let (whole, cents) = number.split_once(&format!("{point} "))?;
        (cents.len() == 2 && decimals(currency) == 2).then(|| format!("{whole}{point}{cents}"))
    };
    if let Some(rest) = without(&[",--", ",-"]) {
        (format!("{number}{}0", point.unwrap_or(',')), rest)
    } else if let Some(rest) = without(&[".--", ".-"]) {
        (format!("{number}{}0", point.unwrap_or('.')), rest)
    } else if let Some(rest) =
        point.and_then(|point| after.strip_prefix(point).filter(|_| !number.contains(point)))
    {
        (number.to_owned(), rest)
    } else if let Some(joined) = point.and_then(set_apart) {
        (joined, after)
    } else if let Some(rest) = without(&[":-", "/-", "/="]) {
        (number.to_owned(), rest)
    } else if matches!(currency, Currency::CVE | Currency::PTE) {
        (number.replace('$', "\u{66b}"), after)
    } else {
        (number.to_owned(), after)
    }
}

const SIGNS: [char; 4] = ['-', '+', '(', ')'];

fn is_negative(before: &str, after: &str) -> Result<bool, Violation> {
    let signs = |side: &str| side.matches(SIGNS).collect::<String>();
    match (signs(before).as_str(), signs(after).as_str()) {
        ("" | "+", "") | ("", "+") => Ok(false),
        ("-", "") | ("(", ")") => Ok(true),
        // The dash of `12 - USD` may only be punctuation.
        ("", "-") if after.starts_with('-') || after.ends_with('-') => Ok(true),
        _ => Err(Violation::new(
            "sign",
            "must have at most one sign, or one pair of brackets round the number",
        )),
    }
}

fn check_mark(side: &str, currency: Currency) -> Result<(), Violation> {
    let mark = side.replace(SIGNS, " ");
    if symbols::stands_for(mark.trim(), currency) {
        return Ok(());
    }
    let message = format!("must have nothing beside the number but the code or a symbol of {currency}");
    Err(Violation::new("currency", message).with_param("expected", currency.as_str()).with_input(mark.trim()))
}

fn minor_units(number: &Decimal<'_>, negative: bool, currency: Currency) -> Result<i64, Violation> {
    let (decimals, fraction) = (decimals(currency), number.fraction.trim_end_matches('0'));
    if fraction.len() > decimals {
        return Err(too_many_decimals(currency));
    }
    let sign = if negative { "-" } else { "" };
    format!("{sign}0{}{fraction:0<decimals$}", number.whole).parse().map_err(|_| overflow())
}
