//! Text that is kept as written, less what pasting leaves at its ends.

use super::is_invisible;

#[inline]
pub fn trim(mut text: String) -> String {
    let solid = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    if solid(text.as_bytes().first()) && solid(text.as_bytes().last()) {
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
