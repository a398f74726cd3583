//! Seeded input for property tests, so that a failure repeats.

pub use fastrand::Rng;

/// Characters that trip up trimming, case mapping, normalisation, JSON and SQL.
const AWKWARD: &[char] = &[
    ' ', '\t', '\n', '\u{a0}', '\u{2003}', '\u{200f}', '\u{feff}', '\'', '"', '\\', '%', '_', '?', '$', '{',
    '[', 'ß', 'İ', 'ı', 'Σ', 'ς', 'ǅ', 'J', 'ΐ', 'ﬁ', 'Å', 'é', 'e', '\u{301}', '\u{308}', '\u{30c}',
    '\u{345}', '\u{fffd}', '한', '\u{1112}', '\u{1161}', '🦀',
];

/// Runs `check` on `cases` inputs, each from its own seed, and names the seed of a failure.
pub fn for_seeds(cases: u64, mut check: impl FnMut(&mut Rng)) {
    struct Seed(u64);

    impl Drop for Seed {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("failed with seed {}", self.0);
            }
        }
    }

    for seed in (0..cases).map(Seed) {
        check(&mut Rng::with_seed(seed.0));
    }
}

/// Up to `max` characters, plain and awkward, but never NUL.
pub fn text(rng: &mut Rng, max: usize) -> String {
    let character = |rng: &mut Rng| match rng.u8(..8) {
        0..4 => rng.alphanumeric(),
        4..7 => AWKWARD[rng.usize(..AWKWARD.len())],
        _ => rng.char('\u{1}'..),
    };
    (0..rng.usize(..=max)).map(|_| character(rng)).collect()
}

/// Any finite float, with the edge cases likely.
pub fn float(rng: &mut Rng) -> f64 {
    let edges = [0.0, -0.0, 1.0, 0.1, 1.577_777_777_777_000_1, 1e21, f64::MAX, f64::MIN_POSITIVE, 5e-324];
    let float = if rng.u8(..4) == 0 { edges[rng.usize(..edges.len())] } else { f64::from_bits(rng.u64(..)) };
    if float.is_finite() { float } else { rng.f64() }
}
