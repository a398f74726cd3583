//! The rules on text, as patterns.

use crate::rules::text::TextRule;

pub(super) fn pattern(rule: TextRule) -> String {
    match rule {
        TextRule::Ascii => r"^[\x00-\x7F]*$".into(),
        // A validator with an older Unicode takes some of today's letters for marks, or for unassigned.
        TextRule::Alphanumeric => r"^[\p{Alphabetic}\p{N}\p{M}\p{Cn}]*$".into(),
        TextRule::NoControl => r"^[^\x00-\x1F\x7F-\x9F]*$".into(),
        TextRule::StartsWith(piece) => format!("^{}", escaped(piece)),
        TextRule::EndsWith(piece) => format!("{}$", escaped(piece)),
        TextRule::Contains(piece) => escaped(piece),
    }
}

/// With the `u` flag, it is an error to escape any other character.
fn escaped(piece: &str) -> String {
    piece.chars().flat_map(|c| r"^$\.*+?()[]{}|".contains(c).then_some('\\').into_iter().chain([c])).collect()
}
