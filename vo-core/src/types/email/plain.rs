//! Recognises the usual ASCII address in one pass without a branch, as every load asks it.

/// In an address this short, neither the local part nor a label can be too long.
const MAX_BYTES: usize = 67;

#[derive(Clone, Copy)]
enum After {
    Refusal,
    LocalDot,
    LocalAtom,
    At,
    FirstLabel,
    FirstHyphen,
    Dot,
    Digit,
    Letter,
    Hyphen,
}

use After::{At, Digit, Dot, FirstHyphen, FirstLabel, Hyphen, Letter, LocalAtom, LocalDot, Refusal};

const STATES: [After; 10] =
    [Refusal, LocalDot, LocalAtom, At, FirstLabel, FirstHyphen, Dot, Digit, Letter, Hyphen];
const STATE_BITS: u64 = 6;

impl After {
    const fn next(self, byte: u8) -> Self {
        match (self, byte) {
            (LocalDot | LocalAtom, _) if is_atom_byte(byte) => LocalAtom,
            (LocalAtom, b'.') => LocalDot,
            (LocalAtom, b'@') => At,
            (At | FirstLabel | FirstHyphen, b'a'..=b'z' | b'0'..=b'9') => FirstLabel,
            (FirstLabel, b'-') => FirstHyphen,
            (FirstLabel | Digit | Letter, b'.') => Dot,
            (Dot | Digit | Letter | Hyphen, b'0'..=b'9') => Digit,
            (Dot | Digit | Letter | Hyphen, b'a'..=b'z') => Letter,
            (Digit | Letter, b'-') => Hyphen,
            _ => Refusal,
        }
    }

    /// Where its successor is among the bits of a step.
    const fn shift(self) -> u64 {
        self as u64 * STATE_BITS
    }
}

/// For each byte, the state that follows each state.
static STEPS: [u64; 256] = {
    let (mut steps, mut byte) = ([0; 256], 0_u8);
    while byte.is_ascii() {
        let mut at = 0;
        while at < STATES.len() {
            steps[byte as usize] |= STATES[at].next(byte).shift() << STATES[at].shift();
            at += 1;
        }
        byte += 1;
    }
    steps
};

/// Accepts only what the full check accepts, and leaves every label with `--` to it.
#[inline]
pub fn is_plain(address: &[u8]) -> bool {
    let state = |bits: u64| bits % (1 << STATE_BITS);
    let step = |bits, &byte| STEPS[usize::from(byte)] >> state(bits);
    address.len() <= MAX_BYTES && state(address.iter().fold(LocalDot.shift(), step)) == Letter.shift()
}

/// RFC 5322's `atext`.
pub const fn is_atom_byte(byte: u8) -> bool {
    matches!(byte, b'^'..=b'~' | b'/'..=b'9' | b'A'..=b'Z' | b'#'..=b'\'' | b'!' | b'*' | b'+' | b'-' | b'=' | b'?')
}
