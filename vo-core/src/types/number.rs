//! An unsigned decimal number, written in an unknown locale.

use crate::Violation;

const ARABIC_POINT: char = '\u{66b}';
pub const POINTS: [char; 3] = ['.', ',', ARABIC_POINT];
/// The last three are the Arabic thousands separator, the Arabic comma and the Adlam comma.
const GROUP_SEPARATORS: [char; 7] = ['.', ',', ' ', '\'', '\u{66c}', '\u{60c}', '\u{2e41}'];

/// What the separator of a number such as `1,234` or `1.234` is.
#[derive(Clone, Copy, PartialEq)]
pub enum LoneSeparator {
    /// Either one groups, as the quantity has no fractions.
    #[cfg(feature = "money")]
    Groups,
    /// A dot is the decimal point, as `Display` writes it; a comma could be either.
    DotIsPoint,
    #[cfg(feature = "money")]
    Ambiguous,
}

/// The ASCII digits on each side of the decimal point. One side may be empty.
pub struct Decimal<'a> {
    pub whole: String,
    pub fraction: &'a str,
}

pub fn read(text: &str, lone: LoneSeparator) -> Result<Decimal<'_>, Violation> {
    if !text.ends_with(|c: char| c.is_ascii_digit()) {
        return Err(malformed());
    }
    let (whole, fraction) = split_at_point(text, lone)?;
    ungrouped(whole, fraction)
}

/// Reads a number whose decimal separator is known, and so never groups.
#[cfg(feature = "money")]
pub fn read_with(text: &str, point: char) -> Result<Decimal<'_>, Violation> {
    let (whole, fraction) = text.split_once([point, ARABIC_POINT]).unwrap_or((text, ""));
    let is_digit = |c: char| c.is_ascii_digit();
    let number = ungrouped(whole, fraction).ok();
    number.filter(|_| text.ends_with(is_digit) && fraction.chars().all(is_digit)).ok_or_else(|| {
        let message =
            format!("must have one number, with regular groups and \"{point}\" before any decimals");
        Violation::new("number", message)
    })
}

fn ungrouped<'a>(whole: &str, fraction: &'a str) -> Result<Decimal<'a>, Violation> {
    let Some(separator) = whole.chars().find(|c| !c.is_ascii_digit()) else {
        return Ok(Decimal { whole: whole.to_owned(), fraction });
    };
    let groups: Vec<_> = whole.split(separator).collect();
    if GROUP_SEPARATORS.contains(&separator) && is_grouping(&groups) {
        Ok(Decimal { whole: groups.concat(), fraction })
    } else {
        Err(malformed())
    }
}

fn split_at_point(text: &str, lone: LoneSeparator) -> Result<(&str, &str), Violation> {
    let last = text.chars().rfind(|c| !c.is_ascii_digit()).filter(|last| POINTS.contains(last));
    let Some((point, (whole, fraction))) = last.and_then(|point| Some((point, text.rsplit_once(point)?)))
    else {
        return Ok((text, ""));
    };
    if whole.contains(point) {
        return Ok((text, ""));
    }
    if point == ARABIC_POINT || !is_grouping(&[whole, fraction]) {
        return Ok((whole, fraction));
    }
    match lone {
        #[cfg(feature = "money")]
        LoneSeparator::Groups => Ok((text, "")),
        LoneSeparator::DotIsPoint if point == '.' => Ok((whole, fraction)),
        _ => Err(Violation::new(
            "ambiguous",
            format!(
                "must show whether \"{point}\" groups thousands or starts the decimals: \
                 leave it out, or write the decimals in full, as in 1,234.00"
            ),
        )),
    }
}

/// Groups of three, or the Indian way: twos before a last three.
fn is_grouping(groups: &[&str]) -> bool {
    let [first, middle @ .., last] = groups else { return false };
    let has_width =
        |width| (1..=width).contains(&first.len()) && middle.iter().all(|group| group.len() == width);
    groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()))
        && !first.starts_with('0')
        && last.len() == 3
        && (has_width(3) || has_width(2))
}

fn malformed() -> Violation {
    Violation::new("number", "must have one number, with regular groups and at most one decimal separator")
}
