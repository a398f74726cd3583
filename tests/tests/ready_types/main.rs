//! The ready types of `vo_core::types`.

mod allocations;
#[cfg(all(feature = "phone", feature = "schedule"))]
mod conformance;
mod coordinates;
mod email;
mod location;
mod money;
mod money_rounding;
mod money_text;
mod open_hours;
mod open_hours_text;
#[cfg(feature = "phone")]
mod phone;
#[cfg(feature = "schedule")]
mod schedule;
#[cfg(feature = "schedule")]
mod schedule_text;

use std::fmt::{Debug, Display};
use std::str::FromStr;

use vo_core::Error;
use vo_tests::random::{self, Rng, for_seeds};
use vo_tests::refusal;

#[track_caller]
fn assert_refused<V: FromStr<Err = Error> + Debug>(code: &str, texts: &[&str]) {
    for text in texts {
        assert_eq!(refusal(text.parse::<V>()), [format!(":{code}")], "{text:?}");
    }
}

#[track_caller]
fn assert_parses_back<V: FromStr<Err = Error> + Display + Debug + PartialEq>(value: &V) {
    assert_eq!(value.to_string().parse::<V>().as_ref(), Ok(value), "{value}");
}

/// `valid`, padded to the limit, is read; one byte more is not.
#[track_caller]
fn assert_limit<V: FromStr<Err = Error> + Debug>(valid: &str, max_bytes: usize) {
    let padded = valid.to_owned() + &" ".repeat(max_bytes - valid.len());
    assert!(padded.parse::<V>().is_ok());
    assert_refused::<V>("len", &[&(padded + " ")]);
}

/// Feeds the parser damaged samples: it must not panic, and what it accepts must parse back.
fn fuzz<V: FromStr<Err = Error> + Display + Debug + PartialEq>(
    samples: &[&str],
    parse: impl Fn(&str) -> Result<V, Error>,
) {
    let (mut accepted, mut refused) = (0, 0);
    for_seeds(4000, |rng| match parse(&damaged(rng, samples)) {
        Ok(value) => {
            accepted += 1;
            assert_parses_back(&value);
        }
        Err(error) => {
            refused += 1;
            assert!(!error.to_string().contains(char::is_control), "{error:?}");
        }
    });
    assert!(accepted > 100 && refused > 100, "{accepted} accepted, {refused} refused");
}

fn damaged(rng: &mut Rng, samples: &[&str]) -> String {
    let sample = |rng: &mut Rng| samples[rng.usize(..samples.len())].chars().collect::<Vec<_>>();
    let mut text = sample(rng);
    for _ in 0..rng.u8(1..4) {
        let start = rng.usize(..=text.len());
        let end = rng.usize(start..=text.len().min(start + 2));
        let patch: Vec<_> = if rng.bool() {
            random::text(rng, 2).chars().collect()
        } else {
            let other = sample(rng);
            other[rng.usize(..other.len())..].iter().copied().take(rng.usize(..5)).collect()
        };
        text.splice(start..end, patch);
    }
    text.into_iter().collect()
}
