//! Peak resident memory, which includes what SQLite and libpq allocate. Each job has its own process.

use std::process::Command;

pub const FLAG: &str = "--peak-memory";

/// In KiB.
pub fn peak_of_child(backend: &str, job: &str, url: &str) -> f64 {
    let program = std::env::current_exe().expect("the program should know its path");
    let output =
        Command::new(program).args([FLAG, backend, job, url]).output().expect("the child should start");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).trim().parse().expect("the child should print its peak")
}

/// The child's last step.
pub fn print_own_peak() {
    let status = std::fs::read_to_string("/proc/self/status").expect("measuring memory needs Linux's /proc");
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    println!("{}", peak.expect("the status should have the peak"));
}
