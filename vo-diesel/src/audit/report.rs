use std::fmt;

use vo_core::Violation;

use crate::error::ColumnViolation;

/// How many findings of each kind a report keeps, so that its memory is bounded.
const KEPT: u64 = 1000;

/// One stored value that is invalid, or not in canonical form.
///
/// `Display` gives the columns and the causes on one line, without the key.
#[derive(Debug, Clone, PartialEq)]
pub struct Finding {
    pub(super) key: String,
    pub(super) field: String,
    pub(super) invalid: bool,
    pub(super) violations: Vec<ColumnViolation>,
}

impl Finding {
    /// The row's primary key as text; the columns of a composite key are parted by commas.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// The record's field that holds the value.
    pub fn field(&self) -> &str {
        &self.field
    }

    /// Whether the value would fail a load, rather than just differ from its canonical form.
    pub fn is_invalid(&self) -> bool {
        self.invalid
    }

    /// The columns and what is wrong with them. A non-canonical value has the code `non_canonical`.
    pub fn violations(&self) -> &[ColumnViolation] {
        &self.violations
    }

    /// Tells why a repair left this value as it was.
    pub(super) fn left_because(&mut self, reason: &str) {
        for found in &mut self.violations {
            found.violation = non_canonical(Some(reason)).at(found.violation.path());
        }
    }
}

pub(super) fn non_canonical(unrepairable: Option<&str>) -> Violation {
    let message = "is not in canonical form";
    Violation::new(
        "non_canonical",
        unrepairable
            .map_or_else(|| message.to_owned(), |reason| format!("{message}, and stays so: {reason}")),
    )
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::error::write_all(&self.violations, f)
    }
}

/// How far an audit or a repair has come.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Progress {
    pub(super) rows: u64,
    pub(super) total: u64,
}

impl Progress {
    /// The rows that were checked so far.
    pub fn rows(&self) -> u64 {
        self.rows
    }

    /// The rows that the table had at the start, or [`rows`](Self::rows) if it has grown past that.
    pub fn total(&self) -> u64 {
        self.total
    }
}

/// The outcome of an audit or a repair. It counts values: a row may hold several.
#[derive(Debug, Clone, PartialEq)]
pub struct Report {
    pub(super) rows: u64,
    pub(super) repaired: u64,
    invalid: u64,
    non_canonical: u64,
    findings: Vec<Finding>,
}

impl Report {
    /// The rows that were checked.
    pub fn rows(&self) -> u64 {
        self.rows
    }

    /// The values that would fail a load.
    pub fn invalid(&self) -> u64 {
        self.invalid
    }

    /// The values that are not in canonical form; after a repair, those that are left.
    pub fn non_canonical(&self) -> u64 {
        self.non_canonical
    }

    /// The values that a repair rewrote.
    pub fn repaired(&self) -> u64 {
        self.repaired
    }

    /// The first 1,000 findings of each kind, in the order of their keys. To see every one, use
    /// [`audit_with`](crate::Record::audit_with).
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    pub(super) fn new() -> Self {
        Self { rows: 0, repaired: 0, invalid: 0, non_canonical: 0, findings: Vec::new() }
    }

    pub(super) fn add(&mut self, finding: Finding) {
        let count = if finding.invalid { &mut self.invalid } else { &mut self.non_canonical };
        *count += 1;
        if *count <= KEPT {
            self.findings.push(finding);
        }
    }
}
