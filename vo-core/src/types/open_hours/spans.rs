//! The canonical form of a list of spans.

use super::{Span, WEEK};
use crate::Violation;

fn is_valid(&(start, end): &Span) -> bool {
    start < end && end <= WEEK
}

/// Sorts, and joins the spans that touch. A list with a bad span stays as it is, for `check`.
#[inline]
pub fn merge(mut spans: Vec<Span>) -> Vec<Span> {
    if spans.windows(2).all(|pair| pair[0].1 < pair[1].0) || !spans.iter().all(is_valid) {
        return spans;
    }
    spans.sort_unstable();
    spans.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1;
        if touches {
            kept.1 = kept.1.max(next.1);
        }
        touches
    });
    spans
}

#[inline]
pub fn check(spans: &[Span]) -> Result<(), Violation> {
    spans.iter().position(|span| !is_valid(span)).map_or(Ok(()), |index| {
        Err(Violation::new("span", "must end after it starts, and by minute 10080").at(&format!("[{index}]")))
    })
}
