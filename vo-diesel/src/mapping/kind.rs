//! How a mapping stores its value, as far as that decides what SQL can do with it.

use std::marker::PhantomData;

/// The value as it is, in one column of type `ST`.
pub struct Scalar<ST>(PhantomData<ST>);
/// Parts, whose kinds are the tree `K`.
pub struct Parts<K>(PhantomData<K>);
/// Money, with its amount in a column of type `ST`.
pub struct Cash<ST>(PhantomData<ST>);
pub struct Json;
/// In a form that only a conversion understands.
pub struct Converted;
