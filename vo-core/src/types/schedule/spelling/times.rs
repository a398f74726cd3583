//! Times: `9am-5pm`, `18:00+`, `(sunrise+01:00)-sunset`, `10:00-16:00/01:30`. `OpenHours` reads the clocks.

use super::cursor::Cursor;
use super::periods::year;
use crate::Violation;
use crate::types::open_hours::parse::{lone_span, lone_time};
use crate::types::open_hours::tokens::{self, Kind, Token};
use crate::types::open_hours::{DAY, Span};

pub const ALL_DAY: &str = "00:00-24:00";
const SUN_TIMES: [&str; 4] = ["dawn", "sunrise", "sunset", "dusk"];

enum Time<'a> {
    Clock(Vec<Token<'a>>),
    Sun(String),
}

pub fn starts(text: &mut Cursor<'_>) -> bool {
    if text.rest().starts_with(|c: char| c.is_ascii_digit()) {
        return year(text).is_none();
    }
    text.eat("(") || sun_word(text).is_some()
}

pub fn read(text: &mut Cursor<'_>) -> Result<Vec<String>, Violation> {
    if text.eat("24/7") {
        return Ok(vec![ALL_DAY.to_owned()]);
    }
    let (mut spans, mut previous) = (Vec::new(), None);
    while text.sees(starts) {
        spans.push(span(text, &mut previous)?);
        text.comma_before(starts);
    }
    Ok(spans)
}

fn span(text: &mut Cursor<'_>, previous: &mut Option<Span>) -> Result<String, Violation> {
    let start = *text;
    let opens = time(text, false)?;
    if text.eat("+") {
        return Ok(lone(&opens, false)? + "+");
    }
    if !text.dash() {
        return Err(start.expected("an opening time with a closing time or a \"+\""));
    }
    let (opens, closes) = match (opens, time(text, true)?) {
        (Time::Clock(opens), Time::Clock(closes)) => {
            let tokens = [opens, vec![Token { kind: Kind::Dash, text: "-" }], closes].concat();
            let (start, end) = *previous.insert(lone_span(&tokens, *previous)?);
            (clock(start), clock(if end > DAY && end - DAY <= start { end - DAY } else { end }))
        }
        (opens, closes) => (lone(&opens, false)?, lone(&closes, true)?),
    };
    if text.eat("+") {
        // The crate could not tell `18:00-24:00+` from `18:00+`.
        return Ok(format!("{opens}-{}+", if closes == "24:00" { "00:00" } else { &closes }));
    }
    if text.eat("/") {
        let every = text.attempt(|text| duration(text).or_else(|| text.number(4)?.try_into().ok()));
        let every = every.filter(|minutes| (1..DAY).contains(minutes));
        return Ok(format!(
            "{opens}-{closes}/{}",
            clock(every.ok_or_else(|| start.expected("an interval under a day"))?)
        ));
    }
    Ok(format!("{opens}-{closes}"))
}

fn time<'a>(text: &mut Cursor<'a>, closes: bool) -> Result<Time<'a>, Violation> {
    if let Some(sun) = text.attempt(sun_time) {
        return Ok(Time::Sun(sun));
    }
    if !text.rest().starts_with(|c: char| c.is_ascii_digit()) {
        return Err(text.expected("a time"));
    }
    let mut tokens = vec![tokens::first(text.rest(), closes)?];
    text.eat(tokens[0].text);
    if let Ok(half @ Token { kind: Kind::Am | Kind::Pm, .. }) = tokens::first(text.rest(), false) {
        text.eat(half.text);
        tokens.push(half);
    }
    Ok(Time::Clock(tokens))
}

/// A time that is not one of two clocks.
fn lone(time: &Time<'_>, closes: bool) -> Result<String, Violation> {
    match time {
        Time::Sun(sun) => Ok(sun.clone()),
        Time::Clock(tokens) => {
            lone_time(tokens, closes).map(|minute| clock(if closes && minute == 0 { DAY } else { minute }))
        }
    }
}

fn sun_word(text: &mut Cursor<'_>) -> Option<&'static str> {
    SUN_TIMES.into_iter().find(|word| text.word(word))
}

fn sun_time(text: &mut Cursor<'_>) -> Option<String> {
    if !text.eat("(") {
        return sun_word(text).map(str::to_owned);
    }
    let (word, sign, offset) = (sun_word(text)?, text.sign()?, duration(text)?);
    text.eat(")")
        .then(|| if offset == 0 { word.to_owned() } else { format!("({word}{sign}{})", clock(offset)) })
}

/// The minutes of `01:30`, under a day.
fn duration(text: &mut Cursor<'_>) -> Option<u16> {
    text.attempt(|text| {
        let (hours, minutes) = (text.number(2).filter(|_| text.eat(":"))?, text.number(2)?);
        (hours < 24 && minutes < 60).then_some(hours * 60 + minutes)?.try_into().ok()
    })
}

fn clock(minutes: u16) -> String {
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}
