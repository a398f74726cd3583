//! `spelling` gives text its canonical form, `rules` has the `opening-hours` crate read that, and `day`
//! applies the rules to a date.

mod calendar;
mod day;
mod rules;
mod spelling;
mod stored;

use std::iter;
use std::ops::Range;
use std::str::FromStr;

pub use calendar::Calendar;
use chrono::{DateTime, Days, NaiveDateTime, TimeZone};

use super::OpenHours;
use crate::{Error, Violation, value_object};

/// Five years, which reach the next 29 February.
const HORIZON: Days = Days::new(5 * 365 + 2);

/// Opening hours in OpenStreetMap's `opening_hours` syntax, with holidays, dates, weeks, sun times,
/// open ends, comments and fallback rules. Needs the feature `schedule`.
///
/// It is held, printed and stored as text in a canonical form, which no later release changes:
///
/// - Hours that [`OpenHours`] can hold are written as that prints them, so equal weeks are equal.
/// - Any other rules keep their order and their comments, in the standard spelling: English
///   abbreviations, two digits for days, weeks and hours, weekdays from Monday on and before
///   holidays, `off` for `closed`, and `; `, `, ` or ` || ` between rules.
///
/// Text has at most 65,536 bytes, and 8,192 in canonical form unless it is weekly. Serde also reads
/// each document of `OpenHours`.
///
/// ```
/// use vo_core::types::{Calendar, OpenState, Schedule};
///
/// let hours: Schedule = "mon-fri 9:00 – 18:00;PH closed".parse()?;
/// assert_eq!(hours.as_str(), "Mo-Fr 09:00-18:00; PH off");
///
/// let noon = "2026-05-01T12:00:00".parse()?;
/// let calendar = Calendar::unknown().with_public_holidays(2026..=2026, ["2026-05-01".parse()?]);
/// assert_eq!(hours.state(noon, &calendar), OpenState::Closed);
/// assert_eq!(hours.state(noon, &Calendar::unknown()), OpenState::Unknown);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[value_object(normalize(with = respelt), validate(with = can_be_respelt), without(FromStr, Deserialize))]
pub struct Schedule(String);

// The gate does not ask the `opening-hours` crate, a later version of which could refuse stored text.
fn respelt(text: String) -> String {
    spelling::canonical(&text).unwrap_or(text)
}

fn can_be_respelt(text: &str) -> Result<(), Violation> {
    spelling::canonical(text).map(drop)
}

/// What a [`Schedule`] says of a moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OpenState {
    /// It is open.
    Open,
    /// It is closed.
    Closed,
    /// The schedule leaves it open, as with `unknown`, a bare comment or the hours of `18:00+`; or it
    /// depends on a holiday or a sun time that the [`Calendar`] does not know.
    Unknown,
}

impl Schedule {
    /// Whether it is open when the local wall clock shows `time`.
    #[must_use]
    pub fn state(&self, time: NaiveDateTime, calendar: &Calendar) -> OpenState {
        day::states(&rules::read(self.as_str()), time.date(), calendar)[day::minute_of(time.time())]
    }

    /// Whether it is open at `time`, read on the wall clock of its own zone. Convert it to the
    /// shop's zone first, with `with_timezone`.
    #[must_use]
    pub fn state_at<Tz: TimeZone>(&self, time: &DateTime<Tz>, calendar: &Calendar) -> OpenState {
        let local = time.naive_utc().checked_add_offset(*time.fixed_offset().offset());
        local.map_or(OpenState::Unknown, |local| self.state(local, calendar))
    }

    /// The first wall-clock time after `time` at which the state differs, or `None` if there is none
    /// in the next five years.
    #[must_use]
    pub fn next_change(&self, time: NaiveDateTime, calendar: &Calendar) -> Option<NaiveDateTime> {
        let horizon = time.checked_add_days(HORIZON).unwrap_or(NaiveDateTime::MAX);
        let (period, _) = self.periods(time..horizon, calendar).next()?;
        (period.end < horizon).then_some(period.end)
    }

    /// Cuts a range of wall-clock time into periods of one state each, in order and with no gaps.
    /// It reads the rules once, where each call of [`state`](Self::state) reads them anew.
    pub fn periods<'a>(
        &self,
        range: Range<NaiveDateTime>,
        calendar: &'a Calendar,
    ) -> impl Iterator<Item = (Range<NaiveDateTime>, OpenState)> + use<'a> {
        let (rules, Range { start, end }) = (rules::read(self.as_str()), range);
        let mut pieces = iter::successors(Some(start.date()), |date| date.succ_opt())
            .take_while(move |&date| date <= end.date())
            .flat_map(move |date| day::periods(&rules, date, calendar))
            .map(move |(period, state)| (period.start.max(start)..period.end.min(end), state))
            .filter(|(period, _)| !period.is_empty())
            .peekable();
        iter::from_fn(move || {
            let (mut period, state) = pieces.next()?;
            while let Some((next, _)) = pieces.next_if(|&(_, next)| next == state) {
                period.end = next.end;
            }
            Some((period, state))
        })
    }
}

impl FromStr for Schedule {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let schedule = Self::try_new(text)?;
        rules::check(schedule.as_str()).map_err(|violation| Error::from(violation).of("Schedule"))?;
        Ok(schedule)
    }
}

impl From<&OpenHours> for Schedule {
    fn from(hours: &OpenHours) -> Self {
        Self::try_new(hours.to_string()).expect("what OpenHours prints is the canonical form of a week")
    }
}

impl From<OpenHours> for Schedule {
    fn from(hours: OpenHours) -> Self {
        Self::from(&hours)
    }
}
