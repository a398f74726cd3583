//! From tokens to rules.

use std::str::FromStr;

use super::tokens::{self, Clock, Kind, Token, unexpected};
use super::week::{Joint, Rule, Week};
use super::{DAY, OpenHours, Span};
use crate::types::typed;
use crate::{Error, Violation};

/// Room for the longest text that `Display` can write: a change at every minute of the week.
const MAX_BYTES: usize = 65_536;

impl FromStr for OpenHours {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        typed::parse(text, MAX_BYTES, |text| Self::try_new(Parser(&tokens::split(text)?).schedule()?.spans()))
    }
}

/// The tokens still to read.
struct Parser<'a>(&'a [Token<'a>]);

struct Time<'a> {
    minutes: u16,
    text: &'a str,
    bare_hour: bool,
    has_am_or_pm: bool,
    /// Could be meant on the twelve-hour clock, but does not say so.
    either_half: bool,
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
            if self.0.is_empty() {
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
        self.0 = &self.0[1..];
        Some(day)
    }

    fn times(&mut self) -> Result<Option<Vec<Span>>, Violation> {
        if self.take(Kind::Always) {
            return Ok(Some(vec![(0, DAY)]));
        }
        let mut times = Vec::new();
        while let Some(Kind::Clock(_)) = self.peek(0) {
            times.push(self.span()?);
            if let Some(Kind::Clock(_)) = self.peek(1) {
                self.take(Kind::Comma);
            }
        }
        Ok((!times.is_empty()).then_some(times))
    }

    fn span(&mut self) -> Result<Span, Violation> {
        let start = self.time()?;
        if !self.take(Kind::Dash) {
            return Err(Violation::new(
                "syntax",
                "must have a dash and a closing time after each opening time",
            )
            .with_input(start.text));
        }
        let end = self.time()?;
        if start.minutes >= DAY {
            return Err(bad_time("must open before 24:00", start.text));
        }
        if end.minutes > 2 * DAY {
            return Err(bad_time("must close by 48:00", end.text));
        }
        let overnight = end.minutes <= start.minutes;
        // `1-5pm`, `9am-5` and `9-5`. With its minutes, `11:30-1:00` is a night by OpenStreetMap's rules.
        if (start.either_half && end.has_am_or_pm)
            || (end.either_half && start.has_am_or_pm)
            || (overnight && end.either_half && end.bare_hour && start.minutes < 13 * 60)
        {
            return Err(Violation::new("ambiguous", "must use the 24-hour clock, or am or pm on both times")
                .with_input(&format!("{}-{}", start.text, end.text)));
        }
        Ok((start.minutes, if overnight { end.minutes + DAY } else { end.minutes }))
    }

    fn time(&mut self) -> Result<Time<'a>, Violation> {
        let Some((&Token { kind: Kind::Clock(Clock { hour, minute, padded }), text }, rest)) =
            self.0.split_first()
        else {
            return Err(self.expected("a time after the dash"));
        };
        self.0 = rest;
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
        })
    }

    fn peek(&self, ahead: usize) -> Option<Kind> {
        self.0.get(ahead).map(|token| token.kind)
    }

    fn take(&mut self, kind: Kind) -> bool {
        let found = self.peek(0) == Some(kind);
        self.0 = &self.0[usize::from(found)..];
        found
    }

    fn expected(&self, what: &str) -> Violation {
        match self.0.first() {
            Some(token) => unexpected(what, token.text),
            None => Violation::new("syntax", format!("must have {what}")),
        }
    }
}

fn bad_time(message: &'static str, token: &str) -> Violation {
    Violation::new("time", message).with_input(token)
}
