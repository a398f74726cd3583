//! Values with named parts: a struct, or a newtype around one.

use super::{OnePart, Part};
use crate::Error;
use crate::rules::describe::Nested;

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no named parts",
    label = "needs a `#[value_object]` struct with named fields, or a newtype around one"
)]
pub trait Structured: Sized {
    /// The `…Parts` of the struct.
    type Fields;
    const MAY_NORMALIZE: bool;

    fn fields(&self) -> &Self::Fields;
    fn from_fields(fields: Self::Fields) -> Result<Self, Error>;
}

pub trait Newtype: OnePart {}

#[diagnostic::do_not_recommend]
impl<V: Newtype<Inner: Structured>> Structured for V {
    type Fields = <V::Inner as Structured>::Fields;
    const MAY_NORMALIZE: bool = V::NORMALIZES || V::Inner::MAY_NORMALIZE;

    #[inline]
    fn fields(&self) -> &Self::Fields {
        self.inner().fields()
    }

    #[inline]
    fn from_fields(fields: Self::Fields) -> Result<Self, Error> {
        let inner = V::Inner::from_fields(fields);
        V::from_inner(inner.map_err(|error| if V::SENSITIVE { super::redact(error) } else { error })?)
    }
}

#[diagnostic::do_not_recommend]
impl<V: Newtype<Inner: Part<KEY>>, const KEY: u64> Part<KEY> for V {
    type Value = <V::Inner as Part<KEY>>::Value;
    type Presence = <V::Inner as Part<KEY>>::Presence;
    type Codec = <V::Inner as Part<KEY>>::Codec;
    const NAME: &'static str = <V::Inner as Part<KEY>>::NAME;
    const SENSITIVE: bool = <V as crate::gate::Gate>::SENSITIVE || <V::Inner as Part<KEY>>::SENSITIVE;

    #[inline]
    fn part(&self) -> Option<&Self::Value> {
        self.inner().part()
    }

    fn description() -> Nested {
        V::Inner::description()
    }
}
