//! Measures the ready types against a folder of JSON Lines files with known answers.
//!
//! `cargo run -p vo-tests --features phone --bin conformance -- DIR`

mod checks;
mod tally;

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use checks::{Check, FILES};
use tally::Tally;

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [folder] = arguments.as_slice() else {
        eprintln!("usage: conformance DIR");
        return ExitCode::from(2);
    };
    let folder = Path::new(folder);
    let mut passed = true;
    for (name, check) in FILES {
        match measure(&folder.join(name), check) {
            Ok(tally) => {
                println!("{name:<27} {tally}");
                passed &= tally.passed();
            }
            Err(cause) => {
                eprintln!("{name}: {cause}");
                passed = false;
            }
        }
    }
    for name in unknown_files(folder) {
        eprintln!("{name}: no check reads this file");
        passed = false;
    }
    if passed { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn measure(path: &Path, check: Check) -> Result<Tally, String> {
    let text = fs::read_to_string(path).map_err(|cause| format!("cannot be read: {cause}"))?;
    let mut tally = Tally::default();
    let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines());
    for (number, line) in lines.filter(|(_, line)| !line.trim().is_empty()) {
        let outcome =
            check(line).map_err(|cause| format!("line {number} is not a row of this kind: {cause}"))?;
        if let Some(remark) = outcome.remark() {
            eprintln!("{}:{number}: {remark}", path.display());
        }
        tally.count(&outcome);
    }
    if tally.rows() == 0 { Err("has no rows".to_owned()) } else { Ok(tally) }
}

fn unknown_files(folder: &Path) -> impl Iterator<Item = String> {
    // A folder that cannot be listed has already failed on every file.
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries
        .map(|entry| entry.file_name().to_string_lossy().into_owned())
        .filter(|name| name.ends_with(".jsonl") && FILES.iter().all(|(known, _)| known != name))
}
