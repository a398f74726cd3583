//! What is noted while a row is read.

use std::ops::Range;

use vo_core::__private::sql::{redact, without_padding};
use vo_core::{Error, Violation};

use super::ColumnLayout;
use crate::backend::Backend;
use crate::error::ColumnViolation;

/// Allocates only for a row with something to report.
#[derive(Default)]
pub struct Reading {
    /// Each error, with the selected columns that it is about.
    faults: Vec<(Range<usize>, Error)>,
    /// Set for an audit, which also wants to know of values that are not in canonical form.
    stale: Option<Vec<(Range<usize>, Staleness)>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Staleness {
    Rewritable,
    /// The stored form holds this, which the canonical one has no place for.
    Lossy(&'static str),
}

impl Reading {
    fn for_audit() -> Self {
        Self { faults: Vec::new(), stale: Some(Vec::new()) }
    }

    /// Reads for an audit.
    pub fn audit<DB: Backend, T>(read: impl Fn(&mut Self) -> T) -> (T, Self) {
        let mut reading = Self::for_audit();
        let value = read(&mut reading);
        if DB::SYNTAX.pads_text && !reading.stale().is_empty() {
            // No rewrite removes the spaces that a column fills its text up with.
            let mut unpadded = Self::for_audit();
            without_padding(|| read(&mut unpadded));
            reading.confirm_stale(&unpadded);
        }
        (value, reading)
    }

    #[inline]
    pub fn is_audit(&self) -> bool {
        self.stale.is_some()
    }

    pub fn note_stale(&mut self, columns: Range<usize>, staleness: Staleness) {
        self.stale.iter_mut().for_each(|stale| stale.push((columns.clone(), staleness)));
    }

    #[inline]
    pub fn is_clean(&self) -> bool {
        self.faults.is_empty() && self.stale().is_empty()
    }

    pub fn stale(&self) -> &[(Range<usize>, Staleness)] {
        self.stale.as_deref().unwrap_or_default()
    }

    /// Forgets the stale values in which another reading of the row found nothing wrong.
    fn confirm_stale(&mut self, other: &Self) {
        let overlaps = |a: &Range<usize>, b: &Range<usize>| a.start < b.end && b.start < a.end;
        let is_confirmed = |(columns, _): &(Range<usize>, Staleness)| {
            other.stale().iter().any(|(stale, _)| stale == columns)
                || other.faults.iter().any(|(faulty, _)| overlaps(faulty, columns))
        };
        self.stale.iter_mut().for_each(|stale| stale.retain(is_confirmed));
    }

    /// Notes an error, and returns the `None` that says so.
    #[cold]
    pub fn fail<T>(&mut self, columns: Range<usize>, error: Error) -> Option<T> {
        self.faults.push((columns, error));
        None
    }

    /// A value that must be there.
    #[inline]
    pub fn require<T>(&mut self, at: usize, value: Option<Option<T>>) -> Option<T> {
        value?.or_else(|| self.fail(at..at + 1, Violation::new("required", "must not be NULL").into()))
    }

    /// Puts a field's name in front of the faults of the columns from `at` on, which were read last.
    #[cold]
    pub fn name_faults(&mut self, at: usize, name: &str, sensitive: bool) {
        for (_, error) in self.faults.iter_mut().filter(|(columns, _)| columns.start >= at) {
            let named = error.clone().at(name);
            *error = if sensitive { redact(named) } else { named };
        }
    }

    /// Gives each violation its column. The layout's first column was read at index `first`.
    #[cold]
    pub fn violations(&self, layout: &[ColumnLayout], first: usize) -> Vec<ColumnViolation> {
        let place = |(columns, error): &(Range<usize>, Error)| {
            let columns = &layout[columns.start - first..columns.end - first];
            error.violations().iter().map(|violation| locate(violation, columns)).collect::<Vec<_>>()
        };
        self.faults.iter().flat_map(place).collect()
    }
}

/// The rest of `path`, if it starts with the steps of `outer`.
fn below<'p>(path: &'p str, outer: &str) -> Option<&'p str> {
    let rest = path.strip_prefix(outer)?;
    if outer.is_empty() || rest.is_empty() || rest.starts_with('[') {
        Some(rest)
    } else {
        rest.strip_prefix('.')
    }
}

fn locate(violation: &Violation, columns: &[ColumnLayout]) -> ColumnViolation {
    let path = violation.path();
    // A value's own columns come after its currency and its flag, which have the same path.
    let (found, inside): (Vec<_>, _) =
        match columns.iter().rev().find_map(|column| Some((column, below(path, &column.place.path)?))) {
            Some((column, inside)) => (vec![column], inside),
            None => (columns.iter().filter(|column| below(&column.place.path, path).is_some()).collect(), ""),
        };
    // A rule may name a path of its own invention.
    let found = if found.is_empty() { columns.iter().collect() } else { found };
    ColumnViolation {
        table: found.first().map(|column| column.table.name.clone()),
        columns: found.iter().map(|column| column.name.to_owned()).collect(),
        violation: violation.clone(),
        inside: inside.to_owned(),
    }
}
