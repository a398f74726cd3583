//! The traits that a value object needs of a field, as one.
//!
//! The compiler shows equal errors once. So the generated impls all reach a field through this trait,
//! and a type that lacks four derives is one error.

use std::fmt::Debug;
use std::hash::{Hash, Hasher};

use super::{Redacted, Sealed};

#[diagnostic::on_unimplemented(
    message = "a value object's field needs `Debug`, `Clone`, `Eq` and `Hash`, and `{Self}` lacks some",
    label = "add `#[derive(Debug, Clone, PartialEq, Eq, Hash)]` to this type",
    note = "if it cannot have `Hash`, write `#[value_object(without(Hash))]`; if not `Eq`, `without(Eq)`"
)]
pub trait Field<const IS_SECRET: bool>: Sized {
    fn debug(field: &Self) -> &dyn Debug;
    fn clone(field: &Self) -> Self;
    fn clone_sealed<V>(field: &Sealed<V, Self>) -> Sealed<V, Self>;
    fn eq(left: &Self, right: &Self) -> bool;
    fn hash(field: &Self, state: &mut impl Hasher);
}

macro_rules! field {
    ($is_secret:literal, |$field:ident $(: $debug:ident)?| $shown:expr) => {
        #[diagnostic::do_not_recommend]
        impl<T: $($debug +)? Clone + Eq + Hash> Field<$is_secret> for T {
            fn debug($field: &Self) -> &dyn Debug {
                $shown
            }

            #[inline]
            fn clone(field: &Self) -> Self {
                field.clone()
            }

            #[inline]
            fn clone_sealed<V>(field: &Sealed<V, Self>) -> Sealed<V, Self> {
                field.clone()
            }

            #[inline]
            fn eq(left: &Self, right: &Self) -> bool {
                left == right
            }

            #[inline]
            fn hash(field: &Self, state: &mut impl Hasher) {
                field.hash(state);
            }
        }
    };
}
field!(false, |field: Debug| field);
field!(true, |_field| &Redacted);
