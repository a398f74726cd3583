//! Measures the ready types against a folder of JSON Lines files with known answers and, if a second
//! folder is given, against real input.
//!
//! `cargo run -p vo-tests --features phone,schedule --bin conformance -- DIR [REAL_DIR]`

mod checks;
mod real;
mod tally;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use checks::FILES;
use real::{Shares, TARGETS};
use tally::Tally;

fn main() -> ExitCode {
    let folders: Vec<_> = env::args_os().skip(1).map(PathBuf::from).collect();
    let passed = match folders.as_slice() {
        [known] => known_answers(known),
        [known, real] => known_answers(known) & real_input(real),
        _ => {
            eprintln!("usage: conformance DIR [REAL_DIR]");
            return ExitCode::from(2);
        }
    };
    if passed { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn known_answers(folder: &Path) -> bool {
    let mut passed = has_only(folder, &FILES.map(|(name, _)| name));
    for (name, check) in FILES {
        let mut tally = Tally::default();
        passed &= each_row(&folder.join(name), |line| {
            let outcome = check(line)?;
            tally.count(&outcome);
            Ok(outcome.remark())
        });
        println!("{name:<27} {tally}");
        passed &= tally.passed();
    }
    passed
}

fn real_input(folder: &Path) -> bool {
    let mut passed = has_only(folder, &TARGETS.map(|target| target.file));
    for target in &TARGETS {
        let mut shares = Shares::new(target);
        passed &= each_row(&folder.join(target.file), |line| {
            let ((kind, remark), weight) = (target.check)(line)?;
            shares.count(kind, weight);
            Ok(remark.map(|remark| format!("{}: {remark}", kind.label())))
        });
        println!("{:<27} {shares}", target.file);
        passed &= shares.passed();
    }
    passed
}

/// Prints what `check` remarks on each row. False unless the file has rows, and all are of its kind.
fn each_row(path: &Path, mut check: impl FnMut(&str) -> serde_json::Result<Option<String>>) -> bool {
    let mut read = || {
        let text = fs::read_to_string(path).map_err(|cause| format!("cannot be read: {cause}"))?;
        let text = text.trim_start_matches('\u{feff}');
        for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
            let remark =
                check(line).map_err(|cause| format!("line {number} is not a row of this kind: {cause}"))?;
            if let Some(remark) = remark {
                eprintln!("{}:{number}: {remark}", path.display());
            }
        }
        if text.trim().is_empty() { Err("has no rows".to_owned()) } else { Ok(()) }
    };
    read().inspect_err(|cause| eprintln!("{}: {cause}", path.display())).is_ok()
}

fn has_only(folder: &Path, known: &[&str]) -> bool {
    // A folder that cannot be listed fails on every file.
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let unknown = entries
        .map(|entry| entry.file_name().to_string_lossy().into_owned())
        .filter(|name| name.ends_with(".jsonl") && !known.contains(&name.as_str()));
    unknown.inspect(|name| eprintln!("{name}: no check reads this file")).count() == 0
}
