//! From tokens to rules.

use std::str::FromStr;

use super::tokens::{self, Clock, Kind, Token, unexpected};
use super::week::{Joint, Rule, Week};
use super::{DAY, OpenHours, Span};
use crate::types::typed;
use crate::{Error, Violation};

/// Room for the longest text that `Display` can write: a change at every minute of the week.
pub const MAX_BYTES: usize = 65_536;
const ONE_PM: u16 = 13 * 60;

impl FromStr for OpenHours {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        read(text, Origin::Typed)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Typed,
    /// May have been stored by an earlier release, so whatever that one read must keep its meaning.
    Document,
}

pub fn read(text: &str, origin: Origin) -> Result<OpenHours, Error> {
    typed::parse(text, MAX_BYTES, |text| {
        OpenHours::try_new(Parser { rest: &tokens::split(text)?, origin }.schedule()?.spans())
    })
}

/// Two times and the dash between them, for a `Schedule`.
#[cfg(feature = "schedule")]
pub fn lone_span(tokens: &[Token<'_>], previous: Option<Span>) -> Result<Span, Violation> {
    Parser { rest: tokens, origin: Origin::Typed }.span(previous)
}

/// The time of `18:00+` or `sunrise-18:00`, for a `Schedule`.
#[cfg(feature = "schedule")]
pub fn lone_time(tokens: &[Token<'_>], closes: bool) -> Result<u16, Violation> {
    let time = Parser { rest: tokens, origin: Origin::Typed }.time()?;
    if time.either_half && time.bare_hour {
        let message = "must use the 24-hour clock, as in 09:00, or am or pm";
        return Err(Violation::new("ambiguous", message).with_input(time.text));
    }
    if closes { time.check_closes() } else { time.check_opens() }.map(|()| time.minutes)
}

struct Parser<'a> {
    /// The tokens still to read.
    rest: &'a [Token<'a>],
    origin: Origin,
}

struct Time<'a> {
    minutes: u16,
    text: &'a str,
    bare_hour: bool,
    has_am_or_pm: bool,
    /// Could be meant on the twelve-hour clock, but does not say so.
    either_half: bool,
    /// Two digits each for the hour and the minute, as OpenStreetMap and `Display` write a time.
    in_full: bool,
    /// The two numbers of `01.05`.
    dotted: Option<(u16, u16)>,
}

impl Time<'_> {
    fn check_opens(&self) -> Result<(), Violation> {
        if self.minutes < DAY { Ok(()) } else { Err(bad_time("must open before 24:00", self.text)) }
    }

    fn check_closes(&self) -> Result<(), Violation> {
        if self.minutes <= 2 * DAY { Ok(()) } else { Err(bad_time("must close by 48:00", self.text)) }
    }
}

impl<'a> Parser<'a> {
    fn schedule(mut self) -> Result<Week, Violation> {
        let mut week = Week::closed();
        let mut joint = Joint::Replaces;
        while self.take(Kind::Semicolon) {}
        loop {
            week.apply(&self.rule(joint)?)?;
            joint = if self.take(Kind::Semicolon) {
                while self.take(Kind::Semicolon) {}
                Joint::Replaces
            } else if self.take(Kind::Comma) {
                Joint::Adds
            } else {
                Joint::Missing
            };
            if self.rest.is_empty() {
                return Ok(week);
            }
        }
    }

    fn rule(&mut self, joint: Joint) -> Result<Rule, Violation> {
        let days = self.days()?;
        if days.is_some() {
            self.take(Kind::Colon);
        }
        let times = self.times()?;
        let off = self.take(Kind::Off);
        let has_state = off || self.take(Kind::Open);
        if (days.is_none() && times.is_none() && !has_state) || (days.is_none() && joint == Joint::Missing) {
            return Err(self.expected("a weekday, a time or \"off\" to start a rule"));
        }
        Ok(Rule { joint, days, times, off })
    }

    fn days(&mut self) -> Result<Option<[bool; 7]>, Violation> {
        if self.take(Kind::Daily) {
            return Ok(Some([true; 7]));
        }
        let mut days = [false; 7];
        while let Some(first) = self.day() {
            let last = if self.take(Kind::Dash) {
                self.day().ok_or_else(|| self.expected("a weekday after the dash"))?
            } else {
                first
            };
            for day in first..=first + (last + 7 - first) % 7 {
                days[usize::from(day % 7)] = true;
            }
            // Also before a time: `Mo-Fr, 9:00-17:00` does not mean all day.
            self.take(Kind::Comma);
        }
        Ok(days.contains(&true).then_some(days))
    }

    fn day(&mut self) -> Option<u16> {
        let Kind::Day(day) = self.peek(0)? else { return None };
        self.rest = &self.rest[1..];
        Some(day)
    }

