//! The canonical form: text is cut into rules and their selectors, and each is written in one way.
//!
//! Stored text depends on this folder. It may come to read more, but never less, and what it writes
//! must not change.

mod cursor;
mod dates;
mod periods;
mod times;
mod weekdays;

use std::fmt;

use cursor::{Cursor, ambiguous};
pub use periods::YEARS;
use weekdays::Weekdays;

use super::OpenState;
use crate::Violation;
use crate::rules::validate::len_bytes;
use crate::types::open_hours::parse::MAX_BYTES;
use crate::types::{OpenHours, typed};

/// Rules that are not weekly are evaluated anew for each day.
const MAX_DATED_BYTES: usize = 8192;
const STATES: [(&str, OpenState); 4] = [
    ("open", OpenState::Open),
    ("off", OpenState::Closed),
    ("closed", OpenState::Closed),
    ("unknown", OpenState::Unknown),
];

/// What stands before a rule.
#[derive(Clone, Copy, PartialEq)]
pub enum Joint {
    /// `;`, or the start of the text.
    Replaces,
    /// `,`
    Adds,
    /// `||`
    FallsBack,
}

/// The pieces of a rule, each in canonical form.
pub struct Rule {
    pub joint: Joint,
    /// A comment in place of dates: `"in summer": Mo 10:00-12:00`.
    pub season: Option<String>,
    /// Its years, its dates and its weeks, as far as it has them.
    pub periods: Vec<String>,
    /// As in `Dec 24,Aug: Su[1]`, where it keeps the weekday from being part of a date.
    needs_colon: bool,
    pub weekdays: Weekdays,
    pub times: Vec<String>,
    pub state: Option<OpenState>,
    pub comment: Option<String>,
}

pub fn canonical(text: &str) -> Result<String, Violation> {
    len_bytes(&text, ..=MAX_BYTES)?;
    if let Some(weekly) = weekly(text)? {
        return Ok(weekly);
    }
    let rules = rules(&plain_but_for_comments(text)).map_err(|violation| match violation.input() {
        Some(_) => violation,
        None => violation.with_input(text),
    })?;
    let joined: String = rules.iter().map(Rule::to_string).collect();
    let respelt = joined.trim_start_matches("; ");
    len_bytes(&respelt, ..=MAX_DATED_BYTES)?;
    Ok(weekly(respelt)?.unwrap_or_else(|| respelt.to_owned()))
}

fn weekly(text: &str) -> Result<Option<String>, Violation> {
    match text.parse::<OpenHours>() {
        Ok(hours) => Ok(Some(hours.to_string())),
        Err(error) => error
            .into_violations()
            .into_iter()
            .find(|violation| violation.code() == "ambiguous")
            .map_or(Ok(None), Err),
    }
}

fn plain_but_for_comments(text: &str) -> String {
    let pieces = text.split('"').enumerate();
    let plain = |(index, piece)| if index % 2 == 0 { typed::plain_text(piece) } else { piece.to_owned() };
    pieces.map(plain).collect::<Vec<_>>().join("\"")
}

pub fn rules(text: &str) -> Result<Vec<Rule>, Violation> {
    let (mut text, mut rules) = (Cursor::new(text), Vec::new());
    while text.eat(";") {}
    let mut joint = Some(Joint::Replaces);
    loop {
        let start = text;
        let mut rule = Rule::read(&mut text)?;
        rule.joint =
            joint_between(&rules, joint, &rule).map_err(|violation| violation.with_input(start.rest()))?;
        rules.push(rule);
        joint = if text.eat(";") {
            while text.eat(";") {}
            Some(Joint::Replaces)
        } else if text.eat("||") {
            Some(Joint::FallsBack)
        } else {
            text.comma().then_some(Joint::Adds)
        };
        if text.rest().is_empty() && joint != Some(Joint::FallsBack) {
            return Ok(rules);
        }
    }
}

