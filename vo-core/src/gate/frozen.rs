//! Refuses a field that could be changed through the `&` that a getter gives.

use std::marker::PhantomData;
use std::{cell, sync};

/// `Cells::<T>::FOUND` is a [`Mutable`] if `T` is one of the standard library's cells.
pub struct Cells<T: ?Sized>(PhantomData<T>);

pub struct Mutable;

pub trait NoCell {
    const FOUND: () = ();
}

impl<T: ?Sized> NoCell for Cells<T> {}

macro_rules! mutable {
    ($($cell:ty),*) => {$(
        impl<T> Cells<$cell> {
            pub const FOUND: Mutable = Mutable;
        }
    )*};
}
mutable!(cell::Cell<T>, cell::RefCell<T>, cell::OnceCell<T>, cell::UnsafeCell<T>);
mutable!(sync::Mutex<T>, sync::RwLock<T>, sync::OnceLock<T>);

#[diagnostic::on_unimplemented(
    message = "a value object never changes, but this type can be changed through its getter",
    label = "hold the value itself"
)]
pub trait Frozen {}

impl Frozen for () {}

pub fn assert_frozen(_: impl Frozen) {}