    fn times(&mut self) -> Result<Option<Vec<Span>>, Violation> {
        if self.take(Kind::Always) {
            return Ok(Some(vec![(0, DAY)]));
        }
        let mut times = Vec::new();
        while let Some(Kind::Clock(_)) = self.peek(0) {
            times.push(self.span(times.last().copied())?);
            if let Some(Kind::Clock(_)) = self.peek(1) {
                self.take(Kind::Comma);
            }
        }
        Ok((!times.is_empty()).then_some(times))
    }

    fn span(&mut self, previous: Option<Span>) -> Result<Span, Violation> {
        let start = self.time()?;
        if !self.take(Kind::Dash) {
            return Err(Violation::new(
                "syntax",
                "must have a dash and a closing time after each opening time",
            )
            .with_input(start.text));
        }
        let end = self.time()?;
        let ambiguous = |message: &'static str| {
            Violation::new("ambiguous", message).with_input(&format!("{}-{}", start.text, end.text))
        };
        let typed = self.origin == Origin::Typed;
        if typed && could_be_dates(&start, &end) {
            return Err(ambiguous("must have times with a colon, as this could be a range of dates"));
        }
        start.check_opens()?;
        end.check_closes()?;
        let overnight = end.minutes <= start.minutes;
        // `1-5pm`, `9am-5` and `9-5`.
        if (start.either_half && end.has_am_or_pm)
            || (end.either_half && start.has_am_or_pm)
            || (overnight && end.either_half && end.bare_hour && start.minutes < ONE_PM)
            || (typed && could_be_afternoon(&start, &end, previous))
        {
            return Err(ambiguous(
                "must use the 24-hour clock, as in 09:00-17:00, or am or pm on both times",
            ));
        }
        Ok((start.minutes, if overnight { end.minutes + DAY } else { end.minutes }))
    }

    fn time(&mut self) -> Result<Time<'a>, Violation> {
        let Some((&Token { kind: Kind::Clock(Clock { hour, minute, padded, dotted }), text }, rest)) =
            self.rest.split_first()
        else {
            return Err(self.expected("a time after the dash"));
        };
        self.rest = rest;
        let pm = self.take(Kind::Pm);
        let has_am_or_pm = pm || self.take(Kind::Am);
        let fits_dial = (1..=12).contains(&hour);
        if minute.is_some_and(|minute| minute > 59) || (has_am_or_pm && !fits_dial) {
            return Err(bad_time("must have times that a clock can show", text));
        }
        let hour = if has_am_or_pm { hour % 12 + 12 * u16::from(pm) } else { hour };
        Ok(Time {
            minutes: hour * 60 + minute.unwrap_or(0),
            text,
            bare_hour: minute.is_none(),
            has_am_or_pm,
            either_half: fits_dial && !padded && !has_am_or_pm,
            in_full: minute.is_some() && (padded || hour >= 10),
            dotted: minute.filter(|_| dotted && !has_am_or_pm).map(|minute| (hour, minute)),
        })
    }

    fn peek(&self, ahead: usize) -> Option<Kind> {
        self.rest.get(ahead).map(|token| token.kind)
    }

    fn take(&mut self, kind: Kind) -> bool {
        let found = self.peek(0) == Some(kind);
        self.rest = &self.rest[usize::from(found)..];
        found
    }

    fn expected(&self, what: &str) -> Violation {
        match self.rest.first() {
            Some(token) => unexpected(what, token.text),
            None => Violation::new("syntax", format!("must have {what}")),
        }
    }
}

/// `9:00-5:00`, and the second half of `9-12,1-5`.
fn could_be_afternoon(start: &Time<'_>, end: &Time<'_>, previous: Option<Span>) -> bool {
    let ends_early = end.minutes <= start.minutes && start.minutes < ONE_PM;
    let goes_back = start.either_half
        && previous.is_some_and(|(opened, closed)| {
            opened < ONE_PM && (start.minutes + 1..=start.minutes + DAY / 2).contains(&closed)
        });
    end.either_half && !(start.in_full && end.in_full) && (ends_early || goes_back)
}

/// `01.05-30.09` or `05.01-09.30`.
fn could_be_dates(start: &Time<'_>, end: &Time<'_>) -> bool {
    let (Some(start), Some(end)) = (start.dotted, end.dotted) else { return false };
    let is_date = |day, month| (1..=31).contains(&day) && (1..=12).contains(&month);
    // With the month first, everyday times such as `8.30-12.15` would be dates too.
    let round_minutes = start.1 % 5 == 0 && end.1 % 5 == 0;
    (is_date(start.0, start.1) && is_date(end.0, end.1))
        || (is_date(start.1, start.0) && is_date(end.1, end.0) && !round_minutes)
}

fn bad_time(message: &'static str, token: &str) -> Violation {
    Violation::new("time", message).with_input(token)
}
