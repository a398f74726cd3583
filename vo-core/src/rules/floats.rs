//! Makes floats fit for `Eq` and `Hash`: finite, and with one zero.

use std::collections::{BTreeMap, HashMap};
use std::hash::{Hash, Hasher};

use crate::error::MAX_VIOLATIONS;
use crate::{Error, Violation};

#[diagnostic::on_unimplemented(
    message = "the floats inside `{Self}` cannot be checked",
    note = "floats may stand alone or in `Option`, `Vec`, `Box`, arrays, tuples of floats and the values of a map",
    note = "anywhere else, wrap the float in a value object of its own, or write `without(Eq)` to leave it unchecked"
)]
pub trait Floats {
    /// Turns `-0.0` into `0.0` and refuses what is not finite.
    fn settle(&mut self) -> Result<(), Error>;
    fn hash_floats<H: Hasher>(&self, state: &mut H);
}

macro_rules! float {
    ($($float:ty)*) => {$(
        impl Floats for $float {
            #[inline]
            fn settle(&mut self) -> Result<(), Error> {
                if *self == 0.0 {
                    *self = 0.0;
                }
                if self.is_finite() {
                    Ok(())
                } else {
                    Err(Violation::built_in("finite", "must be a finite number").into())
                }
            }

            #[inline]
            fn hash_floats<H: Hasher>(&self, state: &mut H) {
                // These bits sort as the numbers do, which gives interning its lock order.
                let bits = f64::from(*self).to_bits();
                state.write_u64(if self.is_sign_negative() { !bits } else { bits | 1 << 63 });
            }
        }
    )*};
}
float!(f32 f64);

fn settle_each<'a, T: Floats + 'a>(items: impl Iterator<Item = &'a mut T>) -> Result<(), Error> {
    let refused =
        items.enumerate().filter_map(|(index, item)| Some(item.settle().err()?.at(&format!("[{index}]"))));
    Error::check(refused.flat_map(Error::into_violations).take(MAX_VIOLATIONS))
}

macro_rules! sequence {
    ($([$($generics:tt)*] $sequence:ty),*) => {$(
        impl<T: Floats, $($generics)*> Floats for $sequence {
            fn settle(&mut self) -> Result<(), Error> {
                settle_each(self.iter_mut())
            }

            fn hash_floats<H: Hasher>(&self, state: &mut H) {
                state.write_usize(self.len());
                self.iter().for_each(|item| item.hash_floats(state));
            }
        }
    )*};
}
sequence!([] [T], [] Vec<T>, [const N: usize] [T; N]);

impl<T: Floats> Floats for Option<T> {
    fn settle(&mut self) -> Result<(), Error> {
        self.as_mut().map_or(Ok(()), T::settle)
    }

    fn hash_floats<H: Hasher>(&self, state: &mut H) {
        self.as_slice().hash_floats(state);
    }
}

impl<T: Floats + ?Sized> Floats for Box<T> {
    fn settle(&mut self) -> Result<(), Error> {
        T::settle(self)
    }

    fn hash_floats<H: Hasher>(&self, state: &mut H) {
        T::hash_floats(self, state);
    }
}

impl<K: Hash, T: Floats> Floats for BTreeMap<K, T> {
    fn settle(&mut self) -> Result<(), Error> {
        settle_each(self.values_mut())
    }

    fn hash_floats<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        for (key, value) in self {
            key.hash(state);
            value.hash_floats(state);
        }
    }
}

/// Its entries have no order, so a violation has no index and a hash has only their number.
impl<K, T: Floats, S> Floats for HashMap<K, T, S> {
    fn settle(&mut self) -> Result<(), Error> {
        self.values_mut().try_for_each(T::settle)
    }

    fn hash_floats<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
    }
}

macro_rules! tuple {
    ($($item:ident $index:tt)*) => {
        impl<$($item: Floats),*> Floats for ($($item,)*) {
            fn settle(&mut self) -> Result<(), Error> {
                let refused = [$(self.$index.settle().err().map(|error| error.at(concat!("[", $index, "]")))),*];
                Error::check(refused.into_iter().flatten().flat_map(Error::into_violations))
            }

            fn hash_floats<H: Hasher>(&self, state: &mut H) {
                $(self.$index.hash_floats(state);)*
            }
        }
    };
}
tuple!(A 0 B 1);
tuple!(A 0 B 1 C 2);
tuple!(A 0 B 1 C 2 D 3);
