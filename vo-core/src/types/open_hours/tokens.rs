//! Splits `opening_hours` text into tokens, and names what a weekly schedule cannot hold.

use crate::Violation;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Monday is 0.
    Day(u16),
    Daily,
    Clock(Clock),
    Am,
    Pm,
    /// `24/7`
    Always,
    Open,
    Off,
    Dash,
    Comma,
    Colon,
    Semicolon,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Clock {
    pub hour: u16,
    /// `None` for a bare hour.
    pub minute: Option<u16>,
    /// Written as in `08`, which nobody means as 8 in the evening.
    pub padded: bool,
    /// Written as in `01.05`, which a date is too.
    pub dotted: bool,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
}

pub const DAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
pub const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const FIRST_YEAR: u16 = 1900;

pub fn split(text: &str) -> Result<Vec<Token<'_>>, Violation> {
    let (mut tokens, mut rest) = (Vec::<Token<'_>>::new(), text);
    while !rest.is_empty() {
        let token = first(rest, tokens.last().is_some_and(|last| last.kind == Kind::Dash))?;
        tokens.push(token);
        rest = rest[token.text.len()..].trim_start();
    }
    Ok(tokens)
}

pub fn first(text: &str, ends_range: bool) -> Result<Token<'_>, Violation> {
    match text.chars().next() {
        Some(first) if first.is_ascii_digit() => number(text, ends_range),
        Some(first) if !first.is_alphabetic() => punctuation(text, first),
        _ => word(text),
    }
}

pub fn leading(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !belongs(c)).unwrap_or(text.len())]
}

/// `24/7`, or a time: `8`, `8:30`, `8.30`, `8h30`, `8h` or `0830`.
fn number(text: &str, ends_range: bool) -> Result<Token<'_>, Violation> {
    if text.starts_with("24/7") {
        return Ok(Token { kind: Kind::Always, text: &text[..4] });
    }
    let digits = leading(text, |c| c.is_ascii_digit());
    let value: u16 = digits.parse().map_err(|_| unexpected("a time", digits))?;
    let rest = &text[digits.len()..];
    let minutes =
        rest.strip_prefix([':', '.', 'h', 'H']).map_or("", |rest| leading(rest, |c| c.is_ascii_digit()));
    let (hour, minute, length) = match (digits.len(), minutes.len()) {
        (4, _) if value >= FIRST_YEAR && !ends_range => return Err(unsupported("years", digits)),
        (4, 0) => (value / 100, Some(value % 100), 4),
        (1 | 2, 2) => (value, minutes.parse().ok(), digits.len() + 3),
        (1 | 2, 0) => (value, None, digits.len()),
        _ => return Err(unexpected("a time", leading(text, |c| c.is_ascii_digit() || ":.hH".contains(c)))),
    };
    let has_unit = leading(&text[length..], char::is_alphabetic).eq_ignore_ascii_case("h");
    let padded = digits.len() > 1 && digits.starts_with('0');
    let dotted = text[..length].contains('.') && !has_unit;
    let kind = Kind::Clock(Clock { hour, minute, padded, dotted });
    Ok(Token { kind, text: &text[..length + usize::from(has_unit)] })
}

fn word(text: &str) -> Result<Token<'_>, Violation> {
    let dotted =
        text.get(..3).filter(|start| ["a.m", "p.m"].iter().any(|half| start.eq_ignore_ascii_case(half)));
    let word = dotted.unwrap_or_else(|| leading(text, char::is_alphabetic));
    let name = word.to_lowercase();
    let abbreviates = |full: &str, shortest| name.len() >= shortest && full.starts_with(&name);
    let kind = match name.as_str() {
        "off" | "closed" => Kind::Off,
        "open" => Kind::Open,
        "daily" | "everyday" => Kind::Daily,
        "am" | "a.m" => Kind::Am,
        "pm" | "p.m" => Kind::Pm,
        "to" => Kind::Dash,
        "ph" | "sh" | "easter" | "holiday" | "holidays" => return Err(unsupported("holidays", word)),
        "sunrise" | "sunset" | "dawn" | "dusk" => return Err(unsupported("sun times", word)),
        "week" => return Err(unsupported("week numbers", word)),
        "unknown" => return Err(unsupported("unknown hours", word)),
        _ if MONTHS.iter().any(|month| abbreviates(month, 3)) => return Err(unsupported("months", word)),
        _ => (0..)
            .zip(DAYS)
            .find_map(|(day, full)| abbreviates(full, 2).then_some(Kind::Day(day)))
            .ok_or_else(|| unexpected("an English weekday, a time or \"off\"", word))?,
    };
    let has_dot = text[word.len()..].starts_with('.');
    Ok(Token { kind, text: &text[..word.len() + usize::from(has_dot)] })
}

fn punctuation(text: &str, first: char) -> Result<Token<'_>, Violation> {
    let mark = &text[..first.len_utf8()];
    let through = |close: char| text[1..].find(close).map_or(text, |end| &text[..end + 2]);
    let kind = match first {
        '-' | '~' | '〜' => Kind::Dash,
        ',' | '、' | '&' => Kind::Comma,
        ':' => Kind::Colon,
        ';' => Kind::Semicolon,
        '+' => return Err(unsupported("an open end", mark)),
        '[' => return Err(unsupported("the nth weekday of a month", through(']'))),
        '"' => return Err(unsupported("comments", through('"'))),
        '|' => return Err(unsupported("fallback rules", leading(text, |c| c == '|'))),
        '(' if text[1..].starts_with(char::is_alphabetic) => {
            // As in `(sunset-01:00)`, where the word is the better thing to name.
            word(&text[1..])?;
            return Err(unexpected("a weekday, a time or \"off\"", mark));
        }
        _ => return Err(unexpected("a weekday, a time or \"off\"", mark)),
    };
    Ok(Token { kind, text: mark })
}

fn unsupported(feature: &'static str, token: &str) -> Violation {
    let message =
        format!("must be a plain weekly schedule, without {feature}; the type Schedule can hold that");
    Violation::new("unsupported", message).with_input(token)
}

pub fn unexpected(expected: &str, token: &str) -> Violation {
    Violation::new("syntax", format!("must have {expected} here")).with_input(token)
}
