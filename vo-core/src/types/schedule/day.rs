//! What rules mean: each is painted over the minutes of a day, as OpenStreetMap's reference
//! implementation evaluates them, and as `OpenHours` does.
//!
//! The `opening-hours` crate's own answers will not do. It calls an open end and a bare comment open,
//! assumes sun times, and drops some of the hours after midnight.

use std::ops::Range;

use chrono::{NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike};
use opening_hours_syntax::rules::time::{Time, TimeEvent, TimeSpan};

use super::rules::{Answer, Rule, Rules};
use super::spelling::Joint;
use super::{Calendar, OpenState};

const HOUR: usize = 60;
const DAY: usize = 24 * HOUR;
const NOON: usize = DAY / 2;
/// No sun sets later, and nothing that opens with it closes earlier on the same day.
const SMALL_HOURS: usize = 4 * HOUR;

type Day = [OpenState; DAY];

pub fn minute_of(time: NaiveTime) -> usize {
    (time.hour() * 60 + time.minute()) as usize
}

pub fn states(rules: &Rules, date: NaiveDate, calendar: &Calendar) -> Day {
    let Some(rules) = rules else { return [OpenState::Unknown; DAY] };
    let mut day = [OpenState::Closed; DAY];
    for rule in rules {
        apply(&mut day, rule.selects(date, calendar), |day| {
            if rule.joint == Joint::Replaces && rule.state != OpenState::Closed {
                day.fill(OpenState::Closed);
            }
            paint(day, rule, stretches(rule, date, calendar), 0);
        });
        if let Some(yesterday) = date.pred_opt() {
            let night: Vec<_> =
                stretches(rule, yesterday, calendar).filter(|stretch| stretch.minutes.end > DAY).collect();
            if !night.is_empty() {
                apply(&mut day, rule.selects(yesterday, calendar), |day| paint(day, rule, night, DAY));
            }
        }
    }
    day
}

pub fn periods(
    rules: &Rules,
    date: NaiveDate,
    calendar: &Calendar,
) -> Vec<(Range<NaiveDateTime>, OpenState)> {
    let mut start = date.and_time(NaiveTime::MIN);
    let period = |run: &[OpenState]| {
        let length = i64::try_from(run.len()).ok().map(TimeDelta::minutes);
        let end = length.and_then(|length| start.checked_add_signed(length)).unwrap_or(NaiveDateTime::MAX);
        (std::mem::replace(&mut start, end)..end, run[0])
    };
    states(rules, date, calendar).chunk_by(PartialEq::eq).map(period).collect()
}

/// A change that may or may not apply leaves unknown the minutes in which it matters.
fn apply(day: &mut Day, applies: Answer, change: impl FnOnce(&mut Day)) {
    match applies {
        Some(true) => change(day),
        Some(false) => {}
        None => {
            let before = *day;
            change(day);
            for (state, _) in day.iter_mut().zip(before).filter(|(state, before)| **state != *before) {
                *state = OpenState::Unknown;
            }
        }
    }
}

/// Minutes from the midnight before a rule's day. They may reach into the next one.
struct Stretch {
    minutes: Range<usize>,
    /// If not, the rule holds for an unknown part of them.
    is_certain: bool,
}

/// `midnight` is where `day` starts, in the minutes of the stretches.
fn paint(day: &mut Day, rule: &Rule, stretches: impl IntoIterator<Item = Stretch>, midnight: usize) {
    let clip = |minute: usize| minute.saturating_sub(midnight).min(DAY);
    let before = *day;
    let mut stretches: Vec<_> = stretches.into_iter().collect();
    stretches.sort_by_key(|stretch| stretch.is_certain);
    for Stretch { minutes, is_certain } in stretches {
        apply(day, is_certain.then_some(true), |day| {
            day[clip(minutes.start)..clip(minutes.end.max(minutes.start))].fill(rule.state);
        });
    }
    if rule.joint == Joint::FallsBack {
        for (state, before) in day.iter_mut().zip(before).filter(|(_, before)| *before != OpenState::Closed) {
            *state = before;
        }
    }
}

fn stretches(rule: &Rule, date: NaiveDate, calendar: &Calendar) -> impl Iterator<Item = Stretch> {
    rule.spans.iter().flat_map(move |span| stretches_of(span, date, calendar)).flatten()
}

fn stretches_of(span: &TimeSpan, date: NaiveDate, calendar: &Calendar) -> [Option<Stretch>; 2] {
    let Range { start: opens, end: closes } = span.range;
    let start = minute(opens, date, calendar);
    // The canonical form has `18:00-00:00+`, as the crate cannot tell `18:00-24:00+` from `18:00+`.
    let has_no_end = span.open_end && fixed(closes) == Some(DAY);
    let is_night = !has_no_end && is_overnight(opens, closes);
    let end = match (has_no_end, is_night) {
        (true, _) => start,
        (false, true) => minute(closes, date.succ_opt().unwrap_or(date), calendar).map(|end| end + DAY),
        (false, false) => minute(closes, date, calendar),
    };
    let latest_end = end.unwrap_or(if is_night { DAY + NOON } else { DAY });
    let stated = Stretch {
        minutes: start.unwrap_or(0)..latest_end,
        is_certain: start.is_some() && end.is_some() && span.repeats.is_none(),
    };
    let open_end = Stretch { minutes: latest_end..end_of_open_end(latest_end), is_certain: false };
    [Some(stated), span.open_end.then_some(open_end)]
}

/// How long the reference implementation takes it that a place may stay open.
fn end_of_open_end(start: usize) -> usize {
    match start / HOUR {
        ..17 => DAY,
        17..22 => start + 10 * HOUR,
        _ => start + 8 * HOUR,
    }
}

fn fixed(time: Time) -> Option<usize> {
    if let Time::Fixed(time) = time { Some(time.mins_from_midnight().into()) } else { None }
}

fn is_morning(event: TimeEvent) -> bool {
    matches!(event, TimeEvent::Dawn | TimeEvent::Sunrise)
}

/// By the words, not by the day's sun: in winter, `18:00-sunset` is no time at all rather than a night.
fn is_overnight(opens: Time, closes: Time) -> bool {
    match (opens, closes) {
        (Time::Fixed(opens), Time::Fixed(closes)) => closes <= opens,
        (Time::Variable(opens), Time::Variable(closes)) => {
            (closes.event, closes.offset) <= (opens.event, opens.offset)
        }
        (Time::Fixed(_), Time::Variable(closes)) => is_morning(closes.event) && fixed(opens) >= Some(NOON),
        (Time::Variable(opens), Time::Fixed(_)) => {
            fixed(closes) <= Some(if is_morning(opens.event) { SMALL_HOURS } else { NOON })
        }
    }
}

fn minute(time: Time, date: NaiveDate, calendar: &Calendar) -> Option<usize> {
    let Time::Variable(sun) = time else { return fixed(time) };
    // Near the poles, dusk can come after midnight and dawn before it.
    let minute = match minute_of(calendar.sun_time(date, sun.event)?) {
        minute if !is_morning(sun.event) && minute < SMALL_HOURS => minute + DAY,
        minute if is_morning(sun.event) && minute > DAY - SMALL_HOURS => 0,
        minute => minute,
    };
    Some(minute.saturating_add_signed(sun.offset.into()))
}
