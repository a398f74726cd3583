//! From the `regex` crate's syntax to JSON Schema's, which is ECMAScript's with the `u` flag.
//!
//! The same text can mean less there: `\d` and `\w` are ASCII, and `.` refuses more line ends.

use std::str::Chars;

const WORD: &str = r"\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}";

/// `None` for a pattern with anything that is not known to translate.
pub(super) fn portable(source: &str) -> Option<String> {
    let (mut rest, mut pattern) = (source.chars(), String::new());
    let mut repeatable = false;
    while let Some(c) = rest.next() {
        let repeats = matches!(c, '*' | '+' | '?' | '{');
        let piece = match c {
            _ if repeats && !repeatable => return None,
            _ if repeats => repetition(c, &mut rest)?,
            '\\' => escape(&mut rest, false)?,
            '[' => class(&mut rest)?,
            '(' if skip(&mut rest, "?") => group(&mut rest)?,
            '.' => r"[^\n]".into(),
            ']' | '}' => format!(r"\{c}"),
            _ => c.into(),
        };
        repeatable = !repeats && !matches!(piece.as_str(), "^" | "$" | "|" | "(" | "(?:");
        pattern.push_str(&piece);
    }
    Some(pattern)
}

fn repetition(first: char, rest: &mut Chars) -> Option<String> {
    let mut piece = String::from(first);
    if first == '{' {
        let counts = until(rest, '}')?;
        let is_plain = !counts.starts_with(',') && counts.chars().all(|c| c.is_ascii_digit() || c == ',');
        piece = is_plain.then(|| format!("{{{counts}}}"))?;
    }
    piece.extend(skip(rest, "?").then_some('?'));
    Some(piece)
}

/// After `(?`. Flags have no counterpart.
fn group(rest: &mut Chars) -> Option<String> {
    let is_named = (skip(rest, "P<") || skip(rest, "<")) && until(rest, '>').is_some();
    (is_named || skip(rest, ":")).then(|| "(?:".into())
}

fn class(rest: &mut Chars) -> Option<String> {
    let mut class = String::from(if skip(rest, "^") { "[^" } else { "[" });
    let start = class.len();
    loop {
        if ["&&", "--", "~~", "["].iter().any(|operator| rest.as_str().starts_with(operator)) {
            return None;
        }
        match rest.next()? {
            // A leading `]` is a member here, and the end of the class there.
            ']' => return (class.len() > start).then(|| class + "]"),
            '\\' => class.push_str(&escape(rest, true)?),
            c => class.push(c),
        }
    }
}

fn escape(rest: &mut Chars, in_class: bool) -> Option<String> {
    Some(match (rest.next()?, in_class) {
        ('d', _) => r"\p{Nd}".into(),
        ('D', _) => r"\P{Nd}".into(),
        ('s', _) => r"\p{White_Space}".into(),
        ('S', _) => r"\P{White_Space}".into(),
        ('w', true) => WORD.into(),
        ('w', false) => format!("[{WORD}]"),
        ('W', false) => format!("[^{WORD}]"),
        ('A', false) => "^".into(),
        ('z', false) => "$".into(),
        (c @ ('p' | 'P'), _) => {
            let name = if skip(rest, "{") { until(rest, '}')?.into() } else { String::from(rest.next()?) };
            // Only general categories are spelt alike.
            let is_category = matches!(name.as_bytes(), [b'A'..=b'Z'] | [b'A'..=b'Z', b'a'..=b'z']);
            (is_category && name != "Yi").then(|| format!(r"\{c}{{{name}}}"))?
        }
        ('x', _) if !rest.as_str().starts_with('{') => format!(r"\x{}{}", rest.next()?, rest.next()?),
        ('-', true) => r"\-".into(),
        (c, _) if r"^$\.*+?()[]{}|/nrtfv".contains(c) => format!(r"\{c}"),
        (c, _) if c.is_ascii_alphanumeric() || matches!(c, '<' | '>') => return None,
        (c, _) => c.into(),
    })
}

fn skip(rest: &mut Chars, prefix: &str) -> bool {
    rest.as_str().strip_prefix(prefix).map(|after| *rest = after.chars()).is_some()
}

fn until<'a>(rest: &mut Chars<'a>, end: char) -> Option<&'a str> {
    let (before, after) = rest.as_str().split_once(end)?;
    *rest = after.chars();
    Some(before)
}
