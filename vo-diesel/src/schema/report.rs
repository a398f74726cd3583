//! What a check of the schema found.

use std::fmt;

use crate::dialect::TableName;

/// How the database differs from a mapping. It prints a line for each mismatch.
///
/// ```
/// # use diesel::connection::SimpleConnection;
/// use vo_diesel::prelude::*;
///
/// diesel::table! { account (id) { id -> Integer, nickname -> Nullable<Text> } }
///
/// #[derive(Record)]
/// #[record(table = account)]
/// pub struct Account { id: i32, nickname: Option<String> }
///
/// # let conn = &mut SqliteConnection::establish(":memory:")?;
/// conn.batch_execute("CREATE TABLE account (id INTEGER PRIMARY KEY)")?;
/// let report = Account::check_schema(conn)?;
/// assert!(!report.is_safe());
///
/// let mismatch = &report.mismatches()[0];
/// assert_eq!((mismatch.code(), mismatch.to_string().as_str()), ("missing_column", "account.nickname: does not exist"));
/// conn.batch_execute(mismatch.fix_sql().unwrap())?;
/// assert!(Account::check_schema(conn)?.is_safe());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[must_use]
pub struct SchemaReport {
    mismatches: Vec<Mismatch>,
}

impl SchemaReport {
    pub(super) fn new(mismatches: Vec<Mismatch>) -> Self {
        Self { mismatches }
    }

    /// Every mismatch, in an order in which their fixes can be run.
    #[must_use]
    pub fn mismatches(&self) -> &[Mismatch] {
        &self.mismatches
    }

    /// Whether everything could be checked, and nothing could lose, merge or refuse a valid value.
    #[must_use]
    pub fn is_safe(&self) -> bool {
        self.mismatches.iter().all(Mismatch::is_safe)
    }
}

impl fmt::Display for SchemaReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.mismatches.iter().try_for_each(|mismatch| {
            let weight = if mismatch.is_safe { "advice" } else { "unsafe" };
            writeln!(f, "{weight} [{}] {mismatch}", mismatch.code)
        })
    }
}

/// One thing in a [`SchemaReport`]. It prints as its place and a sentence.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mismatch {
    code: &'static str,
    table: String,
    column: Option<String>,
    sentence: String,
    pub(super) fix: Option<String>,
    is_safe: bool,
}

impl Mismatch {
    pub(super) fn new(
        code: &'static str,
        table: &TableName,
        column: Option<&str>,
        sentence: String,
        fix: Option<String>,
    ) -> Self {
        // The database's own words may span lines.
        let (table, sentence) = (table.name.clone(), sentence.replace(char::is_control, " "));
        Self { code, table, column: column.map(str::to_owned), sentence, fix, is_safe: false }
    }

    pub(super) fn unchecked(table: &TableName, what: &str, cause: &str) -> Self {
        Self::new("unchecked", table, None, format!("could not check {what}: {cause}"), None)
    }

    /// Says why there is no fix.
    pub(super) fn lack_fix(&mut self, cause: &str) {
        self.sentence += &format!("; no fix is given, as {}", cause.replace(char::is_control, " "));
    }

    /// Makes it mere advice.
    pub(super) fn advise(&mut self) {
        self.is_safe = true;
    }

    /// Its kind, such as `missing_column`. The codes stay the same between releases; the sentences may not.
    #[must_use]
    pub fn code(&self) -> &str {
        self.code
    }

    /// The table's name, without its schema.
    #[must_use]
    pub fn table(&self) -> &str {
        &self.table
    }

    /// The column, if it is about one.
    #[must_use]
    pub fn column(&self) -> Option<&str> {
        self.column.as_deref()
    }

    /// SQL for a migration, if there is some that drops no data. It fails if rows or another table's foreign key
    /// stand in its way.
    #[must_use]
    pub fn fix_sql(&self) -> Option<&str> {
        self.fix.as_deref()
    }

    /// Whether it is only advice: it cannot lose, merge or refuse a valid value.
    #[must_use]
    pub fn is_safe(&self) -> bool {
        self.is_safe
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place: Vec<_> = [Some(self.table()), self.column()].into_iter().flatten().collect();
        write!(f, "{}: {}", place.join("."), self.sentence)
    }
}
