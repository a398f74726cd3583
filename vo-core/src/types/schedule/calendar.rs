//! What a schedule needs to know of the place: its holidays, and its sun.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use chrono::{Datelike, NaiveDate, NaiveTime};
use opening_hours_syntax::rules::day::HolidayKind;
use opening_hours_syntax::rules::time::TimeEvent;

type Sun = dyn Fn(NaiveDate, TimeEvent) -> Option<NaiveTime> + Send + Sync;

/// The holidays and the sun times of a place, as far as you know them.
///
/// Where a [`Schedule`](super::Schedule) depends on something that the calendar does not know, such
/// as next year's holidays, its state is [`Unknown`](super::OpenState::Unknown).
#[derive(Clone)]
pub struct Calendar {
    public: Holidays,
    school: Holidays,
    sun: Option<Arc<Sun>>,
}

#[derive(Clone, Debug, Default)]
struct Holidays {
    dates: BTreeSet<NaiveDate>,
    /// The years that have no other holidays.
    complete: Vec<RangeInclusive<i32>>,
}

impl Holidays {
    fn add(&mut self, years: RangeInclusive<i32>, dates: impl IntoIterator<Item = NaiveDate>) {
        self.complete.push(years);
        self.dates.extend(dates);
    }
}

impl Calendar {
    /// Knows nothing: any day may be a holiday.
    #[must_use]
    pub fn unknown() -> Self {
        Self { public: Holidays::default(), school: Holidays::default(), sun: None }
    }

    /// Says that no day is a holiday, which gives the hours of an ordinary week.
    #[must_use]
    pub fn without_holidays() -> Self {
        let always = i32::MIN..=i32::MAX;
        Self::unknown().with_public_holidays(always.clone(), []).with_school_holidays(always, [])
    }

    /// Adds public holidays (`PH`), and says that `years` have none but those added.
    #[must_use]
    pub fn with_public_holidays(
        mut self,
        years: RangeInclusive<i32>,
        dates: impl IntoIterator<Item = NaiveDate>,
    ) -> Self {
        self.public.add(years, dates);
        self
    }

    /// Adds days of school holidays (`SH`), and says that `years` have none but those added.
    #[must_use]
    pub fn with_school_holidays(
        mut self,
        years: RangeInclusive<i32>,
        dates: impl IntoIterator<Item = NaiveDate>,
    ) -> Self {
        self.school.add(years, dates);
        self
    }

    /// Works out `dawn`, `sunrise`, `sunset` and `dusk` for `place`, on the clocks of `zone`. They stay
    /// unknown on a polar day or night. Needs the feature `location`.
    #[cfg(feature = "location")]
    #[must_use]
    pub fn with_sun<Tz>(mut self, place: crate::types::Coordinates, zone: Tz) -> Self
    where
        Tz: chrono::TimeZone + Send + Sync + 'static,
    {
        let place =
            opening_hours::localization::Coordinates::new(place.latitude().get(), place.longitude().get());
        self.sun = Some(Arc::new(move |date, event| {
            Some(place?.event_time(date, event)?.with_timezone(&zone).time())
        }));
        self
    }

    pub(super) fn is_holiday(&self, kind: HolidayKind, date: NaiveDate) -> Option<bool> {
        let Holidays { dates, complete } = match kind {
            HolidayKind::Public => &self.public,
            HolidayKind::School => &self.school,
        };
        let is_listed = dates.contains(&date);
        (is_listed || complete.iter().any(|years| years.contains(&date.year()))).then_some(is_listed)
    }

    pub(super) fn sun_time(&self, date: NaiveDate, event: TimeEvent) -> Option<NaiveTime> {
        self.sun.as_ref().filter(|_| super::spelling::YEARS.contains(&date.year()))?(date, event)
    }
}

impl fmt::Debug for Calendar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Calendar")
            .field("public", &self.public)
            .field("school", &self.school)
            .field("has_sun", &self.sun.is_some())
            .finish()
    }
}
