//! Counts instructions, by running one duel again in a child under callgrind.

use std::process::Command;

use crate::duel::Bench;
use crate::scratch::Scratch;

pub const FLAG: &str = "--counted";

/// The symbol of [`counted`].
const COUNTED: &str = concat!(module_path!(), "::counted");

/// Callgrind counts inside this function only, and writes one profile for each call.
#[inline(never)]
pub fn counted(work: &mut dyn FnMut()) {
    work();
    // Keeps the call above from becoming a jump, which callgrind would not see return.
    std::hint::black_box(());
}

/// The instructions of each side of the duel. A database server's are not among them.
pub fn count(bench: &Bench, title: &str, sides: usize) -> Vec<f64> {
    let scratch = Scratch::new();
    let output = Command::new("valgrind")
        .args(["--tool=callgrind", "--collect-atstart=no"])
        .args([format!("--toggle-collect={COUNTED}"), format!("--dump-after={COUNTED}")])
        .arg(format!("--callgrind-out-file={}", scratch.join("profile").display()))
        .arg(std::env::current_exe().expect("the program should know its path"))
        .args([FLAG, bench.case, &bench.place.to_string(), title])
        .output()
        .expect("valgrind should be installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let total = |side| {
        let profile = std::fs::read_to_string(scratch.join(&format!("profile.{side}"))).ok()?;
        profile.lines().find_map(|line| line.strip_prefix("totals:"))?.trim().parse().ok()
    };
    (1..=sides).map(|side| total(side).expect("callgrind should write a profile for each side")).collect()
}
