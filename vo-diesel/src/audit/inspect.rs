//! Reads rows for an audit: the key as it is stored, the key as text, then the record's columns.

use diesel::QueryResult;
use diesel::row::Row;
use vo_core::__private::sql::without_padding;

use super::Finding;
use super::report::non_canonical;
use crate::backend::{Argument, Backend};
use crate::error::ColumnViolation;
use crate::mapping::{Duty, MembersOn, Plan, Reading, Staleness};
use crate::record::{RecordMapOn, plan};
use crate::run::{RowReader, Statement, read_text, with_value};

pub type StoredKey<DB> = Vec<Box<dyn Argument<DB>>>;

/// The first `width` columns of a row, as they are stored. `None` if one is NULL, or there is none.
pub fn stored_key<'a, DB: Backend>(row: &impl Row<'a, DB>, width: usize) -> Option<StoredKey<DB>> {
    (0..width).map(|at| with_value(row, at, DB::snapshot)).collect::<Option<_>>().filter(|_| width > 0)
}

/// A row with something to report.
pub struct Suspect<R, DB> {
    /// `None` if the key is NULL, which SQLite and tables with no primary key allow.
    pub key: Option<StoredKey<DB>>,
    /// Set if no value is invalid and the inspector keeps records.
    pub record: Option<R>,
    pub findings: Vec<Finding>,
    /// The fields that a repair may rewrite.
    pub rewritable: Vec<String>,
}

pub struct Inspector<R, DB> {
    pub rows: u64,
    pub suspects: Vec<Suspect<R, DB>>,
    keeps_records: bool,
}

impl<R, DB: Backend> Inspector<R, DB> {
    pub fn new(keeps_records: bool) -> Self {
        Self { rows: 0, suspects: Vec::new(), keeps_records }
    }
}

/// The statement up to its `WHERE`.
pub fn select<'a, DB: Backend>(plan: &Plan) -> Statement<'a, DB> {
    let mut statement = Statement::new(&["SELECT "]);
    plan.keys.iter().for_each(|key| _ = statement.sql(&[key, ", "]));
    for (key, column) in plan.keys.iter().zip(&plan.layout.keys) {
        let as_text =
            if column.is_of_type("Binary") { DB::SYNTAX.binary_key_as_text } else { DB::SYNTAX.key_as_text };
        statement.sql(&[&as_text.with(key), ", "]);
    }
    statement.sql(&[&plan.selection, " FROM ", &plan.from]);
    statement
}

impl<R: RecordMapOn<DB>, DB: Backend> RowReader<DB> for Inspector<R, DB> {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        let plan = plan::<R, DB>();
        let (keys, mut reading) = (plan.keys.len(), Reading::for_audit());
        self.rows += 1;
        let fields = R::Members::read(row, 2 * keys, &mut reading);
        if DB::SYNTAX.pads_text && !reading.stale().is_empty() {
            // No rewrite removes the spaces that a column fills its text up with.
            let mut unpadded = Reading::for_audit();
            without_padding(|| R::Members::read(row, 2 * keys, &mut unpadded));
            reading.confirm_stale(&unpadded);
        }
        if fields.is_none() || !reading.stale().is_empty() {
            let texts: Vec<_> =
                (keys..2 * keys).map(|at| read_text(row, at).unwrap_or_else(|| "NULL".to_owned())).collect();
            let (findings, rewritable) = findings(plan, &reading, &texts.join(", "));
            let rewritable = if fields.is_some() { rewritable } else { Vec::new() };
            let record = fields.filter(|_| self.keeps_records).map(R::assemble);
            self.suspects.push(Suspect { key: stored_key(row, keys), record, findings, rewritable });
        }
        Ok(())
    }
}

/// One finding for each field that has any, and the fields that could be rewritten.
fn findings(plan: &Plan, reading: &Reading, key: &str) -> (Vec<Finding>, Vec<String>) {
    let first = 2 * plan.keys.len();
    let mut findings: Vec<Finding> = Vec::new();
    let mut add = |field: &str, invalid: bool, violation: ColumnViolation| match findings
        .iter_mut()
        .find(|finding| finding.field == field)
    {
        Some(finding) if finding.invalid == invalid => finding.violations.push(violation),
        Some(_) => {}
        None => findings.push(Finding {
            key: key.to_owned(),
            field: field.to_owned(),
            invalid,
            violations: vec![violation],
        }),
    };
    for found in reading.violations(&plan.layout.columns, first) {
        let field = found.violation.path().split(['.', '[']).next().unwrap_or_default().to_owned();
        add(&field, true, found);
    }
    let mut frozen = Vec::new();
    for (range, staleness) in reading.stale() {
        let columns = &plan.layout.columns[range.start - first..range.end - first];
        let (column, field) = (&columns[0], columns[0].place.field());
        let reason = match staleness {
            _ if plan.layout.is_key(column) => Some("other rows may point at this key".to_owned()),
            _ if column.duty == Duty::ReadOnly => Some("the field is read-only".to_owned()),
            Staleness::Lossy(lost) => Some(format!("rewriting it would drop {lost}")),
            Staleness::Rewritable => None,
        };
        frozen.extend(reason.as_ref().map(|_| field));
        let (table, names) =
            (Some(column.table.name.clone()), columns.iter().map(|column| column.name.to_owned()).collect());
        add(
            field,
            false,
            ColumnViolation {
                table,
                columns: names,
                violation: non_canonical(reason.as_deref()).at(field),
                inside: String::new(),
            },
        );
    }
    let rewritable = findings
        .iter()
        .map(|finding| &finding.field)
        .filter(|field| !frozen.contains(&field.as_str()))
        .cloned()
        .collect();
    (findings, rewritable)
}
