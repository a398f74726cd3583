use crate::Error;
use crate::gate::Gate;

/// What every type declared with [`#[value_object]`](macro@crate::value_object) can do.
///
/// Only the macro implements this trait. Use it to write code for any value object.
///
/// ```
/// use vo_core::{Error, ValueObject, value_object};
///
/// fn edit<V: ValueObject>(value: V, change: impl FnOnce(&mut V::Parts)) -> Result<V, Error> {
///     let mut parts = value.into_parts();
///     change(&mut parts);
///     V::from_parts(parts)
/// }
///
/// #[value_object(validate(range(1..=8)))]
/// struct Guests(u8);
///
/// assert_eq!(edit(Guests::try_new(7)?, |count| *count += 1)?.get(), 8);
/// assert!(edit(Guests::try_new(8)?, |count| *count += 1).is_err());
/// # Ok::<(), Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a value object",
    note = "declare it with `#[value_object]`"
)]
pub trait ValueObject: Gate<Unchecked = <Self as ValueObject>::Parts> {
    /// The open, unchecked form: `StayParts` for a struct `Stay`, the inner type for a newtype, and
    /// the type itself for an enum.
    type Parts;

    /// Normalises and validates `parts`.
    ///
    /// # Errors
    ///
    /// Every rule that the parts break.
    fn from_parts(parts: Self::Parts) -> Result<Self, Error>;

    /// Borrows the parts.
    fn as_parts(&self) -> &Self::Parts;

    /// Gives up the guarantees and returns the parts.
    fn into_parts(self) -> Self::Parts;
}
