//! Weekdays and holidays: `Mo-Fr`, `Sa[1,3]`, `Su,PH`, `PH -1 day`, `SH Mo-Fr`.

use std::fmt;

use super::cursor::{Cursor, ambiguous, offset_text};
use crate::Violation;
use crate::types::open_hours::display::{DAY_NAMES, day_list};
use crate::types::open_hours::tokens::DAYS;

#[derive(Default)]
pub struct Weekdays {
    /// From Monday.
    pub plain: [bool; 7],
    pub nth: Vec<String>,
    pub holidays: Vec<String>,
    /// `SH Mo-Fr`, where `SH,Mo-Fr` would be either.
    pub only_on_holidays: bool,
}

pub fn weekday(text: &mut Cursor<'_>) -> Option<usize> {
    text.name(&DAYS, 2)
}

pub fn starts(text: &mut Cursor<'_>) -> bool {
    weekday(text).is_some() || text.word("PH") || text.word("SH")
}

/// 1 to 5, or -1 to -5 from the end of the month.
pub fn nth(text: &mut Cursor<'_>) -> Option<i32> {
    let sign = if text.eat("-") { -1 } else { 1 };
    text.number(1).filter(|nth| (1..=5).contains(nth)).map(|nth| sign * nth)
}

impl Weekdays {
    pub fn read(text: &mut Cursor<'_>) -> Result<Self, Violation> {
        let (start, mut days) = (*text, Self::default());
        if text.word("daily") || text.word("everyday") {
            days.plain = [true; 7];
        }
        while text.sees(starts) {
            days.add(text)?;
            if text.comma_before(starts) {
                continue;
            }
            if !text.sees(starts) {
                break;
            }
            // Only a space parts two of them.
            let is_before_weekday = text.sees(|text| weekday(text).is_some());
            if is_before_weekday && !days.has_weekdays() {
                days.only_on_holidays = true;
            } else if !is_before_weekday || !(days.holidays.is_empty() || days.only_on_holidays) {
                let message = "must have a comma between weekdays and holidays, as in Su,PH";
                return Err(ambiguous(message).with_input(start.rest()));
            }
        }
        if !days.is_empty() && !text.eat(":") {
            // `Mo-Fr, 9:00-17:00` does not mean all day.
            text.comma_before(super::times::starts);
        }
        Ok(days)
    }

    fn add(&mut self, text: &mut Cursor<'_>) -> Result<(), Violation> {
        let start = *text;
        let Some(first) = weekday(text) else {
            if self.only_on_holidays {
                return Err(start.expected("only weekdays"));
            }
            let holiday = if text.word("PH") {
                format!("PH{}", offset_text(text.day_offset()?))
            } else {
                text.word("SH");
                "SH".to_owned()
            };
            if let Err(place) = self.holidays.binary_search(&holiday) {
                self.holidays.insert(place, holiday);
            }
            return Ok(());
        };
        if text.eat("[") {
            let list = nth_list(text)
                .ok_or_else(|| start.bad_date("must count weekdays as in Sa[1,3], Sa[2-4] or Sa[-1]"))?;
            self.nth.push(format!("{}[{list}]{}", DAY_NAMES[first], offset_text(text.day_offset()?)));
            return Ok(());
        }
        let last = if text.dash() {
            weekday(text).ok_or_else(|| text.expected("a weekday after the dash"))?
        } else {
            first
        };
        (first..=first + (last + 7 - first) % 7).for_each(|day| self.plain[day % 7] = true);
        Ok(())
    }

    fn has_weekdays(&self) -> bool {
        self.plain.contains(&true) || !self.nth.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        !self.has_weekdays() && self.holidays.is_empty()
    }

    pub fn starts_with_nth(&self) -> bool {
        !self.nth.is_empty() && !self.plain.contains(&true) && !self.only_on_holidays
    }

    /// Whether they may name the same day, leaving aside that a holiday falls on a weekday.
    pub fn overlaps(&self, later: &Self) -> bool {
        self.plain.iter().zip(later.plain).any(|(&one, other)| one && other)
            || !(self.nth.is_empty() && later.nth.is_empty())
            || !self.holidays.is_empty()
    }
}

/// What stands in the brackets of `Sa[1,3-4,-1]`.
fn nth_list(text: &mut Cursor<'_>) -> Option<String> {
    let mut entries = Vec::new();
    loop {
        let first = nth(text)?;
        entries.push(if text.eat("-") {
            format!("{first}-{}", nth(text).filter(|&last| first > 0 && last >= first)?)
        } else {
            first.to_string()
        });
        if !text.eat(",") {
            return text.eat("]").then(|| entries.join(","));
        }
    }
}

impl fmt::Display for Weekdays {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain: Vec<_> = (0..7).filter(|&day| self.plain[day]).collect();
        let mut days: Vec<_> = (!plain.is_empty()).then(|| day_list(&plain)).into_iter().collect();
        days.extend_from_slice(&self.nth);
        if self.only_on_holidays {
            write!(f, "{} ", self.holidays.join(","))?;
        } else {
            days.extend_from_slice(&self.holidays);
        }
        f.write_str(&days.join(","))
    }
}
