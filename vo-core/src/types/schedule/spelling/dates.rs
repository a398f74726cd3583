//! Months and dates: `Apr-Oct`, `2026 Dec 24-26`, `easter -2 days`, `Mar Su[-1]-Oct Su[-1]`.

use std::fmt;

use chrono::NaiveDate;

use super::cursor::{Cursor, ambiguous, offset_text};
use super::periods::year;
use super::weekdays::{self, weekday};
use crate::Violation;
use crate::types::open_hours::display::DAY_NAMES;
use crate::types::open_hours::tokens::MONTHS;

const LEAP_YEAR: i32 = 2000;

/// January and Monday are 0.
#[derive(Clone, Copy, PartialEq)]
enum Day {
    Month(usize),
    Fixed(usize, i32),
    Nth { month: usize, weekday: usize, nth: i32 },
    Easter,
}

#[derive(Clone, Copy, PartialEq)]
struct Date {
    year: Option<i32>,
    day: Day,
    /// The `-Su` of `Dec 24-Su`.
    to_weekday: Option<(char, usize)>,
    offset: i32,
}

struct Range {
    first: Date,
    /// `None` for `Dec 24+`.
    last: Option<Date>,
}

pub fn starts(text: &mut Cursor<'_>) -> bool {
    year(text);
    text.word("easter") || text.name(&MONTHS, 3).is_some()
}

/// The number of a day or a week, which is not the hour of a time.
pub fn count(text: &mut Cursor<'_>) -> Option<i32> {
    let has_minutes =
        |text: &str| matches!(text.as_bytes(), [b':' | b'.' | b'h', b'0'..=b'9', b'0'..=b'9', ..]);
    let after = text.rest().trim_start_matches(|c: char| c.is_ascii_digit());
    // In `Dec 24:10:00-12:00` the time starts after the first colon.
    let is_hour = (has_minutes(after) && !has_minutes(&after[3..]))
        || ["am", "pm"].iter().any(|half| Cursor::new(after).word(half));
    if is_hour { None } else { text.number(2) }
}

pub fn read(text: &mut Cursor<'_>) -> Result<String, Violation> {
    let (start, mut ranges) = (*text, Vec::<Range>::new());
    let mut goes_on = text.sees(starts);
    while goes_on {
        // In `Mar,Jun Sa[1]` the weekday is a selector of its own.
        let takes_nth = !ranges.iter().any(|range| range.first.is_month());
        ranges.push(range(text, takes_nth)?);
        while let Some(first) = ranges.last().and_then(|range| further_day(text, range)) {
            ranges.push(Range { first: first.checked(start)?, last: Some(first) });
        }
        goes_on = text.comma_before(starts);
    }
    // The one year of `2026 Jan,Mar` holds for each month; among several, each holds for its own.
    let has_later_year = ranges.iter().skip(1).any(|range| range.first.year.is_some())
        || ranges
            .iter()
            .any(|range| range.last.is_some_and(|last| last != range.first && last.year.is_some()));
    let texts = ranges.iter().map(|range| {
        if has_later_year { range.with_days_if_in_a_year().to_string() } else { range.to_string() }
    });
    Ok(texts.collect::<Vec<_>>().join(","))
}

/// The `,31` of `Dec 24,31`.
fn further_day(text: &mut Cursor<'_>, range: &Range) -> Option<Date> {
    let last = range.last.filter(|last| last.to_weekday.is_none() && last.offset == 0)?;
    let Day::Fixed(month, before) = last.day else { return None };
    let day = text.attempt(|text| {
        text.comma().then(|| count(text))?.filter(|&day| day > before && !text.sees(Cursor::dash))
    })?;
    let is_one_month = matches!(range.first.day, Day::Fixed(first, _) if first == month);
    Some(Date {
        year: last.year.or(range.first.year.filter(|_| is_one_month)),
        day: Day::Fixed(month, day),
        ..last
    })
}

fn range(text: &mut Cursor<'_>, takes_nth: bool) -> Result<Range, Violation> {
    let start = *text;
    let first = date(text, true, takes_nth)?;
    if !first.is_month() && text.eat("+") {
        return Ok(Range { first, last: None });
    }
    if !text.dash() {
        return Ok(Range { first, last: Some(first) });
    }
    let last = match (first.day, count(text)) {
        (Day::Fixed(month, from), Some(day)) if day >= from => {
            with_offsets(text, None, Day::Fixed(month, day))?.checked(start)?
        }
        (_, Some(_)) => return Err(start.bad_date("must name the month in which the range ends")),
        (_, None) => date(text, !first.is_month(), true)?,
    };
    let is_rare = |date: Date| matches!(date.day, Day::Nth { nth: 5 | -5, .. });
    if first.is_month() != last.is_month() {
        return Err(start.bad_date("must have a day at both ends of a range, or at neither"));
    }
    if is_rare(first) || is_rare(last) {
        return Err(start.bad_date("must not start or end a range on a fifth weekday, which most years lack"));
    }
    let goes_back = first.place_in_year().zip(last.place_in_year()).is_some_and(|(first, last)| first > last);
    match (first.year, last.year) {
        (Some(from), Some(to)) if from > to || (from == to && goes_back) => {
            Err(start.bad_date("must have the earlier date first"))
        }
        (from, to) if first.is_month() && from.is_some() != to.is_some() && (goes_back || to.is_some()) => {
            Err(ambiguous("must give both of these months their year").with_input(start.rest()))
        }
        _ => Ok(Range { first, last: Some(last) }),
    }
}

