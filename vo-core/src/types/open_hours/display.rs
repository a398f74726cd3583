//! Writes a schedule in `opening_hours` syntax. This is also a stored form, that of a weekly `Schedule`.

use std::{array, fmt};

use super::{DAY, OpenHours, Span, WEEK};

pub const DAY_NAMES: [&str; 7] = ["Mo", "Tu", "We", "Th", "Fr", "Sa", "Su"];

impl fmt::Display for OpenHours {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.spans() {
            [] => f.write_str("closed"),
            [(0, WEEK)] => f.write_str("24/7"),
            spans => f.write_str(&rules(&by_day(spans))),
        }
    }
}

/// Each day's spans from its own midnight. A night shorter than a day stays with its evening.
fn by_day(spans: &[Span]) -> [Vec<Span>; 7] {
    let mut days: [Vec<Span>; 7] = array::from_fn(|_| Vec::new());
    for (day, midnight) in days.iter_mut().zip((0..WEEK).step_by(DAY.into())) {
        let clip = |minute: u16| minute.saturating_sub(midnight).min(DAY);
        day.extend(
            spans.iter().map(|&(start, end)| (clip(start), clip(end))).filter(|(start, end)| start < end),
        );
    }
    for today in 0..7 {
        let tomorrow = (today + 1) % 7;
        if let Some(&(0, morning)) = days[tomorrow].first()
            && let Some((evening, end @ DAY)) = days[today].last_mut()
            && morning < *evening
        {
            *end += morning;
            days[tomorrow].remove(0);
        }
    }
    days
}

fn rules(days: &[Vec<Span>; 7]) -> String {
    let firsts = (0..7).filter(|&day| !days[day].is_empty() && !days[..day].contains(&days[day]));
    let rules: Vec<_> = firsts
        .map(|first| {
            let alike: Vec<_> = (first..7).filter(|&day| days[day] == days[first]).collect();
            format!("{} {}", day_list(&alike), time_list(&days[first]))
        })
        .collect();
    // A rule after `;` would erase the end of the night before.
    let has_night = days.iter().flatten().any(|&(_, end)| end > DAY);
    rules.join(if has_night { ", " } else { "; " })
}

pub fn day_list(days: &[usize]) -> String {
    let runs = days.chunk_by(|day, next| day + 1 == *next).map(|run| match *run {
        [first, _, .., last] => format!("{}-{}", DAY_NAMES[first], DAY_NAMES[last]),
        _ => run.iter().map(|&day| DAY_NAMES[day]).collect::<Vec<_>>().join(","),
    });
    runs.collect::<Vec<_>>().join(",")
}

fn time_list(spans: &[Span]) -> String {
    let clock = |minute: u16| {
        let minute = if minute > DAY { minute - DAY } else { minute };
        format!("{:02}:{:02}", minute / 60, minute % 60)
    };
    spans.iter().map(|&(start, end)| format!("{}-{}", clock(start), clock(end))).collect::<Vec<_>>().join(",")
}
