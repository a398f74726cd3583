//! Reads rows for an audit: the key as it is stored, the key as text, then the record's columns.

use diesel::QueryResult;
use diesel::row::Row;

use super::Finding;
use super::report::non_canonical;
use crate::backend::Backend;
use crate::error::ColumnViolation;
use crate::mapping::{Duty, Members, MembersOn, Plan, Reading, Staleness};
use crate::record::lists::{Lists, in_list, lists};
use crate::record::writable::{Records, Writable};
use crate::record::{RecordMap, RecordMapOn, plan};
use crate::run::{Executor, RowReader, Statement, StoredKey, Work, read_text, stored_key};
use crate::strategy::list::{Child, Loaded, StoredOwner};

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

/// A row of a record with lists, which are still to be read.
struct Waiting<R: RecordMap, DB> {
    suspect: Suspect<R, DB>,
    key_text: String,
    owner: StoredOwner<DB>,
    fields: Option<<R::Members as Members>::Fields>,
}

pub type Suspects<E> = Vec<Suspect<Box<dyn Writable<E>>, <E as Executor>::Backend>>;

/// Reads the rows of a query that starts as [`select`] does, and gives their number too. With `to_repair`, the
/// caller holds them. Behind this pointer is all of an audit that is compiled for each record.
pub type Inspect<E> =
    for<'a> fn(&'a mut E, Statement<'a, <E as Executor>::Backend>, bool) -> Work<'a, (u64, Suspects<E>)>;

pub fn inspect<'a, R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &'a mut E,
    query: Statement<'a, E::Backend>,
    to_repair: bool,
) -> Work<'a, (u64, Suspects<E>)> {
    Box::pin(async move {
        let mut inspector = Inspector::<R, E::Backend> {
            rows: 0,
            suspects: Vec::new(),
            waiting: Vec::new(),
            keeps_records: to_repair,
        };
        executor.load(query, &mut inspector).await?;
        if let Some(work) = inspector.lists_if_any(executor) {
            work.await?;
        }
        let mut suspects = Suspects::new();
        for Suspect { key, record, findings, rewritable } in inspector.suspects {
            let record = record.map(|record| Box::new(Records::owned(record)) as Box<dyn Writable<E>>);
            suspects.push(Suspect { key, record, findings, rewritable });
        }
        Ok((inspector.rows, suspects))
    })
}

struct Inspector<R: RecordMap, DB> {
    rows: u64,
    suspects: Vec<Suspect<R, DB>>,
    waiting: Vec<Waiting<R, DB>>,
    keeps_records: bool,
}

impl<R: RecordMapOn<DB>, DB: Backend> Inspector<R, DB> {
    fn lists_if_any<'a, E: Executor<Backend = DB>>(
        &'a mut self,
        executor: &'a mut E,
    ) -> Option<Work<'a, ()>> {
        if R::Lists::ANY { Some(Box::pin(self.read_lists(executor))) } else { None }
    }

    async fn read_lists<E: Executor<Backend = DB>>(&mut self, executor: &mut E) -> QueryResult<()> {
        let to_repair = self.keeps_records;
        let (mut waiting, lock) = (
            std::mem::take(&mut self.waiting),
            if to_repair { DB::SYNTAX.locking.to_see_latest() } else { "" },
        );
        let mut values: Vec<_> = waiting.iter().map(|_| Vec::new()).collect();
        for list in lists::<R, E>() {
            let owners: Vec<_> = waiting.iter().map(|row| &row.owner).collect();
            let loaded = (list.load)(executor, &owners, true, lock).await?;
            for ((row, values), mut loaded) in waiting.iter_mut().zip(&mut values).zip(loaded) {
                values.push(loaded.value.take());
                add_list_findings(&mut row.suspect, &row.key_text, list.name, &list.child, loaded);
            }
        }
        for (Waiting { mut suspect, fields, .. }, values) in waiting.into_iter().zip(values) {
            let record = fields
                .zip(values.into_iter().collect())
                .and_then(|(fields, lists)| R::assemble(fields, lists));
            suspect.rewritable.retain(|_| record.is_some());
            suspect.record = record.filter(|_| to_repair);
            self.suspects.extend((!suspect.findings.is_empty()).then_some(suspect));
        }
        Ok(())
    }
}

fn add_list_findings<R, DB>(
    suspect: &mut Suspect<R, DB>,
    key: &str,
    name: &str,
    child: &Child,
    loaded: Loaded,
) {
    let lost = |staleness: &Staleness| {
        if let Staleness::Lossy(lost) = staleness { Some(would_drop(lost)) } else { None }
    };
    let (invalid, is_frozen) =
        (!loaded.faults.is_empty(), loaded.stale.iter().any(|(.., staleness)| lost(staleness).is_some()));
    let stale =
        loaded.stale.into_iter().filter(|_| !invalid).map(|(place, columns, staleness)| ColumnViolation {
            table: Some(child.plan.name.name.clone()),
            columns,
            violation: non_canonical(lost(&staleness).as_deref()).at(&place),
            inside: String::new(),
        });
    let violations: Vec<_> =
        loaded.faults.into_iter().chain(stale).map(|found| in_list(name, found)).collect();
    if !violations.is_empty() {
        suspect.rewritable.extend((!invalid && !is_frozen).then(|| name.to_owned()));
        suspect.findings.push(Finding { key: key.to_owned(), field: name.to_owned(), invalid, violations });
    }
}

fn would_drop(lost: &str) -> String {
    format!("rewriting it would drop {lost}")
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
        let keys = plan.keys.len();
        let (fields, reading) = Reading::audit::<DB, _>(|reading| R::Members::read(row, 2 * keys, reading));
        self.rows += 1;
        if reading.is_clean() && !R::Lists::ANY {
            return Ok(());
        }
        let texts: Vec<_> =
            (keys..2 * keys).map(|at| read_text(row, at).unwrap_or_else(|| "NULL".to_owned())).collect();
        let key_text = texts.join(", ");
        let (findings, rewritable) = findings(plan, &reading, &key_text);
        let rewritable = if fields.is_some() { rewritable } else { Vec::new() };
        let suspect = Suspect { key: stored_key(row, 0..keys), record: None, findings, rewritable };
        if let Some(owner) = R::Lists::ANY.then(|| StoredOwner::read(row, plan, 0..keys)).flatten() {
            self.waiting.push(Waiting { suspect, key_text, owner, fields });
        } else {
            let record =
                fields.filter(|_| self.keeps_records).and_then(|fields| R::assemble(fields, Vec::new()));
            self.suspects.push(Suspect { record, ..suspect });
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
            Staleness::Lossy(lost) => Some(would_drop(lost)),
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
