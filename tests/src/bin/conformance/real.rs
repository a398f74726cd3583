//! Input as people wrote it, of which a share must be read: prices from web shops, and opening hours.

use std::collections::BTreeMap;
use std::fmt;

use chrono::{NaiveDateTime, TimeDelta};
use serde::Deserialize;
use vo_core::Error;
use vo_core::types::{Calendar, Currency, Money, OpenHours, OpenState, Schedule};

use crate::checks::survives;

/// What became of a row, with a remark if it is worth a look.
pub type Verdict = (Kind, Option<String>);
/// Also gives the row's weight.
pub type Check = fn(&str) -> serde_json::Result<(Verdict, u64)>;

pub struct Target {
    pub file: &'static str,
    pub check: Check,
    unit: &'static str,
    percent_read: u64,
}

pub const TARGETS: [Target; 2] = [
    Target {
        file: "opening_hours.jsonl",
        check: |line| serde_json::from_str(line).map(|row: HoursRow| (hours(&row), row.places)),
        unit: "places",
        percent_read: 97,
    },
    Target {
        file: "prices.jsonl",
        check: |line| serde_json::from_str(line).map(|row| (price(&row), 1)),
        unit: "rows",
        percent_read: 96,
    },
];

/// The reference misreads a few rules, so not every difference is a fault.
const MAX_PERCENT_DIFFERING: u64 = 1;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Right,
    RightWithSeparator,
    RightAndWeekly,
    NoReference,
    Differs,
    Refused,
    Wrong,
}

impl Kind {
    pub fn label(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::RightWithSeparator => "right, and ambiguous without the separator",
            Self::RightAndWeekly => "right, and an OpenHours too",
            Self::NoReference => "read, with no answer from the reference",
            Self::Differs => "read otherwise than by the reference",
            Self::Refused => "refused",
            Self::Wrong => "wrong",
        }
    }
}

pub struct Shares {
    target: &'static Target,
    weights: BTreeMap<Kind, u64>,
}

impl Shares {
    pub fn new(target: &'static Target) -> Self {
        Self { target, weights: BTreeMap::new() }
    }

    pub fn count(&mut self, kind: Kind, weight: u64) {
        *self.weights.entry(kind).or_default() += weight;
    }

    fn of(&self, kind: Kind) -> u64 {
        self.weights.get(&kind).copied().unwrap_or(0)
    }

    fn total(&self) -> u64 {
        self.weights.values().sum()
    }

    fn read(&self) -> u64 {
        self.total() - self.of(Kind::Refused) - self.of(Kind::Wrong)
    }

    pub fn passed(&self) -> bool {
        self.total() > 0
            && self.of(Kind::Wrong) == 0
            && 100 * self.read() >= self.target.percent_read * self.total()
            && 100 * self.of(Kind::Differs) <= MAX_PERCENT_DIFFERING * self.total()
    }
}

impl fmt::Display for Shares {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let percent = |weight: u64| 100.0 * weight as f64 / self.total() as f64;
        let Target { unit, percent_read, .. } = self.target;
        write!(f, "{:>4} {unit}, {:.1}% read (target {percent_read}%)", self.total(), percent(self.read()))?;
        (self.weights.iter()).try_for_each(|(kind, &weight)| {
            write!(f, "\n{weight:>32} {:>5.1}% {}", percent(weight), kind.label())
        })
    }
}

#[derive(Deserialize)]
struct PriceRow {
    text: String,
    currency: Currency,
    minor: i64,
    separator: char,
}

fn price(row: &PriceRow) -> Verdict {
    let is_ambiguous = |error: Error| error.violations()[0].code() == "ambiguous";
    let needs_separator = Money::parse_in(&row.text, row.currency).is_err_and(is_ambiguous);
    match Money::parse_with(&row.text, row.currency, row.separator) {
        Ok(money) if money.value() != row.minor || !survives(&money) => {
            (Kind::Wrong, Some(money.to_string()))
        }
        Ok(_) => (if needs_separator { Kind::RightWithSeparator } else { Kind::Right }, None),
        // The separator must settle each of those.
        Err(error) => (if needs_separator { Kind::Wrong } else { Kind::Refused }, Some(error.to_string())),
    }
}

#[derive(Deserialize)]
struct HoursRow {
    text: String,
    places: u64,
    open: Option<Vec<(i64, i64)>>,
}

fn hours(row: &HoursRow) -> Verdict {
    let schedule = match row.text.parse::<Schedule>() {
        Ok(schedule) => schedule,
        Err(error) => return (Kind::Refused, Some(format!("{:?}: {error}", row.text))),
    };
    let open = open_minutes(&schedule);
    let weekly = row.text.parse::<OpenHours>().ok();
    let means_the_same = |hours: &OpenHours| {
        hours.spans().iter().map(|&(start, end)| (start.into(), end.into())).eq(open.iter().copied())
    };
    let remark = Some(format!("{:?} as {:?}", row.text, schedule.as_str()));
    match &row.open {
        _ if !survives(&schedule) || !weekly.iter().all(means_the_same) => (Kind::Wrong, remark),
        None => (Kind::NoReference, None),
        Some(expected) if *expected != open => (Kind::Differs, remark),
        Some(_) => (if weekly.is_some() { Kind::RightAndWeekly } else { Kind::Right }, None),
    }
}

/// In the week that the reference was asked about, which has no holiday.
fn open_minutes(schedule: &Schedule) -> Vec<(i64, i64)> {
    let monday: NaiveDateTime = "2026-01-12T00:00:00".parse().expect("a valid time");
    let minute = |time: NaiveDateTime| (time - monday).num_minutes();
    (schedule.periods(monday..monday + TimeDelta::weeks(1), &Calendar::without_holidays()))
        .filter(|(_, state)| *state == OpenState::Open)
        .map(|(period, _)| (minute(period.start), minute(period.end)))
        .collect()
}
