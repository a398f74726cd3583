//! The domain of an address: strict UTS 46, narrowed to the letters and digits of IDNA 2008.

use std::borrow::Cow;

use idna::uts46::{AsciiDenyList, DnsLength, Hyphens, Uts46};
use unicode_properties::{GeneralCategory, GeneralCategoryGroup as Group, UnicodeGeneralCategory};

use crate::Violation;

const MAX_LABEL: usize = 63;

pub fn to_unicode(domain: &str) -> Option<Cow<'_, str>> {
    let (unicode, outcome) = Uts46::new().to_unicode(domain.as_bytes(), AsciiDenyList::STD3, Hyphens::Check);
    outcome.ok().map(|()| unicode)
}

pub fn to_ascii(domain: &str) -> Option<Cow<'_, str>> {
    Uts46::new().to_ascii(domain.as_bytes(), AsciiDenyList::STD3, Hyphens::Check, DnsLength::Ignore).ok()
}

/// The ASCII form of a valid domain.
pub fn check(domain: &str) -> Result<Cow<'_, str>, Violation> {
    let refuse = |code, message: &'static str| Err(Violation::new(code, message).with_input(domain));
    if domain.is_empty() {
        return Err(Violation::new("domain", "must have a domain after the @"));
    }
    let Some(ascii) = to_ascii(domain).filter(|_| domain.split('.').all(has_only_letters_and_digits)) else {
        return refuse(
            "domain",
            "must have a valid domain name: letters, digits and inner hyphens between dots",
        );
    };
    if ascii.split('.').any(str::is_empty) {
        refuse("domain", "must not have a leading, trailing or doubled dot after the @")
    } else if ascii.split('.').any(|label| label.len() > MAX_LABEL) {
        refuse("domain", "must have at most 63 bytes between the dots of its domain, in ASCII")
    } else if !ascii.contains('.') {
        refuse("dotless_domain", "must have a dot in its domain")
    } else if ascii.parse::<std::net::Ipv4Addr>().is_ok() {
        refuse("ip_literal", "must have a domain name, not an IP address")
    } else if !ascii.ends_with(|c: char| c.is_ascii_alphabetic()) {
        refuse("domain", "must have a top-level domain that ends in a letter")
    } else {
        Ok(ascii)
    }
}

/// UTS 46 lets symbols and emoji through. The exceptions are those of RFC 5892.
fn has_only_letters_and_digits(label: &str) -> bool {
    let is_greek = |c| matches!(c, '\u{370}'..='\u{3ff}' | '\u{1f00}'..='\u{1fff}');
    let is_hebrew = |c| matches!(c, '\u{591}'..='\u{5f4}');
    let is_japanese = |c| matches!(c, '\u{3041}'..='\u{30fa}' | '\u{3400}'..='\u{9fff}');
    label.char_indices().all(|(index, c)| {
        let (before, after) = (&label[..index], &label[index + c.len_utf8()..]);
        match c {
            '-' | '\u{6fd}' | '\u{6fe}' | '\u{f0b}' | '\u{3007}' => true,
            '\u{640}' | '\u{7fa}' | '\u{302e}' | '\u{302f}' | '\u{3031}'..='\u{3035}' | '\u{303b}' => false,
            // Old Hangul jamo, and marks for symbols and music.
            '\u{1100}'..='\u{11ff}' | '\u{a960}'..='\u{a97f}' | '\u{d7b0}'..='\u{d7ff}' => false,
            '\u{20d0}'..='\u{20ff}' | '\u{1d100}'..='\u{1d24f}' => false,
            '\u{b7}' => before.ends_with('l') && after.starts_with('l'),
            '\u{375}' => after.starts_with(is_greek),
            '\u{5f3}' | '\u{5f4}' => before.ends_with(is_hebrew),
            '\u{30fb}' => label.contains(is_japanese),
            _ => {
                c.general_category_group() == Group::Letter
                    || matches!(
                        c.general_category(),
                        GeneralCategory::DecimalNumber
                            | GeneralCategory::NonspacingMark
                            | GeneralCategory::SpacingMark
                    )
            }
        }
    })
}
