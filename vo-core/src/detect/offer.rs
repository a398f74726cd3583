//! Asks whether a type has a trait, and gets `None` rather than a compile error if it has not.
//!
//! A bound on an impl cannot do this: one on a field that leads back to its owner is never proved.

use std::marker::PhantomData;

/// Something that can be had where the impl's bounds hold. `Key` tells several such impls apart.
pub trait Offer<Key: ?Sized> {
    fn offer() -> Self;
}

pub struct Ask<O, Key: ?Sized>(PhantomData<O>, PhantomData<Key>);

// Name lookup prefers this function, and moves on to the trait's if the bound fails.
impl<O: Offer<Key>, Key: ?Sized> Ask<O, Key> {
    pub fn __vo_ask() -> Option<O> {
        Some(O::offer())
    }
}

pub trait Unoffered<O> {
    fn __vo_ask() -> Option<O> {
        None
    }
}

impl<O, Key: ?Sized> Unoffered<O> for Ask<O, Key> {}

/// An `Option` of the offer. In generic code it sees only what the bounds in scope prove.
#[doc(hidden)]
#[macro_export]
macro_rules! __vo_ask {
    ($offer:ty, $key:ty) => {{
        #[allow(unused_imports)]
        use $crate::__private::offer::Unoffered as _;
        $crate::__private::offer::Ask::<$offer, $key>::__vo_ask()
    }};
}
pub use crate::__vo_ask as ask;

/// The `Default` of a type.
pub struct Fallback<T>(pub T);

impl<T: Default> Offer<T> for Fallback<T> {
    fn offer() -> Self {
        Self(T::default())
    }
}
