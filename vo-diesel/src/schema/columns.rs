//! Whether the columns are there, and take what the mapping writes and leaves out.

use super::alter::Change;
use super::comparison::Comparison;
use super::report::Mismatch;
use super::{capacity, needs};
use crate::ddl::types;
use crate::mapping::{ColumnLayout, Duty};

pub fn missing(comparison: &mut Comparison<'_>) {
    let (table, live) = (comparison.table, comparison.live);
    for column in table.columns().filter(|column| live.column(column.name).is_none()) {
        // It takes NULL, as no value would be right for the rows that are there.
        let add = |type_sql| {
            comparison.alter(&format!("ADD COLUMN {} {type_sql}", live.dialect.quote(column.name)))
        };
        let fix = types::column_type(column, live.dialect)
            .ok()
            .map(|type_sql| table.enum_type(column) + &add(type_sql));
        let fix = fix.filter(|_| !live.is_view && !table.layout.is_key(column));
        comparison.report("missing_column", Some(column.name), "does not exist".to_owned(), fix);
    }
}

pub fn compare(comparison: &mut Comparison<'_>) {
    let (table, live) = (comparison.table, comparison.live);
    if let Some(engine) = &live.other_engine {
        let sentence = format!("its engine is {engine}, so a write may be left half done");
        comparison.report("engine", None, sentence, Some(comparison.alter("ENGINE = InnoDB")));
    }
    for part in &live.stricter_parts {
        let unchecked = Mismatch::unchecked(
            &table.name,
            &format!("its rows in {part}"),
            "that has constraints of its own",
        );
        comparison.mismatches.push(unchecked);
    }
    let to_nullable = || Some(Change { to_nullable: true, ..Change::default() });
    for (column, real) in comparison.pairs() {
        capacity::compare(comparison, column, real);
        if real.is_required && needs::writes_null(table, column) {
            let sentence = "is NOT NULL, but the mapping writes NULL there".to_owned();
            comparison.report_change("not_null", real, sentence, to_nullable());
        }
        if real.is_generated && !may_be_left_out(column) {
            let sentence =
                "is generated, but the mapping writes it; make its field `read_only`, or an optional key";
            comparison.report_change("generated", real, sentence.to_owned(), None);
        }
    }
    for real in live.columns.iter().filter(|real| !real.has_default) {
        let mut users =
            table.layout.own_columns().filter(|column| live.is_same(column.name, &real.name)).peekable();
        let is_key = table.layout.keys.iter().any(|key| live.is_same(key.name, &real.name));
        let is_mapped = users.peek().is_some();
        if (real.is_required || is_key) && users.all(may_be_left_out) {
            let (code, cause) = if is_mapped {
                ("no_default", "may leave it out")
            } else {
                ("unmapped_column", "has no field for it")
            };
            let sentence = format!(
                "needs a value and has no default, but the mapping {cause}; only a trigger could fill it"
            );
            comparison.report_change(code, real, sentence, to_nullable().filter(|_| !is_key && !is_mapped));
        }
    }
}

fn may_be_left_out(column: &ColumnLayout) -> bool {
    match column.duty {
        Duty::ReadOnly => true,
        Duty::Key | Duty::Default => !column.place.optional.is_empty(),
        Duty::Value | Duty::Version { .. } => false,
    }
}
