//! The modules of `vo-diesel` stand on floors, and look only down. docs/architecture.md shows them.

use std::path::Path;

const FLOORS: [&[&str]; 11] = [
    &["dialect", "error"],
    &["backend"],
    &["run"],
    &["mapping"],
    &["strategy"],
    &["query"],
    &["record"],
    &["audit", "ddl"],
    &["schema"],
    &["api"],
    &["private", "lib"],
];

fn floor(module: &str) -> Option<usize> {
    FLOORS.iter().position(|floor| floor.contains(&module))
}

/// What a file, `depth` modules below the crate's root, names there. Anything but a module is empty or no floor.
fn reached(source: &str, depth: usize) -> Vec<String> {
    let code: String = source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    // An exported macro's paths are followed in the crate that uses it.
    let code = code.replace("$crate::", "");
    let roots = ["crate::".to_owned(), "super::".repeat(depth)];
    let paths = roots.iter().flat_map(|root| code.split(root.as_str()).skip(1));
    paths.map(|path| path.chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect()).collect()
}

fn upward(module: &str, source: &str, depth: usize) -> Vec<String> {
    let own = floor(module).unwrap_or_else(|| panic!("give the module `{module}` a floor"));
    let is_allowed = |other: &String| other == module || floor(other).is_some_and(|other| other < own);
    reached(source, depth).into_iter().filter(|other| !is_allowed(other)).collect()
}

fn check(path: &Path, module: &str, depth: usize, faults: &mut Vec<String>) {
    if path.is_dir() {
        for entry in path.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            check(&entry, module, depth + usize::from(!entry.ends_with("mod.rs")), faults);
        }
    } else if path.extension().is_some_and(|extension| extension == "rs") && module != "lib" {
        let names = upward(module, &std::fs::read_to_string(path).unwrap(), depth);
        faults.extend(names.iter().map(|name| format!("{} reaches crate::{name}", path.display())));
    }
}

#[test]
fn no_module_imports_from_its_own_floor_or_above() {
    let (source, mut faults) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("../vo-diesel/src"), Vec::new());
    for path in source.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        check(&path, path.file_stem().unwrap().to_str().unwrap(), 1, &mut faults);
    }
    assert!(faults.is_empty(), "name each item by its module, which must be on a lower floor: {faults:#?}");
}

#[test]
fn each_way_to_reach_upward_is_seen() {
    let source = "use crate::run::Executor; use crate::strategy::column; use crate::Record; use crate::{api};
        use super::Plan; fn f() { super::super::query::g() }
        /// [`x`](crate::audit)";
    assert_eq!(upward("mapping", source, 2), ["strategy", "Record", "", "query"]);
}
