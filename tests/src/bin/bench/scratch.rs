//! A temporary folder that lives as long as its value.

use std::path::PathBuf;

pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new() -> Self {
        let folder = std::env::temp_dir().join(format!("vo_bench_{:x}", fastrand::u64(..)));
        std::fs::create_dir(&folder).expect("the temporary folder should be writable");
        Self(folder)
    }

    pub fn join(&self, path: &str) -> PathBuf {
        self.0.join(path)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.0);
    }
}
