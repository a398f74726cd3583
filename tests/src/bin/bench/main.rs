//! Runs each benchmark beside its peer and prints the ratios. Start it with `scripts/bench`.
//!
//! A wrong result ends the run with a panic. A missed target is only reported.
#![allow(unexpected_cfgs, reason = "in what Toasty generates")]
#![allow(clippy::duplicate_mod, reason = "the storage cases are compiled once for each backend")]

mod bulk;
mod callgrind;
mod check;
mod construct;
mod data;
mod duel;
mod mariadb;
mod memory;

mod postgres;
mod report;
mod scratch;
mod sqlite;

use std::process::ExitCode;

use duel::{Bench, Mode};

type Case = (&'static str, &'static [fn(&Bench)]);

macro_rules! on_each_backend {
    ($case:ident) => {
        &[sqlite::storage::$case::run, postgres::storage::$case::run, mariadb::storage::$case::run]
    };
}

const CASES: &[Case] = &[
    ("load", on_each_backend!(load)),
    ("plain", on_each_backend!(plain)),
    ("insert", on_each_backend!(insert)),
    ("intern", on_each_backend!(intern)),
    ("find", on_each_backend!(find)),
    ("single", on_each_backend!(single)),
    ("lists", on_each_backend!(lists)),
    ("money", on_each_backend!(money)),
    ("fetch", &[bulk::fetch]),
    ("copy", &[bulk::copy]),
    ("construct", &[construct::run]),
    ("scale", on_each_backend!(scale)),
    ("check-newtypes", &[check::newtypes]),
    ("check-records", &[check::records]),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match arguments.as_slice() {
        [memory::FLAG, sqlite::NAME, job, url] => sqlite::storage::scale::run_job(job, url),
        [memory::FLAG, postgres::NAME, job, url] => postgres::storage::scale::run_job(job, url),
        [memory::FLAG, mariadb::NAME, job, url] => mariadb::storage::scale::run_job(job, url),
        [callgrind::FLAG, case, place, title] => {
            return run(&Mode::Counted { title: (*title).to_owned() }, &[case], place.parse().ok());
        }
        _ => {
            let (smoke, names): (Vec<&str>, Vec<&str>) =
                arguments.iter().partition(|&&word| word == "--smoke");
            return run(if smoke.is_empty() { &Mode::Full } else { &Mode::Smoke }, &names, None);
        }
    }
    ExitCode::SUCCESS
}

/// Runs the named cases, or all if there is no name.
fn run(mode: &Mode, names: &[&str], only_place: Option<usize>) -> ExitCode {
    let known: Vec<&str> = CASES.iter().map(|(name, _)| *name).collect();
    if !names.iter().all(|name| known.contains(name)) {
        eprintln!("usage: scripts/bench [--smoke] [CASE...]\ncases: {}", known.join(" "));
        return ExitCode::from(2);
    }
    if *mode == Mode::Full && cfg!(debug_assertions) {
        eprintln!("the figures of a debug build mean nothing: build with --release, or pass --smoke");
        return ExitCode::from(2);
    }
    if only_place.is_none() {
        report::print_heading();
    }
    for &(case, runs) in CASES.iter().filter(|(name, _)| names.is_empty() || names.contains(name)) {
        for (place, run) in runs.iter().enumerate() {
            if only_place.is_none_or(|only| only == place) {
                run(&Bench { mode, case, place });
            }
        }
    }
    ExitCode::SUCCESS
}
