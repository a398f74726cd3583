//! A Cargo workspace in a temporary folder, on this checkout's crates and locked versions.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::duel::Stopwatch;
use crate::scratch::Scratch;

pub struct Package {
    pub name: &'static str,
    /// Lines of its manifest.
    pub dependencies: &'static [&'static str],
    pub source: String,
}

pub struct Workspace(Scratch);

impl Workspace {
    /// Writes the packages, and checks each once so that its dependencies are ready.
    pub fn new<const N: usize>(packages: [Package; N]) -> Self {
        let (workspace, checkout) = (Self(Scratch::new()), Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
        let manifest = format!(
            "[workspace]\nresolver = '3'\nmembers = {:?}\n[workspace.dependencies]\n\
            vo-core = {{ path = {:?} }}\nvo-diesel = {{ path = {:?}, features = ['sqlite'] }}\n",
            packages.each_ref().map(|package| package.name),
            checkout.join("vo-core"),
            checkout.join("vo-diesel"),
        );
        fs::write(workspace.0.join("Cargo.toml"), manifest).unwrap();
        fs::copy(checkout.join("Cargo.lock"), workspace.0.join("Cargo.lock")).unwrap();
        for Package { name, dependencies, source } in &packages {
            let (folder, dependencies) = (workspace.0.join(name), dependencies.join("\n"));
            let manifest =
                format!("[package]\nname = '{name}'\nedition = '2024'\n[dependencies]\n{dependencies}\n");
            fs::create_dir_all(folder.join("src")).unwrap();
            fs::write(folder.join("Cargo.toml"), manifest).unwrap();
            fs::write(folder.join("src/lib.rs"), source).unwrap();
        }
        packages.iter().for_each(|package| drop(workspace.cargo_check(package.name)));
        workspace
    }

    /// Checks one package again, from nothing.
    pub fn check(&self, watch: &mut Stopwatch, package: &str) {
        let source = self.0.join(package).join("src/lib.rs");
        fs::write(&source, fs::read(&source).unwrap()).unwrap();
        let log = watch.time(|| self.cargo_check(package));
        let is_work =
            |line: &&str| ["Checking", "Compiling"].iter().any(|verb| line.trim().starts_with(verb));
        assert_eq!(log.lines().filter(is_work).count(), 1, "only {package} should be checked:\n{log}");
    }

    fn cargo_check(&self, package: &str) -> String {
        // Beside this program, so that the next run finds the dependencies checked.
        let target =
            std::env::current_exe().expect("the program should know its path").with_file_name("checked");
        let output = Command::new("cargo")
            .args(["check", "--color=never", "--package", package])
            .env("CARGO_INCREMENTAL", "0")
            .env("CARGO_TARGET_DIR", target)
            .current_dir(self.0.join(""))
            .output()
            .expect("cargo should start");
        let log = String::from_utf8_lossy(&output.stderr).into_owned();
        assert!(output.status.success(), "{log}");
        log
    }
}
