use std::str::FromStr;

use rlibphonenumber::{PHONE_NUMBER_UTIL, ParseError, PhoneNumber, PhoneNumberFormat, Region};

use super::typed;
use crate::{Error, Violation, value_object};

const MAX_TEXT_BYTES: usize = 250;
/// Where numbers vary in length, a long area code can pass for a whole number.
const MAX_AREA_CODE: u64 = 99_999;

/// A telephone number, held and printed in E.164 form.
///
/// Read what people type with `FromStr` (international form) or [`parse_in`](Self::parse_in), which
/// check the country's numbering plan. `try_new`, serde and database loads check only the shape, a
/// `+` and 4 to 15 digits, so that a change of plan never makes a stored number unreadable. They first
/// drop the spaces and punctuation of an international number, and a trunk prefix such as the 0 of `+44 (0)20`.
///
/// ```
/// use vo_core::types::Phone;
///
/// let phone: Phone = "+48 512-345-678".parse()?;
/// assert_eq!(phone.to_string(), "+48512345678");
///
/// assert!("+48123".parse::<Phone>().is_err());
/// assert!(Phone::try_new("+48123").is_ok());
/// assert_eq!(Phone::try_new("+55 (12) 3923-5555")?.as_str(), "+551239235555");
/// # Ok::<(), vo_core::Error>(())
/// ```
#[value_object(
    normalize(with = without_layout),
    validate(
        len(5..=16),
        ascii(code = "e164", message = "must be a + and digits only, starting with the country code"),
        with = has_e164_shape_if_ascii,
    ),
    without(FromStr)
)]
#[derive(PartialOrd, Ord)]
pub struct Phone(String);

/// Leaves as it is what is in E.164 form, and what is not one international number.
fn without_layout(text: String) -> String {
    if has_e164_shape(&text).is_ok() {
        return text;
    }
    let plain = |text: &str| {
        check_is_one_number(text, None)?;
        let digits = dialled(text)?;
        let has_trunk_prefix =
            |number: &PhoneNumber| digits.starts_with(&format!("+{}0", number.country_code));
        let number = PhoneNumber::parse(&digits, None)
            .ok()
            .filter(|number| number.is_valid() || has_trunk_prefix(number));
        let digits = number
            .map_or_else(|| digits.clone(), |number| number.format_as(PhoneNumberFormat::E164).into_owned());
        has_e164_shape(&digits)?;
        Phone::try_new(digits)
    };
    let is_international = text.trim_start().starts_with('+');
    let phone = is_international.then(|| typed::parse(&text, MAX_TEXT_BYTES, plain).ok()).flatten();
    phone.map_or(text, |phone| phone.as_str().to_owned())
}

/// `ascii` is a rule of its own so that a schema knows of it, and one violation is enough.
fn has_e164_shape_if_ascii(number: &str) -> Result<(), Violation> {
    if number.is_ascii() { has_e164_shape(number) } else { Ok(()) }
}

fn has_e164_shape(number: &str) -> Result<(), Violation> {
    match number.as_bytes() {
        [b'+', b'1'..=b'9', rest @ ..] if rest.iter().all(u8::is_ascii_digit) => Ok(()),
        _ => Err(Violation::new("e164", "must be a + and digits only, starting with the country code")),
    }
}

impl Phone {
    /// Reads a number as it is dialled in `region`, an ISO 3166 code in any case, from at most 250
    /// bytes. A number in international form may belong to any country.
    ///
    /// # Errors
    ///
    /// - `region` for a region without a numbering plan, `country_code` for an unknown country code.
    /// - `numbering_plan` for a number that the country does not have.
    /// - `character` for letters and extensions, which E.164 cannot hold.
    /// - `ambiguous` for digits after a complete number and a slash or bracket, as in `… 7140 / 41`.
    /// - `len`.
    ///
    /// ```
    /// # use vo_core::types::Phone;
    /// assert_eq!(Phone::parse_in("8 (800) 123-45-67", "RU")?.as_str(), "+78001234567");
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    pub fn parse_in(text: &str, region: &str) -> Result<Self, Error> {
        typed::parse(text, MAX_TEXT_BYTES, |text| read(text, Some(known_region(region)?)))
    }