/// Refuses the joints that people and evaluators read in different ways. `written` is `None` where
/// only a space or a line break parts two rules.
fn joint_between(earlier: &[Rule], written: Option<Joint>, rule: &Rule) -> Result<Joint, Violation> {
    let Some(last) = earlier.last() else { return Ok(Joint::Replaces) };
    let is_bare_times = !rule.names_days() && !rule.times.is_empty();
    match written {
        Some(Joint::Adds) if last.is_only_days() => Err(ambiguous(
            "must give the days before \",\" their own times or \"off\", or leave out the comma",
        )),
        Some(Joint::Adds) if is_bare_times => Err(ambiguous("must name the days of the times after \",\"")),
        Some(Joint::Adds) if rule.is_only_days() && !last.names_days() => {
            Err(ambiguous("must put days before their times"))
        }
        Some(Joint::Replaces)
            if is_bare_times && last.names_days() && rule.state != Some(OpenState::Closed) =>
        {
            Err(ambiguous("must name the days of the times after \";\", or join them with \",\""))
        }
        Some(joint) => Ok(joint),
        None => {
            let is_simple =
                |rule: &Rule| rule.periods.is_empty() && rule.names_days() && !rule.is_only_days();
            let repeats_a_day = earlier.iter().any(|other| other.weekdays.overlaps(&rule.weekdays));
            if !earlier.iter().chain([rule]).all(is_simple) || repeats_a_day {
                return Err(ambiguous("must put days before their times, and \";\" or \",\" between rules"));
            }
            Ok(if rule.weekdays.holidays.is_empty() { Joint::Adds } else { Joint::Replaces })
        }
    }
}

impl Rule {
    fn read(text: &mut Cursor<'_>) -> Result<Self, Violation> {
        let start = *text;
        let season = text.attempt(|text| comment(text).ok().flatten().filter(|_| text.eat(":")));
        let periods = if season.is_some() { Vec::new() } else { periods::read(text)? };
        let has_colon = !periods.is_empty() && text.eat(":");
        let weekdays = Weekdays::read(text)?;
        let needs_colon = has_colon && weekdays.starts_with_nth();
        let times = times::read(text)?;
        let state = STATES.into_iter().find_map(|(word, state)| text.word(word).then_some(state));
        let comment = comment(text)?;
        if text.rest().len() == start.rest().len() {
            return Err(text.expected("a date, an English weekday, a time, \"off\" or a comment in quotes"));
        }
        let rule =
            Self { joint: Joint::Replaces, season, periods, needs_colon, weekdays, times, state, comment };
        if rule.is_only_days()
            && rule.weekdays.is_empty()
            && rule.periods.iter().any(|years| periods::could_be_times(years))
        {
            let message = "must have times with a colon, as this could be a range of years";
            return Err(ambiguous(message).with_input(start.rest()));
        }
        Ok(rule)
    }

    fn names_days(&self) -> bool {
        self.season.is_some() || !self.periods.is_empty() || !self.weekdays.is_empty()
    }

    fn is_only_days(&self) -> bool {
        self.times.is_empty() && self.state.is_none() && self.comment.is_none()
    }
}

fn comment(text: &mut Cursor<'_>) -> Result<Option<String>, Violation> {
    let Some(opened) = text.rest().strip_prefix('"') else { return Ok(None) };
    let comment = opened.split_once('"').map(|(comment, _)| comment);
    let comment = comment.filter(|comment| !comment.is_empty() && !comment.contains(char::is_control));
    let quoted =
        format!("\"{}\"", comment.ok_or_else(|| text.expected("one line of text between two quotes"))?);
    text.eat(&quoted);
    Ok(Some(quoted))
}

/// With the joint before it.
impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joint = match self.joint {
            Joint::Replaces => "; ",
            Joint::Adds => ", ",
            Joint::FallsBack => " || ",
        };
        let times = self.times.join(",");
        let state = STATES.into_iter().find(|&(_, state)| Some(state) == self.state);
        let pieces = [
            self.season.as_ref().map_or_else(String::new, |season| format!("{season}:")),
            self.periods.join(" ") + if self.needs_colon { ":" } else { "" },
            self.weekdays.to_string(),
            if times == times::ALL_DAY && !self.names_days() { "24/7".to_owned() } else { times },
            state.map_or("", |(word, _)| word).to_owned(),
            self.comment.clone().unwrap_or_default(),
        ];
        let pieces: Vec<_> = pieces.into_iter().filter(|piece| !piece.is_empty()).collect();
        write!(f, "{joint}{}", pieces.join(" "))
    }
}
