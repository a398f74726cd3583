//! What `check_schema` says is true: the database does what each mismatch claims, and no longer after its fix.

use std::collections::BTreeMap;

use diesel::connection::SimpleConnection;
use diesel::sql_types::Text;
use vo_diesel::Mismatch;
use vo_diesel::prelude::*;

use super::records::{Customer, Employee, Invoice, Playlist, Track};
use super::{AS_TEXT, Conn};
use crate::Outcome;

pub fn run(conn: &mut Conn) -> Outcome {
    let mut counts = BTreeMap::<_, usize>::new();
    for check in [Customer::check_schema, Employee::check_schema, Invoice::check_schema, Playlist::check_schema, Track::check_schema] {
        let report = check(conn)?;
        for mismatch in report.mismatches().iter().filter(|mismatch| !mismatch.is_safe()) {
            if takes_a_valid_value(conn, mismatch)? {
                return Err(format!("this is not true: {mismatch}").into());
            }
        }
        for mismatch in report.mismatches() {
            conn.batch_execute(mismatch.fix_sql().ok_or(format!("this has no fix: {mismatch}"))?).map_err(|cause| format!("{mismatch}: {cause}"))?;
            *counts.entry(mismatch.code().to_owned()).or_default() += 1;
        }
        for mismatch in report.mismatches().iter().filter(|mismatch| !mismatch.is_safe()) {
            if !takes_a_valid_value(conn, mismatch)? {
                return Err(format!("its fix did not mend this: {mismatch}").into());
            }
        }
        if let Some(left) = check(conn)?.mismatches().first() {
            return Err(format!("this is left after the fixes: {left}").into());
        }
    }
    println!("  mismatches, each mended by its fix: {counts:?}");
    Ok(())
}

/// Whether the database keeps what the mismatch says that it would not. Nothing stays changed.
fn takes_a_valid_value(conn: &mut Conn, mismatch: &Mismatch) -> Outcome<bool> {
    let (table, column) = (mismatch.table(), mismatch.column().ok_or(format!("no column: {mismatch}"))?);
    let value = match mismatch.code() {
        // No rule of these values allows less.
        "length" => "1".repeat(if column.eq_ignore_ascii_case("email") { 254 } else { 300 }),
        "charset" => "🎵".to_owned(),
        "range" => "92233720368547758.07".to_owned(),
        "precision" => "2001-01-01 00:00:00.123456".to_owned(),
        // A record that maps only some columns cannot be inserted.
        "unmapped_column" => "NULL".to_owned(),
        _ => return Err(format!("no way to try this: {mismatch}").into()),
    };
    let (literal, mut is_kept) = (if value == "NULL" { value.clone() } else { format!("'{value}'") }, false);
    let _ = conn.transaction(|conn| {
        conn.batch_execute(&format!("UPDATE {table} SET {column} = {literal}"))?;
        let stored = format!("(SELECT coalesce(max({}), 'NULL') FROM {table})", AS_TEXT.replace("{}", column));
        is_kept = diesel::select(diesel::dsl::sql::<Text>(&stored)).get_result::<String>(conn)? == value;
        Err::<(), _>(diesel::result::Error::RollbackTransaction)
    });
    Ok(is_kept)
}
