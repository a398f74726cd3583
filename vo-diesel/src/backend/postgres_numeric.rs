//! PostgreSQL's `numeric` on the wire, in 16-bit words: the number of groups, the weight of the first, the sign,
//! the scale, and groups of four decimal digits.

use std::fmt::Write;

use crate::error::BoxedError;

const POSITIVE: i16 = 0;
const NEGATIVE: i16 = 0x4000;
const GROUP: usize = 4;

/// `None` for NaN and the infinities.
pub fn digits(bytes: &[u8]) -> Option<String> {
    let mut words = bytes.chunks_exact(2).map(|word| i16::from_be_bytes([word[0], word[1]]));
    let (weight, sign, _scale) = (i32::from(words.nth(1)?), words.next()?, words.next()?);
    let mut text = match sign {
        POSITIVE => String::new(),
        NEGATIVE => "-".to_owned(),
        _ => return None,
    };
    for power in (i32::MIN..=weight.max(0)).rev() {
        let group = if power > weight { Some(0) } else { words.next() };
        if group.is_none() && power < 0 {
            break;
        }
        write!(text, "{}{:04}", if power == -1 { "." } else { "" }, group.unwrap_or(0)).ok()?;
    }
    Some(text)
}

/// The number times ten to the power of `decimals`, if that is a whole number of 64 bits.
#[inline]
pub fn scaled(bytes: &[u8], decimals: u32) -> Option<i64> {
    let mut words = bytes.chunks_exact(2).map(|word| i16::from_be_bytes([word[0], word[1]]));
    let (groups, weight, sign, _scale) = (words.next()?, words.next()?, words.next()?, words.next()?);
    let digits =
        words.try_fold(0_i64, |digits, group| digits.checked_mul(10_000)?.checked_add(group.into()))?;
    let power = 4 * (i64::from(weight) + 1 - i64::from(groups)) + i64::from(decimals);
    let factor = 10_i64.checked_pow(power.unsigned_abs().try_into().ok()?)?;
    let size = if power >= 0 {
        digits.checked_mul(factor)?
    } else {
        (digits % factor == 0).then(|| digits / factor)?
    };
    match sign {
        POSITIVE => Some(size),
        NEGATIVE => Some(-size),
        _ => None,
    }
}

/// The server drops the groups of zeros at either end.
pub fn bytes(digits: &str) -> Result<Vec<u8>, BoxedError> {
    let (sign, digits) = digits.strip_prefix('-').map_or((POSITIVE, digits), |digits| (NEGATIVE, digits));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let (before, after) = (whole.len().next_multiple_of(GROUP), fraction.len().next_multiple_of(GROUP));
    let padded = format!("{whole:0>before$}{fraction:0<after$}");
    let mut words = vec![
        i16::try_from(padded.len() / GROUP)?,
        i16::try_from(before / GROUP)? - 1,
        sign,
        fraction.len().try_into()?,
    ];
    for start in (0..padded.len()).step_by(GROUP) {
        words.push(padded[start..start + GROUP].parse()?);
    }
    Ok(words.into_iter().flat_map(i16::to_be_bytes).collect())
}
