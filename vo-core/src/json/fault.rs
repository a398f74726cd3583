//! The probe's error: typed violations, and where in the document they arose.

use std::fmt;

use serde::de::{self, Expected, Unexpected};

use crate::Violation;
use crate::rules::validate::not_a_name;
use crate::violation::excerpt;
use crate::wire::session;

#[derive(Debug, Default)]
pub(super) struct Fault {
    violations: Vec<Violation>,
    /// The index of the child taken at each level, innermost first.
    trail: Vec<usize>,
}

impl Fault {
    pub(super) fn new(violations: impl IntoIterator<Item = Violation>) -> Self {
        let secret = session::is_secret();
        let hide = |violation: Violation| if secret { violation.redacted() } else { violation };
        Self { violations: violations.into_iter().map(hide).collect(), trail: Vec::new() }
    }

    /// Moves the fault one level out, from the child with this index and path step.
    pub(super) fn within(mut self, index: usize, step: &str) -> Self {
        self.trail.push(index);
        self.violations = self.violations.into_iter().map(|violation| violation.at(step)).collect();
        self
    }

    /// The violations, and their position from the root down.
    pub(super) fn into_findings(mut self) -> (Vec<Violation>, Vec<usize>) {
        self.trail.reverse();
        (self.violations, self.trail)
    }

    fn expected(expected: &dyn Expected) -> Self {
        let wanted = expected.to_string();
        let integer = |min: i128, max: i128| format!("a whole number from {min} to {max}");
        let wanted = match wanted.as_str() {
            "u8" => integer(0, u8::MAX.into()),
            "u16" => integer(0, u16::MAX.into()),
            "u32" => integer(0, u32::MAX.into()),
            "i8" => integer(i8::MIN.into(), i8::MAX.into()),
            "i16" => integer(i16::MIN.into(), i16::MAX.into()),
            "i32" => integer(i32::MIN.into(), i32::MAX.into()),
            "u64" | "u128" | "usize" => "a whole number that is not negative".to_owned(),
            "i64" | "i128" | "isize" => "a whole number".to_owned(),
            "f32" | "f64" => "a number".to_owned(),
            "a sequence" => "an array".to_owned(),
            other if other.starts_with("struct ") || other == "a map" => "an object".to_owned(),
            _ => wanted,
        };
        Self::new([Violation::built_in("type", format!("must be {wanted}"))])
    }
}

pub(super) fn required(key: &str) -> Violation {
    Violation::built_in("required", "is required").at(key)
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        match session::take_raised() {
            Some(error) => Self::new(error.into_violations()),
            None => Self::new([Violation::new("invalid", excerpt(&message.to_string(), 100))]),
        }
    }

    fn invalid_type(_: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::expected(expected)
    }

    fn invalid_value(_: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::expected(expected)
    }

    fn invalid_length(_: usize, expected: &dyn Expected) -> Self {
        Self::expected(expected)
    }

    fn unknown_variant(variant: &str, expected: &'static [&'static str]) -> Self {
        Self::new([not_a_name(variant, expected)])
    }

    fn unknown_field(_: &str, expected: &'static [&'static str]) -> Self {
        let violation = Violation::built_in("unknown_field", "is not a known field");
        Self::new([violation.with_param("allowed", expected.to_vec())])
    }

    fn missing_field(field: &'static str) -> Self {
        Self::new([required(field)])
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.violations.first().map_or(Ok(()), |violation| violation.fmt(f))
    }
}

impl std::error::Error for Fault {}
