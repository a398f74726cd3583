//! The `regex` rule.

use std::sync::OnceLock;

use regex::Regex;

use crate::Violation;

/// A pattern that is compiled on first use and kept.
pub struct Pattern {
    source: &'static str,
    compiled: OnceLock<Result<Regex, regex::Error>>,
}

impl Pattern {
    pub const fn new(source: &'static str) -> Self {
        Self { source, compiled: OnceLock::new() }
    }

    pub fn check(&self, text: &str) -> Result<(), Violation> {
        let message = match self.compiled.get_or_init(|| Regex::new(self.source)) {
            Ok(regex) if regex.is_match(text) => return Ok(()),
            Ok(_) => format!("must match the pattern {}", self.source),
            // The macro checks literals only, and not the size of the compiled form.
            Err(error) => format!("cannot be checked, as its pattern does not compile: {error}"),
        };
        Err(Violation::built_in("regex", message).with_param("pattern", self.source))
    }
}
