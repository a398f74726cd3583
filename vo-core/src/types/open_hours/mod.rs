pub mod display;
pub mod parse;
mod spans;
pub mod tokens;
mod unmarked;
mod week;

use chrono::{DateTime, Datelike, NaiveDateTime, TimeDelta, TimeZone, Timelike};

use crate::{Error, value_object};

pub const DAY: u16 = 24 * 60;
const WEEK: u16 = 7 * DAY;

/// Minutes from the first up to, but not including, the second.
pub type Span = (u16, u16);

/// A weekly schedule to the minute, on the local wall clock. Equal schedules are equal values,
/// however they were written.
///
/// `FromStr` and `Display` use the weekly part of OpenStreetMap's `opening_hours`, in at most 65,536
/// bytes. A rule after `;` replaces its days, with what the night before spilled into them; a rule
/// after `,` adds to them. Holidays, dates, weeks, sun times and open ends are refused as
/// `unsupported`, with the token named; `Schedule`, of the feature `schedule`, holds those.
///
/// The serde form is `{"$v":2,"spans":[[480,960]]}`. A string in `opening_hours` syntax and
/// `{"days":[1],"hours":[8,9]}` are read too.
///
/// ```
/// use vo_core::types::OpenHours;
///
/// let hours: OpenHours = "mo-fr 8:00 – 16:00; we off".parse()?;
/// assert_eq!(hours.to_string(), "Mo,Tu,Th,Fr 08:00-16:00");
/// assert_eq!(hours.spans()[0], (480, 960));
///
/// let error = "Mo-Fr 08:00-16:00; PH off".parse::<OpenHours>().unwrap_err();
/// assert_eq!(error.violations()[0].input(), Some("PH"));
/// # Ok::<(), vo_core::Error>(())
/// ```
#[value_object(version = 2, upgrade(unmarked::upgrade))]
#[serde(deny_unknown_fields)]
pub struct OpenHours {
    /// When it is open: half-open ranges of minutes from Monday 00:00, within `0..=10080`. They are
    /// kept sorted and merged; one that runs past the end of Sunday is given as two.
    #[value(normalize(with = spans::merge), validate(with = spans::check))]
    spans: Vec<(u16, u16)>,
}

impl OpenHours {
    /// The schedule that is never open.
    ///
    /// ```
    /// # use vo_core::types::OpenHours;
    /// assert_eq!(OpenHours::closed().to_string(), "closed");
    /// ```
    #[must_use]
    pub fn closed() -> Self {
        Self::try_new(Vec::new()).expect("no span, so none to refuse")
    }

    /// Open for each of the whole `hours` (0 to 23) on each of the ISO `days` (Monday is 1).
    ///
    /// # Errors
    ///
    /// `range`, at a path such as `hours[2]`.
    ///
    /// ```
    /// # use vo_core::types::OpenHours;
    /// let hours = OpenHours::from_days_and_hours(1..=5, [8, 9, 14])?;
    /// assert_eq!(hours.to_string(), "Mo-Fr 08:00-10:00,14:00-15:00");
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    pub fn from_days_and_hours(
        days: impl IntoIterator<Item = u8>,
        hours: impl IntoIterator<Item = u8>,
    ) -> Result<Self, Error> {
        let (days, hours) = (days.into_iter().map(i64::from), hours.into_iter().map(i64::from));
        unmarked::from_days_and_hours(days.map(Some), hours.map(Some)).map_err(|error| error.of("OpenHours"))
    }

    /// Whether it is open when the local wall clock shows `time`.
    ///
    /// ```
    /// # use vo_core::types::OpenHours;
    /// let hours: OpenHours = "Fr 20:00-02:00".parse()?;
    /// assert!(hours.is_open("2026-01-17T01:59:59".parse()?));
    /// assert!(!hours.is_open("2026-01-17T02:00:00".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn is_open(&self, time: NaiveDateTime) -> bool {
        self.contains(minute_of_week(&time))
    }

    /// Whether it is open at `time`, read on the wall clock of its own zone. Convert it to the
    /// shop's zone first, with `with_timezone`.
    ///
    /// ```
    /// # use vo_core::types::OpenHours;
    /// let hours: OpenHours = "Mo 08:00-09:00".parse()?;
    /// let time = chrono::DateTime::parse_from_rfc3339("2026-01-12T08:30:00+09:00")?;
    /// assert!(hours.is_open_at(&time));
    /// assert!(!hours.is_open_at(&time.to_utc()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn is_open_at<Tz: TimeZone>(&self, time: &DateTime<Tz>) -> bool {
        self.contains(minute_of_week(time))
    }

    /// The first wall-clock time after `time` at which it opens or closes. `None` if it is always
    /// open or always closed, or if chrono's calendar ends first.
    ///
    /// ```
    /// # use vo_core::types::OpenHours;
    /// let hours: OpenHours = "Mo-Fr 08:00-16:00".parse()?;
    /// assert_eq!(hours.next_change("2026-01-16T16:00:00".parse()?), Some("2026-01-19T08:00:00".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn next_change(&self, time: NaiveDateTime) -> Option<NaiveDateTime> {
        let (now, week) = (minute_of_week(&time), u32::from(WEEK));
        let open = self.contains(now);
        let edges = self.spans().iter().flat_map(|&(start, end)| [start, end]).map(u32::from);
        let change = (edges.clone().chain(edges.map(|edge| edge + week)))
            .find(|&edge| edge > now && self.contains(edge % week) != open)?;
        let minute = time.date().and_hms_opt(time.hour(), time.minute(), 0)?;
        minute.checked_add_signed(TimeDelta::minutes((change - now).into()))
    }

    fn contains(&self, minute: u32) -> bool {
        let ended = self.spans().partition_point(|&(_, end)| u32::from(end) <= minute);
        self.spans().get(ended).is_some_and(|&(start, _)| u32::from(start) <= minute)
    }
}

fn minute_of_week(time: &(impl Datelike + Timelike)) -> u32 {
    time.weekday().num_days_from_monday() * u32::from(DAY) + time.hour() * 60 + time.minute()
}
