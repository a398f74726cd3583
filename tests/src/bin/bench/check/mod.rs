//! The time of `cargo check` on generated crates, with their dependencies already checked.

mod sources;
mod workspace;

use workspace::{Package, Workspace};

use crate::duel::{Bench, Mode};

const SERDE: &str = r#"serde = "1""#;
const NUTYPE: &str = r#"nutype = { version = "0.8", features = ["serde"] }"#;
const NUTYPE_UNCHECKED: &str = r#"nutype = { version = "0.8", features = ["serde", "derive_unchecked"] }"#;
const DIESEL: &str = r#"diesel = { version = "2.4", default-features = false, features = ["std", "sqlite", "32-column-tables"] }"#;
const DERIVE_NEWTYPE: &str = r#"diesel-derive-newtype = "2.1""#;
const VO_CORE: &str = "vo-core.workspace = true";
const VO_DIESEL: &str = "vo-diesel.workspace = true";

pub fn newtypes(bench: &Bench) {
    if *bench.mode != Mode::Full {
        return;
    }
    let workspace = Workspace::new([
        Package { name: "alone", dependencies: &[VO_CORE], source: sources::our_newtypes() },
        Package { name: "stored", dependencies: &[VO_CORE, VO_DIESEL], source: sources::our_newtypes() },
        Package { name: "peer", dependencies: &[NUTYPE, SERDE], source: sources::nutype_newtypes("") },
        Package {
            name: "stored_peer",
            dependencies: &[NUTYPE_UNCHECKED, SERDE, DIESEL, DERIVE_NEWTYPE],
            source: sources::nutype_newtypes("derive_unchecked(diesel_derive_newtype::DieselNewType)"),
        },
    ]);
    bench
        .duel("200 newtypes, without vo-diesel in the build", |watch| workspace.check(watch, "alone"))
        .peer("nutype with the same traits", Some(1.0), |watch| workspace.check(watch, "peer"))
        .run(7);
    bench
        .duel("200 newtypes, with vo-diesel in the build", |watch| workspace.check(watch, "stored"))
        .peer("nutype with diesel-derive-newtype", Some(0.9), |watch| workspace.check(watch, "stored_peer"))
        .run(7);
}

pub fn records(bench: &Bench) {
    if *bench.mode != Mode::Full {
        return;
    }
    let workspace = Workspace::new([
        Package { name: "ours", dependencies: &[DIESEL, VO_DIESEL], source: sources::our_records() },
        Package { name: "peer", dependencies: &[DIESEL], source: sources::diesel_records() },
    ]);
    bench
        .duel("30 records of 20 columns", |watch| workspace.check(watch, "ours"))
        .peer("Diesel's derives", None, |watch| workspace.check(watch, "peer"))
        .run(3);
}