fn date(text: &mut Cursor<'_>, takes_day: bool, takes_nth: bool) -> Result<Date, Violation> {
    let (start, year) = (*text, year(text));
    if text.word("easter") {
        return with_offsets(text, year, Day::Easter);
    }
    let month = text.name(&MONTHS, 3).ok_or_else(|| text.expected("a month"))?;
    let day = text.attempt(|text| match count(text) {
        _ if !takes_day => None,
        Some(day) => Some(Day::Fixed(month, day)),
        None => nth_day(text, month).filter(|_| takes_nth || text.sees(|text| text.dash() && starts(text))),
    });
    match day {
        Some(day) => with_offsets(text, year, day)?.checked(start),
        None => Ok(Date { year, day: Day::Month(month), to_weekday: None, offset: 0 }),
    }
}

/// `Su[-1]`, unless it starts a list of weekdays.
fn nth_day(text: &mut Cursor<'_>, month: usize) -> Option<Day> {
    let weekday = weekday(text).filter(|_| text.eat("["))?;
    let nth = weekdays::nth(text).filter(|_| text.eat("]"))?;
    let starts_list = text.sees(|text| text.day_offset().is_ok() && text.comma_before(weekdays::starts));
    (!starts_list).then_some(Day::Nth { month, weekday, nth })
}

fn with_offsets(text: &mut Cursor<'_>, year: Option<i32>, day: Day) -> Result<Date, Violation> {
    let start = *text;
    let is_joined = text.rest().chars().nth(1).is_some_and(char::is_alphabetic);
    let to_weekday = text.attempt(|text| text.sign().zip(weekday(text)).filter(|_| is_joined));
    let offset = text.day_offset()?;
    if to_weekday.is_some() && offset % 7 != 0 {
        let message = "must move a date to a weekday or by days, as evaluators disagree on which comes first";
        return Err(ambiguous(message).with_input(start.rest()));
    }
    Ok(Date { year, day, to_weekday, offset })
}

fn days_in(month: usize, year: Option<i32>) -> i32 {
    let exists = |day: i32| {
        let (month, day) = (u32::try_from(month + 1).ok()?, u32::try_from(day).ok()?);
        NaiveDate::from_ymd_opt(year.unwrap_or(LEAP_YEAR), month, day)
    };
    (29..=31).rfind(|&day| exists(day).is_some()).unwrap_or(28)
}

impl Date {
    fn is_month(self) -> bool {
        matches!(self.day, Day::Month(_))
    }

    fn place_in_year(self) -> Option<(usize, i32)> {
        match self.day {
            Day::Month(month) => Some((month, 0)),
            Day::Fixed(month, day) => Some((month, day)),
            Day::Nth { .. } | Day::Easter => None,
        }
    }

    fn checked(self, start: Cursor<'_>) -> Result<Self, Violation> {
        match self.day {
            Day::Fixed(month, day) if !(1..=days_in(month, self.year)).contains(&day) => {
                Err(start.bad_date("must have days that their month has"))
            }
            _ => Ok(self),
        }
    }
}

impl Range {
    /// The crate reads a month with a year of its own only in this form.
    fn with_days_if_in_a_year(&self) -> Self {
        match (self.first, self.last) {
            (
                first @ Date { year: Some(_), day: Day::Month(from), .. },
                Some(last @ Date { day: Day::Month(to), .. }),
            ) => Self {
                first: Date { day: Day::Fixed(from, 1), ..first },
                last: Some(Date { day: Day::Fixed(to, days_in(to, last.year.or(first.year))), ..last }),
            },
            (first, last) => Self { first, last },
        }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.last {
            Some(last) if last == self.first => write!(f, "{last}"),
            Some(last) => write!(f, "{}-{last}", self.first),
            None => write!(f, "{}+", self.first),
        }
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |month: usize| MONTHS[month][..1].to_uppercase() + &MONTHS[month][1..3];
        self.year.map_or(Ok(()), |year| write!(f, "{year} "))?;
        match self.day {
            Day::Month(month) => f.write_str(&name(month)),
            Day::Fixed(month, day) => write!(f, "{} {day:02}", name(month)),
            Day::Nth { month, weekday, nth } => write!(f, "{} {}[{nth}]", name(month), DAY_NAMES[weekday]),
            Day::Easter => f.write_str("easter"),
        }?;
        self.to_weekday.map_or(Ok(()), |(sign, weekday)| write!(f, "{sign}{}", DAY_NAMES[weekday]))?;
        f.write_str(&offset_text(self.offset))
    }
}
