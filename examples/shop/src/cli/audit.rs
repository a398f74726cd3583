//! `shop audit`.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use shop::{Store, service};
use vo_diesel::audit::{Finding, Progress};

use crate::{Outcome, output};

pub fn run(store: &mut Store<'_>, repair: bool, out: &mut impl Write) -> Outcome {
    let on_terminal = io::stderr().is_terminal();
    let status = |text: &str| {
        if on_terminal {
            let _ = write!(io::stderr(), "\r\x1b[K{text}");
        }
    };
    let mut written = Ok(());
    let on_finding = |finding: &Finding| {
        if finding.is_invalid() && written.is_ok() {
            status("");
            written = writeln!(out, "shop {}: {finding}", finding.key()).and_then(|()| out.flush());
        }
    };
    let on_progress =
        |progress: Progress| status(&format!("checked {} of {} shops", progress.rows(), progress.total()));
    let report = service::audit(store, repair, on_finding, on_progress);
    status("");
    let report = report?;

    let ending = match report.non_canonical() {
        _ if repair => format!(", {} repaired", report.repaired()),
        0 => String::new(),
        _ => " (filters by value miss those; --repair rewrites them)".to_owned(),
    };
    let (shops, invalid, non_canonical) = (report.rows(), report.invalid(), report.non_canonical());
    let summary = format!(
        "checked {shops} shops: {invalid} invalid values, {non_canonical} not in canonical form{ending}"
    );
    match written.and_then(|()| writeln!(out, "{summary}")).and_then(|()| out.flush()) {
        Err(cause) if repair => output::warn_unconfirmed(&summary, &cause),
        Err(cause) if !output::reader_left(&cause) => return Err(cause.into()),
        // A reader that stops early must not turn findings into success.
        _ => {}
    }
    Ok(if invalid > 0 { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
