//! Reads one angle: decimal degrees, or degrees, minutes and seconds.

use crate::Violation;

/// The letters of the two hemispheres, the positive one first.
pub type Axis = [char; 2];
pub const NORTH_SOUTH: Axis = ['N', 'S'];
pub const EAST_WEST: Axis = ['E', 'W'];

/// Each unit's mark, and how many seconds it has.
const UNITS: [(char, f64); 3] = [('°', 3600.0), ('\'', 60.0), ('"', 1.0)];

pub struct Angle {
    pub degrees: f64,
    /// Whether a letter names its hemisphere.
    pub has_letter: bool,
}

pub fn read(text: &str, [positive, negative]: Axis) -> Result<Angle, Violation> {
    let text: String = text.trim().chars().map(plain_mark).collect();
    let text = text.replace("''", "\"");
    let beside = |letter: char| {
        let letter = [letter, letter.to_ascii_lowercase()];
        text.strip_prefix(letter).or_else(|| text.strip_suffix(letter)).map(str::trim)
    };
    let unsigned = |text| signed(text, true).filter(|degrees| degrees.is_sign_positive());
    let (degrees, has_letter) = match (beside(positive), beside(negative)) {
        (Some(rest), _) => (unsigned(rest), true),
        (None, Some(rest)) => (unsigned(rest).map(|degrees| -degrees), true),
        (None, None) => (signed(&text, false), false),
    };
    let degrees = degrees.ok_or_else(|| {
        let message = format!(
            "must be degrees as in 52.23 or 52°13'47.2\", with minutes and seconds below 60, \
             and either a sign or {positive} or {negative}"
        );
        Violation::new("number", message)
    })?;
    let ends_in_bare_seconds =
        |rest: &str| rest.contains('\'') && rest.ends_with(|c: char| c.is_ascii_digit());
    if text.strip_suffix('s').is_some_and(|rest| ends_in_bare_seconds(rest.trim_end())) {
        return Err(Violation::new(
            "ambiguous",
            "must have \" for seconds or S for south, as s may be either",
        ));
    }
    Ok(Angle { degrees, has_letter })
}

fn plain_mark(c: char) -> char {
    match c {
        'º' | '˚' => '°',
        '′' | 'ʹ' | '´' | '`' => '\'',
        '″' | 'ʺ' | '“' | '”' | '˝' => '"',
        // No coordinate reaches a thousand, so a comma never groups.
        ',' | '\u{66b}' => '.',
        _ => c,
    }
}

fn signed(text: &str, has_letter: bool) -> Option<f64> {
    if let Ok(degrees) = text.trim_end_matches('°').trim_end().parse() {
        return Some(degrees);
    }
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    // Without a letter, `52 13` may be a pair and `52:13` a time.
    let numbers = if has_letter && !unsigned.contains('°') { unmarked(unsigned) } else { marked(unsigned)? };
    let degrees = sexagesimal(&numbers)?;
    Some(if text.starts_with('-') { -degrees } else { degrees })
}

/// The numbers of `52 13 47.2` or `52:13:47.2`.
fn unmarked(text: &str) -> Vec<&str> {
    if text.contains(':') {
        text.split(':').collect()
    } else {
        text.split(' ').filter(|n| !n.is_empty()).collect()
    }
}

/// The numbers of `52° 13' 47.2"`. The last mark may be missing.
fn marked(mut text: &str) -> Option<Vec<&str>> {
    let mut numbers = Vec::new();
    for (mark, _) in UNITS {
        if !text.is_empty() {
            let (number, rest) = text.split_once(mark).unwrap_or((text, ""));
            numbers.push(number.trim());
            text = rest.trim_start();
        }
    }
    text.is_empty().then_some(numbers)
}

/// Only the last number may have a fraction.
fn sexagesimal(numbers: &[&str]) -> Option<f64> {
    if !(2..=UNITS.len()).contains(&numbers.len()) {
        return None;
    }
    let mut seconds = 0.0;
    for (index, (number, (_, unit))) in numbers.iter().zip(UNITS).enumerate() {
        let is_last = index + 1 == numbers.len();
        let is_plain = number.bytes().all(|byte| byte.is_ascii_digit() || (byte == b'.' && is_last));
        seconds +=
            unit * number.parse::<f64>().ok().filter(|&count| is_plain && (index == 0 || count < 60.0))?;
    }
    Some(seconds / 3600.0)
}
