//! The one way in for text that is parsed: a length limit, then one spelling for each character.

use super::is_invisible;
use crate::gate::Gate;
use crate::rules::validate;
use crate::{Error, Violation};

/// The zero of each script whose digits CLDR uses by default or as a locale's native ones.
const ZEROS: [char; 22] = [
    '\u{660}',
    '\u{6f0}',
    '\u{7c0}',
    '\u{966}',
    '\u{9e6}',
    '\u{a66}',
    '\u{ae6}',
    '\u{b66}',
    '\u{be6}',
    '\u{c66}',
    '\u{ce6}',
    '\u{d66}',
    '\u{e50}',
    '\u{ed0}',
    '\u{f20}',
    '\u{1040}',
    '\u{17e0}',
    '\u{1810}',
    '\u{1c50}',
    '\u{abf0}',
    '\u{11136}',
    '\u{1e950}',
];

/// Gives `read` the trimmed, plain form of `text`, and names the type `V` in any error.
///
/// A violation quotes the whole input unless it already quotes a piece of it.
pub fn parse<V: Gate>(
    text: &str,
    max_bytes: usize,
    read: impl FnOnce(&str) -> Result<V, Error>,
) -> Result<V, Error> {
    let quote = |violation: Violation| match violation.input() {
        Some(_) => violation,
        None => violation.with_input(text),
    };
    validate::len_bytes(&text, ..=max_bytes)
        .map_err(Error::from)
        .and_then(|()| read(plain_text(text).trim()))
        .map_err(|error| error.map(quote).of(V::NAME))
}

/// One spelling for each character, and none that is invisible.
pub fn plain_text(text: &str) -> String {
    text.chars().filter(|&c| !is_invisible(c)).map(plain).collect()
}

/// Not NFKC, which would turn the `²` of `10²` into a digit. Tabs and line breaks stay as they are,
/// so that two pasted cells do not read as one grouped number.
fn plain(c: char) -> char {
    let shifted = |from: char, to: char| char::from_u32(c as u32 - from as u32 + to as u32).unwrap_or(c);
    match c {
        '\0'..='\x7f' => c,
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' => ' ',
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' => '-',
        '\u{2018}' | '\u{2019}' | '\u{2bb}' | '\u{2bc}' => '\'',
        '！'..='～' => shifted('！', '!'),
        '￡' => '£',
        '￥' => '¥',
        '￦' => '₩',
        _ => {
            let zero = ZEROS.into_iter().find(|&zero| (zero as u32..zero as u32 + 10).contains(&(c as u32)));
            zero.map_or(c, |zero| shifted(zero, '0'))
        }
    }
}
