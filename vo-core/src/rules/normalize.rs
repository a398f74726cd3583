//! The built-in normalisers. None allocates for text that is already in form.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use unicode_normalization::{UnicodeNormalization, is_nfc};

#[diagnostic::on_unimplemented(
    message = "this rule works on text, and `{Self}` is not text",
    label = "needs a `String`",
    note = "for the items of a collection, write `each(…)`; for any other type, `with = your_function`"
)]
pub trait Text: Sized {
    fn text(&self) -> &str;
    fn edit(self, change: impl FnOnce(&mut String)) -> Self;
}

#[diagnostic::do_not_recommend]
impl Text for String {
    #[inline]
    fn text(&self) -> &str {
        self
    }

    #[inline]
    fn edit(mut self, change: impl FnOnce(&mut String)) -> Self {
        change(&mut self);
        self
    }
}

macro_rules! text_through_string {
    ($($text:ty: $owned:expr),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Text for $text {
            fn text(&self) -> &str {
                self
            }

            fn edit(self, change: impl FnOnce(&mut String)) -> Self {
                $owned(self).edit(change).into()
            }
        }
    )*};
}
text_through_string!(Box<str>: String::from, Cow<'_, str>: String::from, Arc<str>: copied, Rc<str>: copied);

fn copied(shared: impl AsRef<str>) -> String {
    shared.as_ref().to_owned()
}

#[inline]
pub fn trim<T: Text>(value: T) -> T {
    if has_solid_ends(value.text()) {
        return value;
    }
    let kept = unpadded(value.text());
    if kept.len() == value.text().len() {
        return value;
    }
    value.edit(|text| {
        text.truncate(kept.end);
        text.drain(..kept.start);
    })
}

#[inline]
pub(crate) fn has_solid_ends(text: &str) -> bool {
    let is_solid = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    is_solid(text.as_bytes().first()) && is_solid(text.as_bytes().last())
}

#[inline]
fn unpadded(text: &str) -> Range<usize> {
    let rest = text.trim_ascii_start();
    let (start, ascii) = (text.len() - rest.len(), rest.trim_ascii_end());
    if has_solid_ends(ascii) {
        return start..start + ascii.len();
    }
    let kept = ascii.trim_end();
    start + kept.len() - kept.trim_start().len()..start + kept.len()
}

const UPPER: u8 = 1;
const LOWER: u8 = 2;
const NOT_ASCII: u8 = 4;

static BYTE_KINDS: [u8; 256] = {
    let (mut kinds, mut byte) = ([NOT_ASCII; 256], 0_u8);
    while byte.is_ascii() {
        kinds[byte as usize] = match byte {
            b'A'..=b'Z' => UPPER,
            b'a'..=b'z' => LOWER,
            _ => 0,
        };
        byte += 1;
    }
    kinds
};

macro_rules! change_case {
    ($name:ident, $is_in_case:ident, $other_case:ident, $in_place:ident, $convert:ident) => {
        #[inline]
        pub fn $name<T: Text>(value: T) -> T {
            let text = value.text();
            let kinds = text.bytes().fold(0, |kinds, byte| kinds | BYTE_KINDS[usize::from(byte)]);
            // Asking for a letter's case is much cheaper than converting it.
            let stays = |c: char| c.is_ascii() || c.$is_in_case() || c.$convert().eq([c]);
            if kinds & NOT_ASCII != 0 && !text.chars().all(stays) {
                value.edit(|text| *text = text.$convert())
            } else if kinds & $other_case != 0 {
                value.edit(|text| text.$in_place())
            } else {
                value
            }
        }
    };
}
change_case!(lowercase, is_lowercase, UPPER, make_ascii_lowercase, to_lowercase);
change_case!(uppercase, is_uppercase, LOWER, make_ascii_uppercase, to_uppercase);

#[inline]
pub fn nfc<T: Text>(value: T) -> T {
    // Nothing below U+0300, whose first byte in UTF-8 is 0xCC, combines or decomposes.
    let text = value.text();
    if text.is_ascii() || text.bytes().all(|byte| byte < 0xCC) || is_nfc(text) {
        return value;
    }
    value.edit(|text| *text = text.nfc().collect())
}
