//! Canonical text as the `opening-hours` crate reads it, and the days that each rule selects.
//!
//! The crate gets one selector at a time. Given a whole rule, it would read `SH Mo` as `SH,Mo`, and
//! the Saturday of `Mar,Jun Sa[1]` as belonging to June alone.

use chrono::{Datelike, NaiveDate, TimeDelta};
use opening_hours::OpeningHours;
use opening_hours_syntax::rules::RuleSequence;
use opening_hours_syntax::rules::day::WeekDayRange;
use opening_hours_syntax::rules::time::TimeSpan;

use super::spelling::{self, Joint, YEARS};
use super::{Calendar, OpenState};
use crate::Violation;

/// `None` for what cannot be known.
pub type Answer = Option<bool>;

pub struct Rule {
    pub joint: Joint,
    pub state: OpenState,
    /// The whole day if the rule names no times.
    pub spans: Vec<TimeSpan>,
    text: spelling::Rule,
    periods: Vec<OpeningHours>,
    nth_weekdays: Vec<OpeningHours>,
    holidays: Vec<WeekDayRange>,
}

/// `None` if the crate has come to refuse what an earlier version of it read.
pub type Rules = Option<Vec<Rule>>;

pub fn read(canonical: &str) -> Rules {
    try_read(canonical).ok()
}

pub fn check(canonical: &str) -> Result<(), Violation> {
    try_read(canonical).map(drop)
}

fn try_read(canonical: &str) -> Result<Vec<Rule>, Violation> {
    spelling::rules(canonical)?.into_iter().map(Rule::read).collect()
}

fn unreadable(piece: &str) -> Violation {
    Violation::new("syntax", "must be text that the opening-hours crate reads").with_input(piece)
}

fn parsed(piece: &str) -> Result<RuleSequence, Violation> {
    let expression = opening_hours_syntax::parse(piece).ok();
    expression.and_then(|mut expression| expression.rules.pop()).ok_or_else(|| unreadable(piece))
}

fn selectors(pieces: &[String]) -> Result<Vec<OpeningHours>, Violation> {
    pieces.iter().map(|piece| piece.parse().map_err(|_| unreadable(piece))).collect()
}

impl Rule {
    fn read(text: spelling::Rule) -> Result<Self, Violation> {
        let holidays = match text.weekdays.holidays.as_slice() {
            [] => Vec::new(),
            holidays => parsed(&holidays.join(","))?.day_selector.weekday,
        };
        let times = if text.times.is_empty() { "24/7".to_owned() } else { text.times.join(",") };
        let unstated = if text.comment.is_some() { OpenState::Unknown } else { OpenState::Open };
        Ok(Self {
            joint: text.joint,
            state: text.state.unwrap_or(unstated),
            spans: parsed(&times)?.time_selector.spans,
            periods: selectors(&text.periods)?,
            nth_weekdays: selectors(&text.weekdays.nth)?,
            holidays,
            text,
        })
    }

    pub fn selects(&self, date: NaiveDate, calendar: &Calendar) -> Answer {
        let asked = |selector: &OpeningHours| {
            YEARS.contains(&date.year()).then(|| !selector.schedule_at(date).is_empty())
        };
        let weekdays = &self.text.weekdays;
        let is_plain = weekdays.plain[date.weekday().num_days_from_monday() as usize];
        let is_weekday = any(self.nth_weekdays.iter().map(asked).chain([Some(is_plain)]));
        let is_holiday = any(self.holidays.iter().map(|holiday| match *holiday {
            WeekDayRange::Holiday { kind, offset } => {
                calendar.is_holiday(kind, date.checked_sub_signed(TimeDelta::days(offset.into()))?)
            }
            _ => None,
        }));
        let is_day = match (weekdays.is_empty(), weekdays.only_on_holidays) {
            (true, _) => Some(true),
            (false, true) => all([is_weekday, is_holiday]),
            (false, false) => any([is_weekday, is_holiday]),
        };
        let is_in_season = self.text.season.is_none().then_some(true);
        all([is_day, is_in_season].into_iter().chain(self.periods.iter().map(asked)))
    }
}

fn any(answers: impl IntoIterator<Item = Answer>) -> Answer {
    let mut so_far = Some(false);
    for answer in answers {
        match answer {
            Some(true) => return answer,
            Some(false) => {}
            None => so_far = None,
        }
    }
    so_far
}

fn all(answers: impl IntoIterator<Item = Answer>) -> Answer {
    any(answers.into_iter().map(|answer| answer.map(|yes| !yes))).map(|any_no| !any_no)
}
