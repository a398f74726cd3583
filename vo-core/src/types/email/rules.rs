//! The normaliser and the validator. Both run on every load, so plain ASCII has a path of its own.

use unicode_properties::{GeneralCategoryGroup as Group, UnicodeGeneralCategory};

use super::domain;
use super::plain::{is_atom_byte, is_plain};
use crate::Violation;
use crate::rules::normalize::{lowercase, nfc};
use crate::rules::validate::len_bytes;
use crate::types::pasted;

const MAX_ADDRESS: usize = 254;
const MAX_LOCAL_PART: usize = 64;

/// More than all the hyphens of an address.
const NEEDS_WORK: u32 = 255;

/// For each byte: 1 for a hyphen, and `NEEDS_WORK` if it may have to change.
static DIRT: [u32; 256] = {
    let (mut dirt, mut byte) = ([NEEDS_WORK; 256], 0_u8);
    while byte.is_ascii() {
        if byte.is_ascii_graphic() && !byte.is_ascii_uppercase() {
            dirt[byte as usize] = (byte == b'-') as u32;
        }
        byte += 1;
    }
    dirt
};

/// Leaves alone what it cannot normalise, for `validate` to name the cause.
#[inline]
pub fn normalize(address: String) -> String {
    // "--" may belong to an `xn--` label.
    let is_clean = || match address.bytes().map(|byte| DIRT[usize::from(byte)]).sum() {
        0..2 => true,
        2..NEEDS_WORK => !address.contains("--"),
        _ => false,
    };
    if address.len() <= MAX_ADDRESS && is_clean() {
        return address;
    }
    let mut address = pasted::trim(address);
    if address.len() > MAX_ADDRESS {
        address
    } else if address.is_ascii() && !address.contains("--") {
        address.make_ascii_lowercase();
        address
    } else {
        normalize_international(&address).unwrap_or(address)
    }
}

fn normalize_international(address: &str) -> Option<String> {
    let (local, domain) = address.split_once('@')?;
    // NFC would hide a `<` under a following mark, and IDNA would drop invisible characters.
    if !local.chars().all(fits_local_part) || !domain.chars().all(is_visible) {
        return None;
    }
    // IDNA leaves Cherokee in upper case.
    let domain = lowercase(domain::to_unicode(domain)?);
    Some(format!("{}@{domain}", nfc(lowercase(nfc(local.to_owned())))))
}

#[inline]
pub fn validate(address: &str) -> Result<(), Violation> {
    if is_plain(address.as_bytes()) { Ok(()) } else { validate_in_full(address) }
}

fn validate_in_full(address: &str) -> Result<(), Violation> {
    if address.chars().nth(MAX_ADDRESS).is_some() {
        // The declared `len` rule reports this one.
        return Ok(());
    }
    len_bytes(&address, ..=MAX_ADDRESS)?;
    let (local, domain) = split(address)?;
    check_local_part(local)?;
    if let Some(hidden) = domain.chars().find(|&c| !is_visible(c)) {
        return Err(stray("domain", "after", hidden));
    }
    if local.len() + 1 + domain::check(domain)?.len() > MAX_ADDRESS {
        return Err(too_long("must have at most 254 bytes with its domain in ASCII", MAX_ADDRESS));
    }
    Ok(())
}

fn split(address: &str) -> Result<(&str, &str), Violation> {
    let (code, message) = match address.rsplit_once('@') {
        None => ("at_sign", "must have an @"),
        Some((local, domain)) if local.contains('<') && domain.contains('>') => {
            ("display_name", "must be the address alone, without a display name or angle brackets")
        }
        Some((local, _)) if local.contains('"') => ("quoted_local_part", "must not have a quoted local part"),
        Some((local, _)) if local.contains('@') => ("at_sign", "must be one address, with one @"),
        Some((_, domain)) if domain.starts_with('[') => {
            ("ip_literal", "must have a domain name, not an IP literal")
        }
        Some(halves) => return Ok(halves),
    };
    Err(Violation::new(code, message))
}

fn check_local_part(local: &str) -> Result<(), Violation> {
    let leading_mark = local.chars().next().filter(|c| c.general_category_group() == Group::Mark);
    if let Some(c) = leading_mark.or_else(|| local.chars().find(|&c| !fits_local_part(c))) {
        Err(stray("local_part", "before", c))
    } else if local.is_empty() {
        Err(Violation::new("local_part", "must have something before the @"))
    } else if local.split('.').any(str::is_empty) {
        Err(Violation::new("local_part", "must not have a leading, trailing or doubled dot before the @"))
    } else if local.len() > MAX_LOCAL_PART {
        Err(too_long("must have at most 64 bytes before the @", MAX_LOCAL_PART))
    } else {
        Ok(())
    }
}

fn fits_local_part(c: char) -> bool {
    if c.is_ascii() { c == '.' || is_atom_byte(c as u8) } else { is_visible(c) }
}

fn is_visible(c: char) -> bool {
    !matches!(c.general_category_group(), Group::Separator | Group::Other)
}

fn stray(code: &'static str, side: &str, c: char) -> Violation {
    Violation::new(code, format!("must not have U+{:04X} {side} the @", u32::from(c)))
        .with_input(&c.to_string())
}

fn too_long(message: &'static str, max: usize) -> Violation {
    Violation::new("len", message).with_param("max", max).with_param("unit", "bytes")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_check_accepts_only_what_the_full_one_does() {
        let mut texts = vec![String::new()];
        for _ in 0..7 {
            texts = texts
                .iter()
                .flat_map(|text| ["", "a", "1", "-", ".", "@"].map(|end| text.clone() + end))
                .collect();
        }
        for c in ('\0'..='\u{ff}').map(String::from) {
            texts.extend(
                ["_@a.b", "a_@a.b", "a@_.b", "a@a_a.b", "a@a._b", "a@a.b_"].map(|text| text.replace('_', &c)),
            );
        }
        for long in (60..70).map(|length| "a".repeat(length)) {
            texts.extend(["_@a.b", "a@_.b", "a@a._"].map(|text| text.replace('_', &long)));
        }
        for text in texts.iter().filter(|text| is_plain(text.as_bytes())) {
            assert_eq!(validate_in_full(text), Ok(()), "{text}");
        }
        for text in ["a@a.a", "Ada.L+x@mail-1.example2.co.uk", &format!("{}@a.b", "a".repeat(63))] {
            assert!(is_plain(text.as_bytes()), "{text}");
        }
    }
}
