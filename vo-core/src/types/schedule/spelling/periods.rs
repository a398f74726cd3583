//! The selectors before the weekdays: years, dates and weeks.

use std::ops::RangeInclusive;

use super::cursor::Cursor;
use super::dates;
use crate::Violation;

pub const YEARS: RangeInclusive<i32> = 1900..=9999;
const WEEKS: RangeInclusive<i32> = 1..=53;

pub fn read(text: &mut Cursor<'_>) -> Result<Vec<String>, Violation> {
    let periods = [years(text)?, dates::read(text)?, weeks(text)?];
    Ok(periods.into_iter().filter(|period| !period.is_empty()).collect())
}

pub fn year(text: &mut Cursor<'_>) -> Option<i32> {
    text.attempt(|text| text.number(4).filter(|year| YEARS.contains(year)))
}

/// `2000-2230`
pub fn could_be_times(years: &str) -> bool {
    let is_time = |digits: &str| digits.parse().is_ok_and(|time: i32| time <= 2400 && time % 100 % 15 == 0);
    years.split_once('-').is_some_and(|(first, last)| is_time(first) && is_time(last))
}

fn years(text: &mut Cursor<'_>) -> Result<String, Violation> {
    // The year of `2026 Dec 24` belongs to that date.
    if text.sees(dates::starts) {
        return Ok(String::new());
    }
    let mut ranges = Vec::new();
    while let (start, Some(first)) = (*text, year(text)) {
        ranges.push(if text.eat("+") {
            format!("{first}+")
        } else if text.dash() {
            let last = year(text).ok_or_else(|| text.expected("a year after the dash"))?;
            if last < first {
                return Err(start.bad_date("must have the earlier year first"));
            }
            let (last, step) = stepped(text, first, last)?;
            format!("{first}-{last}{step}")
        } else {
            first.to_string()
        });
        if !text.comma_before(|text| year(text).is_some()) {
            break;
        }
    }
    Ok(ranges.join(","))
}

fn weeks(text: &mut Cursor<'_>) -> Result<String, Violation> {
    let has_weeks = text.attempt(|text| {
        text.eat(":");
        text.word("week").then_some(())
    });
    if has_weeks.is_none() {
        return Ok(String::new());
    }
    let week = |text: &mut Cursor<'_>| {
        let start = *text;
        let week = dates::count(text).filter(|week| WEEKS.contains(week));
        week.ok_or_else(|| start.bad_date("must have weeks from 1 to 53"))
    };
    let range = |first: i32, last: i32| {
        if first == last { format!("{first:02}") } else { format!("{first:02}-{last:02}") }
    };
    let mut ranges = Vec::new();
    loop {
        let (start, first) = (*text, week(text)?);
        let last = if text.dash() { week(text)? } else { first };
        if first <= last {
            let (last, step) = stepped(text, first, last)?;
            ranges.push(range(first, last) + &step);
        } else if text.eat("/") {
            return Err(start.bad_date("must not count weeks in steps across the new year"));
        } else {
            ranges.extend([range(first, *WEEKS.end()), range(*WEEKS.start(), last)]);
        }
        if !text.comma_before(|text| text.word("week") || dates::count(text).is_some()) {
            return Ok(format!("week {}", ranges.join(",")));
        }
        text.word("week");
    }
}

/// The end of a range, and its `/2` if it has one.
fn stepped(text: &mut Cursor<'_>, first: i32, last: i32) -> Result<(i32, String), Violation> {
    if first == last || !text.eat("/") {
        return Ok((last, String::new()));
    }
    let step = text.attempt(|text| text.number(4).filter(|&step| step > 0));
    Ok(match step.ok_or_else(|| text.expected("a step above zero after the slash"))? {
        1 => (last, String::new()),
        // The crate would take a step that leaves the range for no step at all.
        step if step > last - first => (first, String::new()),
        step => (last, format!("/{step}")),
    })
}
