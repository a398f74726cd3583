//! What must hold of one database.

use std::collections::{BTreeMap, BTreeSet};

use diesel::connection::{DefaultLoadingMode, LoadConnection};
use diesel::query_source::NamedTable;
use diesel::row::{Field, Row};
use diesel::sql_types::{Nullable, Text};
use vo_core::types::Money;
use vo_diesel::audit::Report;
use vo_diesel::prelude::*;
use vo_tests::database::Database;

use super::records::{Customer, Employee, Invoice, Line, Playlist, Track};
use super::{AS_TEXT, Conn, customer, employee, invoice, invoice_line, playlist_track, track};
use crate::Outcome;
use crate::values::InvoiceId;

/// Every value of a table as text, by its row's key and its column.
type Cells = BTreeMap<(String, String), Option<String>>;

pub fn run(sql: &str) -> Outcome {
    let database = Database::<Conn>::new(sql);
    let conn = &mut database.connect();
    macro_rules! write_back {
        ($($record:ident $table:ident),*) => {$({
            let name = NamedTable::table(&$table::table);
            let (before, report) = (cells(conn, name)?, $record::audit(conn)?);
            let records: Vec<$record> = $record::query().load_iter::<_, DefaultLoadingMode>(conn)?.flatten().collect();
            conn.transaction(|conn| records.iter().try_for_each(|record| record.update(conn)))?;
            compare(name, &report, records.len(), &before, &cells(conn, name)?)?;
        })*};
    }
    write_back!(Customer customer, Employee employee, Line invoice_line, Track track);
    lists(conn)?;

    macro_rules! totals {
        ($($record:ident $table:ident $column:ident),*) => {$({
            let total: Option<Money> = $table::table.select($record::$column().sum()).get_result(conn)?;
            let plain = format!("CAST(round(sum({} * 100)) AS INTEGER)", <$table::$column as Column>::NAME);
            let plain = $table::table.select(diesel::dsl::sql::<Text>(&AS_TEXT.replace("{}", &plain))).get_result::<String>(conn)?;
            let total = total.filter(|total| total.value().to_string() == plain).ok_or(format!("{total:?} is not {plain} cents"))?;
            println!("  {}.{}: {total} in all, as in plain SQL", stringify!($table), stringify!($column));
        })*};
    }
    totals!(Invoice invoice total, Line invoice_line unit_price, Track track unit_price);

    // Each line has a quantity of 1.
    let lines = invoice_line::table.group_by(Line::invoice_id()).order(Line::invoice_id());
    let sums = lines.select((Line::invoice_id(), Line::unit_price().sum())).load::<(InvoiceId, Option<Money>)>(conn)?;
    let totals = invoice::table.order(Invoice::invoice_id()).select((Invoice::invoice_id(), Invoice::total().nullable()));
    if sums != totals.load::<(InvoiceId, Option<Money>)>(conn)? {
        return Err("some invoice differs from the sum of its lines".into());
    }
    println!("  each of {} invoices equals the sum of its lines", sums.len());
    super::mismatches::run(conn)
}

/// Invoices with their lines, and playlists with their tracks.
fn lists(conn: &mut Conn) -> Outcome {
    let (name, children) = (NamedTable::table(&invoice::table), NamedTable::table(&invoice_line::table));
    let (before, lines, report) = (cells(conn, name)?, cells(conn, children)?, Invoice::audit(conn)?);
    let invoices = Invoice::query().fetch(conn)?;
    conn.transaction(|conn| invoices.iter().try_for_each(|invoice| invoice.update(conn)))?;
    compare(name, &report, invoices.len(), &before, &cells(conn, name)?)?;

    let entries = playlist_track::table.order((playlist_track::playlist_id, playlist_track::track_id));
    let (entries_before, playlists) = (entries.load::<(i32, i32)>(conn)?, Playlist::query().fetch(conn)?);
    Playlist::upsert_all(conn, &playlists)?;
    let purchases: usize = invoices.iter().map(|invoice| invoice.purchases.len()).sum();
    let tracks: usize = playlists.iter().map(|playlist| playlist.tracks.len()).sum();
    let is_whole = invoice_line::table.count().get_result(conn) == Ok(i64::try_from(purchases)?) && tracks == entries_before.len();
    if !is_whole || cells(conn, children)? != lines || entries.load::<(i32, i32)>(conn)? != entries_before {
        return Err("a list did not load whole, or writing it back changed its rows".into());
    }
    println!("  {purchases} lines and {tracks} entries of playlists load as lists, and keep their rows");
    Ok(())
}

fn cells(conn: &mut Conn, table: &str) -> Outcome<Cells> {
    let mut rows = LoadConnection::<DefaultLoadingMode>::load(conn, diesel::sql_query(format!("SELECT * FROM {table} LIMIT 1")))?;
    let first = rows.next().ok_or("a table is empty")??;
    let names: Vec<_> = (0..first.field_count()).filter_map(|at| Some(first.get(at)?.field_name()?.to_owned())).collect();
    drop((first, rows));

    let texts: Vec<_> = names.iter().map(|name| AS_TEXT.replace("{}", name)).collect();
    let (query, mut cells) = (diesel::sql_query(format!("SELECT {} FROM {table}", texts.join(", "))), Cells::new());
    for row in LoadConnection::<DefaultLoadingMode>::load(conn, query)? {
        let row = row?;
        let text = |at: usize| row.get_value::<Nullable<Text>, Option<String>, _>(at).map_err(|cause| cause.to_string());
        for (at, name) in names.iter().enumerate() {
            cells.insert((text(0)?.unwrap_or_default(), name.clone()), text(at)?);
        }
    }
    Ok(cells)
}

/// Each row loaded or is named as invalid, and writing it back changed only what was not canonical.
fn compare(table: &str, report: &Report, loaded: usize, before: &Cells, after: &Cells) -> Outcome {
    let (invalid, stale): (Vec<_>, Vec<_>) = report.findings().iter().partition(|finding| finding.is_invalid());
    let refused: BTreeSet<_> = invalid.iter().map(|finding| finding.key()).collect();
    let rows: BTreeSet<_> = before.keys().map(|(key, _)| key).collect();
    if loaded + refused.len() != rows.len() || before.len() != after.len() {
        return Err(format!("{table}: of {} rows, {loaded} load and the audit names {}", rows.len(), refused.len()).into());
    }
    let changed: Vec<_> = before.iter().filter(|(cell, text)| after.get(cell) != Some(text)).map(|(cell, _)| cell).collect();
    let is_stale = |(key, column): &(String, String)| {
        let mut violations = stale.iter().filter(|finding| finding.key() == key).flat_map(|finding| finding.violations());
        violations.any(|violation| violation.columns().contains(column))
    };
    if let Some((key, column)) = changed.iter().find(|cell| !is_stale(cell)) {
        return Err(format!("{table} {key}: writing it back changed {column}, which was canonical").into());
    }
    println!("  {table}: {loaded} of {} rows load; writing them back changed {} values, all non-canonical", rows.len(), changed.len());
    invalid.iter().for_each(|finding| println!("    {}: {finding}", finding.key()));
    Ok(())
}
