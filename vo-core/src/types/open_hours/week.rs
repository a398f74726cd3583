//! What rules mean: each is painted over the minutes of a week, as OpenStreetMap's reference
//! implementation evaluates them.

use super::{DAY, Span, WEEK};
use crate::Violation;

/// What stands before a rule.
#[derive(Clone, Copy, PartialEq)]
pub enum Joint {
    /// `;`, or the start of the text.
    Replaces,
    /// `,`
    Adds,
    /// Only a space or a line break.
    Missing,
}

pub struct Rule {
    pub joint: Joint,
    /// `None` for every day.
    pub days: Option<[bool; 7]>,
    /// Minutes from the day's midnight, which may end on the next day. `None` for the whole day.
    pub times: Option<Vec<Span>>,
    pub off: bool,
}

pub struct Week {
    open: Vec<bool>,
    /// The days that the rules so far have covered.
    covered: [bool; 7],
    last_rule_named_days: bool,
}

impl Week {
    pub fn closed() -> Self {
        Self { open: vec![false; WEEK.into()], covered: [false; 7], last_rule_named_days: false }
    }

    pub fn apply(&mut self, rule: &Rule) -> Result<(), Violation> {
        self.check_joint(rule)?;
        let days = || (0..7).filter(|&day| rule.days.is_none_or(|days| days[usize::from(day)]));
        let replaces = rule.joint == Joint::Replaces && !rule.off;
        let before =
            (replaces && rule.days.is_none() && self.last_rule_named_days).then(|| self.open.clone());
        if replaces {
            days().for_each(|day| self.paint(day, (0, DAY), false));
        }
        for day in days() {
            self.covered[usize::from(day)] = true;
            for &span in rule.times.as_deref().unwrap_or(&[(0, DAY)]) {
                self.paint(day, span, !rule.off);
            }
        }
        self.last_rule_named_days = rule.days.is_some();
        // In `Mo 8:00-12:00; 14:00-18:00` some implementations keep the morning and others do not.
        if before.is_some_and(|before| before.iter().zip(&self.open).any(|(&was, &is)| was && !is)) {
            return Err(ambiguous("must name the days of the times after \";\", or join them with \",\""));
        }
        Ok(())
    }

    fn check_joint(&self, rule: &Rule) -> Result<(), Violation> {
        let is_only_days = rule.days.is_some() && rule.times.is_none() && !rule.off;
        let repeats_a_day =
            rule.days.iter().flatten().zip(self.covered).any(|(&named, covered)| named && covered);
        match rule.joint {
            Joint::Missing if is_only_days || repeats_a_day => {
                Err(ambiguous("must put days before their times, and \";\" or \",\" between rules"))
            }
            Joint::Adds if is_only_days && !self.last_rule_named_days => {
                Err(ambiguous("must put days before their times"))
            }
            _ => Ok(()),
        }
    }

    fn paint(&mut self, day: u16, (start, end): Span, open: bool) {
        let (start, end) = (day * DAY + start, day * DAY + end);
        self.open[usize::from(start)..usize::from(end.min(WEEK))].fill(open);
        self.open[..usize::from(end.saturating_sub(WEEK))].fill(open);
    }

    pub fn spans(&self) -> Vec<Span> {
        let mut spans = Vec::<Span>::new();
        for (minute, _) in (0..).zip(&self.open).filter(|(_, open)| **open) {
            match spans.last_mut() {
                Some((_, end)) if *end == minute => *end += 1,
                _ => spans.push((minute, minute + 1)),
            }
        }
        spans
    }
}

fn ambiguous(message: &'static str) -> Violation {
    Violation::new("ambiguous", message)
}
