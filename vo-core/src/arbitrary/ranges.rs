//! Numbers and characters within limits.

use std::ops::{Bound, RangeBounds};

use arbitrary::{Error, Result, Unstructured};

/// A type whose values can be counted off in order.
#[diagnostic::on_unimplemented(
    message = "there is no way to pick a `{Self}` from a range",
    note = "give this field `#[value(arbitrary = your_function)]`"
)]
pub trait Between: Copy {
    const LEAST: Self;
    const GREATEST: Self;

    fn rank(self) -> u128;
    fn of_rank(rank: u128) -> Self;

    /// Any value from `low` to `high`.
    fn pick(bytes: &mut Unstructured<'_>, low: Self, high: Self) -> Result<Self> {
        by_rank(bytes, low, high)
    }
}

fn by_rank<T: Between>(bytes: &mut Unstructured<'_>, low: T, high: T) -> Result<T> {
    bytes.int_in_range(low.rank()..=high.rank()).map(T::of_rank)
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        #[allow(clippy::cast_sign_loss, clippy::cast_possible_truncation, clippy::cast_possible_wrap)]
        impl Between for $integer {
            const LEAST: Self = Self::MIN;
            const GREATEST: Self = Self::MAX;

            fn rank(self) -> u128 {
                self.abs_diff(Self::MIN) as u128
            }

            fn of_rank(rank: u128) -> Self {
                Self::MIN.wrapping_add(rank as Self)
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! floats {
    ($($float:ty: $bits:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Between for $float {
            const LEAST: Self = Self::MIN;
            const GREATEST: Self = Self::MAX;

            /// The two zeros have one rank.
            fn rank(self) -> u128 {
                let (zero, size) = (u128::from(<$bits>::MAX), u128::from(self.abs().to_bits()));
                if self < 0.0 { zero - size } else { zero + size }
            }

            fn of_rank(rank: u128) -> Self {
                let zero = u128::from(<$bits>::MAX);
                let size = <$bits>::try_from(rank.abs_diff(zero)).map_or(Self::MAX, Self::from_bits);
                if rank < zero { -size } else { size }
            }

            /// By rank alone, nearly all would be tiny or huge.
            fn pick(bytes: &mut Unstructured<'_>, low: Self, high: Self) -> Result<Self> {
                if bytes.arbitrary()? {
                    return by_rank(bytes, low, high);
                }
                let share = Self::from(bytes.arbitrary::<u16>()?) / Self::from(u16::MAX);
                Ok((low * (1.0 - share) + high * share).clamp(low, high))
            }
        }
    )*};
}
floats!(f32: u32, f64: u64);

const SURROGATES: std::ops::Range<u128> = 0xD800..0xE000;

#[diagnostic::do_not_recommend]
impl Between for char {
    const LEAST: Self = Self::MIN;
    const GREATEST: Self = Self::MAX;

    fn rank(self) -> u128 {
        let code = u128::from(self);
        if code < SURROGATES.start { code } else { code - (SURROGATES.end - SURROGATES.start) }
    }

    fn of_rank(rank: u128) -> Self {
        let code = if rank < SURROGATES.start { rank } else { rank + (SURROGATES.end - SURROGATES.start) };
        u32::try_from(code).ok().and_then(Self::from_u32).unwrap_or(Self::MAX)
    }
}

/// The least and the greatest rank that a range allows; `None` if there is none.
pub fn limits<T: Between>(range: impl RangeBounds<T>) -> Option<(u128, u128)> {
    let low = match range.start_bound() {
        Bound::Included(low) => low.rank(),
        Bound::Excluded(low) => low.rank().checked_add(1)?,
        Bound::Unbounded => 0,
    };
    let high = match range.end_bound() {
        Bound::Included(high) => high.rank(),
        Bound::Excluded(high) => high.rank().checked_sub(1)?,
        Bound::Unbounded => u128::MAX,
    };
    Some((low, high))
}

/// A value within all of `ranges`, and often at their edge, where mistakes are.
pub fn between<T: Between>(bytes: &mut Unstructured<'_>, ranges: &[Option<(u128, u128)>]) -> Result<T> {
    let whole = (T::LEAST.rank(), T::GREATEST.rank());
    let shared = ranges.iter().try_fold(whole, |(low, high), range| {
        range.map(|(start, end)| (low.max(start), high.min(end))).filter(|(low, high)| low <= high)
    });
    let (low, high) = shared.ok_or(Error::EmptyChoose)?;
    match bytes.int_in_range(0..=15_u8)? {
        0 => Ok(T::of_rank(low)),
        1 => Ok(T::of_rank(high)),
        _ => T::pick(bytes, T::of_rank(low), T::of_rank(high)),
    }
}
