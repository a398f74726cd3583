//! What a field can be compared with and set to.

use std::marker::PhantomData;

use vo_core::__private::sql::Optional;

use super::filter::{Filter, IsOneOf, Operands, Present, Varying};
use super::select::{FieldSql, ValueOf};
use crate::mapping::Comparable;

/// What a [`Field`](super::Field) of type `V` is compared with or set to: a `V` or a `&V`, and for an optional
/// field also an `Option<V>`, an `&Option<V>` or an `Option<&V>`. The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "a field of type `{V}` does not take `{Self}`",
    label = "expected `{V}` or `&{V}`"
)]
pub trait Operand<V, P>:
    AsOperand<V, P> + Comparand<V, P, Side = ByValue<<Self as AsOperand<V, P>>::Operands>>
{
}

#[diagnostic::on_unimplemented(
    message = "a field of type `{V}` does not take `{Self}`",
    label = "expected `{V}` or `&{V}`"
)]
pub trait AsOperand<V, P> {
    type Operands: Operands;

    fn operand(&self) -> Option<&V>;
}

/// What a field is compared with: an [`Operand`], or another field.
#[diagnostic::on_unimplemented(
    message = "a field of type `{V}` does not take `{Self}`",
    label = "expected `{V}`, `&{V}` or a field of that type"
)]
pub trait Comparand<V, P> {
    type Side;

    fn comparand(&self) -> Option<&V>;
}

/// The right side of a comparison with the field `S`. `OP` is one of the operators of `filter`.
pub trait Side<S: FieldSql, const OP: u8> {
    type Test;

    fn test(value: Option<&ValueOf<S>>) -> Self::Test;
}

pub struct ByValue<O>(PhantomData<O>);

impl<S: FieldSql<Mapping: Comparable>, O, const OP: u8> Side<S, OP> for ByValue<O> {
    type Test = Filter<S, O, OP>;

    #[inline]
    fn test(value: Option<&ValueOf<S>>) -> Self::Test {
        IsOneOf::new().or(value).into()
    }
}

macro_rules! operands {
    ($([$($presence:ident)?] $operand:ty, $for:ty, $operands:ty, |$value:ident| $get:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<V, $($presence)?> Operand<V, $for> for $operand {}

        #[diagnostic::do_not_recommend]
        impl<V, $($presence)?> Comparand<V, $for> for $operand {
            type Side = ByValue<$operands>;

            #[inline]
            fn comparand(&self) -> Option<&V> {
                AsOperand::<V, $for>::operand(self)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<V, $($presence)?> AsOperand<V, $for> for $operand {
            type Operands = $operands;

            #[inline]
            fn operand(&self) -> Option<&V> {
                let $value = self;
                $get
            }
        }
    )*};
}
operands! {
    [P] V, P, Present, |value| Some(value);
    [P] &V, P, Present, |value| Some(*value);
    [] Option<V>, Optional, Varying, |value| value.as_ref();
    [] &Option<V>, Optional, Varying, |value| value.as_ref();
    [] Option<&V>, Optional, Varying, |value| *value;
}
