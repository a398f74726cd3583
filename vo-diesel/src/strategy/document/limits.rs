//! The same limits on writing and loading, so that what was written can be loaded, on any backend.

use vo_core::{Error, Violation};

/// Half of MariaDB's default packet.
const MAX_BYTES: usize = 8 << 20;
/// MariaDB takes a document with 32 levels for invalid.
const MAX_DEPTH: usize = 31;

#[inline]
pub fn check(json: &str) -> Result<(), Error> {
    check_counting(json, true)
}

/// `jsonb` spells `1e-300` out, so the zeros of numbers do not count here.
#[inline]
pub fn check_stored(json: &str) -> Result<(), Error> {
    check_counting(json, false)
}

#[inline]
fn check_counting(json: &str, zeros: bool) -> Result<(), Error> {
    // Counting brackets is much faster than following strings, and settles most documents.
    // A sum of bytes is vectorised, and one of 255 cannot overflow.
    let count = |chunk: &[u8]| chunk.iter().map(|byte| u8::from(byte | 0x20 == b'{')).sum::<u8>();
    let brackets = || json.as_bytes().chunks(255).map(count).map(usize::from).sum::<usize>();
    if json.len() <= 2 * MAX_DEPTH + 1 || (json.len() <= MAX_BYTES && brackets() <= MAX_DEPTH) {
        Ok(())
    } else {
        measure(json, zeros)
    }
}

fn measure(json: &str, counts_zeros: bool) -> Result<(), Error> {
    let (mut depth, mut bytes, mut in_string, mut escaped) = (0_usize, 0, false, false);
    for byte in json.bytes() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            _ if in_string => {}
            b'{' | b'[' => depth += 1,
            b'}' | b']' => depth = depth.saturating_sub(1),
            // Not counted, since `jsonb` gives back more of it than was written.
            b' ' | b'\t' | b'\n' | b'\r' => continue,
            b'0' if !counts_zeros => continue,
            _ => {}
        }
        bytes += 1;
        if depth > MAX_DEPTH {
            return Err(Violation::new("depth", format!("must nest at most {MAX_DEPTH} levels deep"))
                .with_param("max", MAX_DEPTH)
                .into());
        }
        if bytes > MAX_BYTES {
            return Err(Violation::new("size", format!("must have at most {MAX_BYTES} bytes of JSON"))
                .with_param("max", MAX_BYTES)
                .into());
        }
    }
    Ok(())
}
