//! `shop check`.

use std::io::{self, Write};
use std::process::ExitCode;

use shop::{Store, service};
use vo_diesel::SchemaReport;

use crate::{Outcome, output};

pub fn run(store: &mut Store<'_>, out: &mut impl Write) -> Outcome {
    let report = service::check(store)?;
    match print(&report, out) {
        Err(cause) if !output::reader_left(&cause) => Err(cause.into()),
        // A reader that stops early must not turn a mismatch into success.
        _ => Ok(if report.is_safe() { ExitCode::SUCCESS } else { ExitCode::FAILURE }),
    }
}

fn print(report: &SchemaReport, out: &mut impl Write) -> io::Result<()> {
    for (line, mismatch) in report.to_string().lines().zip(report.mismatches()) {
        writeln!(out, "{line}")?;
        mismatch.fix_sql().unwrap_or_default().lines().try_for_each(|sql| writeln!(out, "    {sql}"))?;
    }
    let verdict = if report.is_safe() { "safe" } else { "not safe" };
    writeln!(out, "{} mismatches; the tables are {verdict}", report.mismatches().len())?;
    out.flush()
}
