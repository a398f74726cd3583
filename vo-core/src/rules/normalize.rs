//! The built-in normalisers. None allocates for text that is already in form.

use std::borrow::Cow;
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
    let text = value.text();
    let solid = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    if solid(text.as_bytes().first()) && solid(text.as_bytes().last()) {
        return value;
    }
    let kept = text.trim_end();
    let (start, end) = (kept.len() - kept.trim_start().len(), kept.len());
    if (start, end) == (0, text.len()) {
        return value;
    }
    value.edit(|text| {
        text.truncate(end);
        text.drain(..start);
    })
}

macro_rules! change_case {
    ($name:ident, $is_in_case:ident, $is_other_case:ident, $in_place:ident, $convert:ident) => {
        #[inline]
        pub fn $name<T: Text>(value: T) -> T {
            let text = value.text();
            // Asking for a letter's case is much cheaper than converting it.
            let stays = |c: char| c.$is_in_case() || c.$convert().eq([c]);
            if !text.bytes().any(|byte| byte.$is_other_case() || !byte.is_ascii()) {
                value
            } else if text.is_ascii() {
                value.edit(|text| text.$in_place())
            } else if !text.chars().all(|c| c.is_ascii() || stays(c)) {
                value.edit(|text| *text = text.$convert())
            } else if text.bytes().any(|byte| byte.$is_other_case()) {
                value.edit(|text| text.$in_place())
            } else {
                value
            }
        }
    };
}
change_case!(lowercase, is_lowercase, is_ascii_uppercase, make_ascii_lowercase, to_lowercase);
change_case!(uppercase, is_uppercase, is_ascii_lowercase, make_ascii_uppercase, to_uppercase);

#[inline]
pub fn nfc<T: Text>(value: T) -> T {
    // Nothing below U+0300, whose first byte in UTF-8 is 0xCC, combines or decomposes.
    let text = value.text();
    if text.is_ascii() || text.bytes().all(|byte| byte < 0xCC) || is_nfc(text) {
        return value;
    }
    value.edit(|text| *text = text.nfc().collect())
}
