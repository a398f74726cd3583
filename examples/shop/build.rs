//! Rebuilds when a migration is added, which `embed_migrations!` cannot notice.

fn main() {
    println!("cargo::rerun-if-changed=migrations");
}
