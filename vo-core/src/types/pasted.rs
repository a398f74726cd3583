//! Text that is kept as written, less what pasting leaves at its ends.

use super::is_invisible;
use crate::rules::normalize::has_solid_ends;

#[inline]
pub fn trim(mut text: String) -> String {
    if has_solid_ends(&text) {
        return text;
    }
    let is_padding = |c: char| c.is_whitespace() || is_invisible(c);
    text.truncate(text.trim_end_matches(is_padding).len());
    let padding = text.len() - text.trim_start_matches(is_padding).len();
    if padding > 0 {
        text.drain(..padding);
    }
    text
}