    /// The number as it is written within its country, or in E.164 form if no plan covers it.
    ///
    /// ```
    /// # use vo_core::types::Phone;
    /// assert_eq!(Phone::try_new("+12015550123")?.national(), "(201) 555-0123");
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    #[must_use]
    pub fn national(&self) -> String {
        self.format(PhoneNumberFormat::National)
    }

    /// The number with its country code and spacing, or in E.164 form if no plan covers it.
    ///
    /// ```
    /// # use vo_core::types::Phone;
    /// assert_eq!(Phone::try_new("+12015550123")?.international(), "+1 201-555-0123");
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    #[must_use]
    pub fn international(&self) -> String {
        self.format(PhoneNumberFormat::International)
    }

    fn format(&self, format: PhoneNumberFormat) -> String {
        // Parsing drops what looks like a trunk prefix, which would show another number.
        match PhoneNumber::parse(self.as_str(), None) {
            Ok(number) if number.format_as(PhoneNumberFormat::E164) == self.as_str() => {
                number.format_as(format).into_owned()
            }
            _ => self.to_string(),
        }
    }
}

impl FromStr for Phone {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        typed::parse(text, MAX_TEXT_BYTES, |text| read(text, None))
    }
}

fn known_region(code: &str) -> Result<Region, Violation> {
    Region::from_code(code.trim())
        .ok()
        .filter(|&region| PHONE_NUMBER_UTIL.get_country_code_for_region(region).is_some())
        .ok_or_else(|| {
            Violation::new("region", "must be read in a region with a numbering plan, such as PL")
                .with_input(code)
        })
}

fn read(text: &str, region: Option<Region>) -> Result<Phone, Error> {
    check_is_one_number(text, region)?;
    let number = PhoneNumber::parse(dialled(text)?, region).map_err(|cause| match cause {
        ParseError::InvalidCountryCode => {
            Violation::new("country_code", "must start with + and a known country code")
        }
        _ => not_in_plan(),
    })?;
    if !number.is_valid() {
        return Err(not_in_plan().into());
    }
    Phone::try_new(number.format_as(PhoneNumberFormat::E164))
}

/// A slash or a bracket sets off an area code, or else another line's last digits. Joined to the
/// first line's, those can make a valid number that is nobody's.
fn check_is_one_number(text: &str, region: Option<Region>) -> Result<(), Violation> {
    for (index, _) in text.match_indices(['/', '(', '[']) {
        let (before, after) = text.split_at(index);
        let is_complete = PhoneNumber::parse(dialled(before)?, region)
            .is_ok_and(|number| number.national_number > MAX_AREA_CODE && number.is_valid());
        if is_complete && after.contains(|c: char| c.is_ascii_digit()) {
            let message = "must be one number, but more digits follow a complete one";
            return Err(Violation::new("ambiguous", message).with_input(after));
        }
    }
    Ok(())
}

/// The plus and the digits. The library would skip other text, or dial letters as digits.
fn dialled(text: &str) -> Result<String, Violation> {
    let has_scheme = text.get(..4).is_some_and(|scheme| scheme.eq_ignore_ascii_case("tel:"));
    let mut dialled = String::new();
    for (index, c) in text.char_indices().skip(if has_scheme { 4 } else { 0 }) {
        match c {
            '0'..='9' => dialled.push(c),
            '+' if dialled.is_empty() => dialled.push(c),
            // Japanese keyboards give a long-vowel mark for the hyphen.
            ' ' | '-' | '.' | '/' | '(' | ')' | '[' | ']' | 'ー' => {}
            _ => {
                let message = "must be one number in digits, without letters or an extension";
                return Err(Violation::new("character", message).with_input(&text[index..]));
            }
        }
    }
    Ok(dialled)
}

fn not_in_plan() -> Violation {
    Violation::new("numbering_plan", "must be a complete number that its country's numbering plan has")
}
