//! The rules on what text is made of.

use super::validate::Measured;
use crate::Violation;

#[diagnostic::on_unimplemented(
    message = "this rule works on text, and `{Self}` is not text",
    label = "needs a `String`",
    note = "for the items of a collection, write `each(…)`; for any other type, `with = your_function`"
)]
pub trait IsText: AsRef<str> {}

// `AsRef` alone would admit a type that is stored as other text than it shows.
#[diagnostic::do_not_recommend]
impl<T: Measured + AsRef<str>> IsText for T {}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TextRule {
    Ascii,
    Alphanumeric,
    NoControl,
    StartsWith(&'static str),
    EndsWith(&'static str),
    Contains(&'static str),
}

impl TextRule {
    /// The rule's name, which is also its code.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ascii => "ascii",
            Self::Alphanumeric => "alphanumeric",
            Self::NoControl => "no_control",
            Self::StartsWith(_) => "starts_with",
            Self::EndsWith(_) => "ends_with",
            Self::Contains(_) => "contains",
        }
    }

    #[inline]
    pub fn allows(self, text: &str) -> bool {
        match self {
            Self::Ascii => text.is_ascii(),
            Self::Alphanumeric => text.chars().all(char::is_alphanumeric),
            Self::NoControl => !text.contains(char::is_control),
            Self::StartsWith(piece) => text.starts_with(piece),
            Self::EndsWith(piece) => text.ends_with(piece),
            Self::Contains(piece) => text.contains(piece),
        }
    }

    #[inline]
    pub fn check(self, text: &impl IsText) -> Result<(), Violation> {
        if self.allows(text.as_ref()) { Ok(()) } else { Err(self.violation()) }
    }

    #[cold]
    fn violation(self) -> Violation {
        let plain = |message| Violation::built_in(self.name(), message);
        let quoting = |verb, piece: &str| {
            let message = format!("must {verb} \"{}\"", piece.escape_debug());
            Violation::built_in(self.name(), message).with_param("text", piece)
        };
        match self {
            Self::Ascii => plain("must have only ASCII characters"),
            Self::Alphanumeric => plain("must have only letters and digits"),
            Self::NoControl => plain("must not have control characters"),
            Self::StartsWith(piece) => quoting("start with", piece),
            Self::EndsWith(piece) => quoting("end with", piece),
            Self::Contains(piece) => quoting("contain", piece),
        }
    }
}
