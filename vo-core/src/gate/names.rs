//! Unit enums, which are stored and exchanged as their names.

use super::Gate;
use crate::Error;
use crate::rules::validate::not_a_name;

#[diagnostic::on_unimplemented(message = "`{Self}` is not a unit enum declared with `#[value_object]`")]
pub trait Names: Gate {
    const NAMES: &'static [&'static str];

    fn name(&self) -> &'static str;
    /// Finds a variant by its name or one of its aliases.
    fn find(name: &str) -> Option<Self>;
    fn normalize(name: String) -> String;
}

#[inline]
pub fn from_name<E: Names>(name: &str) -> Result<E, Error> {
    E::find(name).or_else(|| E::NORMALIZES.then(|| E::find(&E::normalize(name.to_owned())))?).ok_or_else(
        || {
            let violation = not_a_name(name, E::NAMES);
            Error::from(if E::SENSITIVE { violation.redacted() } else { violation }).of(E::NAME)
        },
    )
}
