//! What can be stored as the rows of a child table.

use std::collections::BTreeSet;

use super::OnePart;
use crate::Error;

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be stored as a list",
    label = "needs a `Vec`, a `BTreeSet` of items with `Ord`, or a value object around one"
)]
pub trait Collection: Sized {
    type Item;
    const IS_SET: bool;

    fn items(&self) -> Vec<&Self::Item>;
    fn from_items(items: Vec<Self::Item>) -> Result<Self, Error>;
}

impl<T> Collection for Vec<T> {
    type Item = T;
    const IS_SET: bool = false;

    fn items(&self) -> Vec<&T> {
        self.iter().collect()
    }

    fn from_items(items: Self) -> Result<Self, Error> {
        Ok(items)
    }
}

impl<T: Ord> Collection for BTreeSet<T> {
    type Item = T;
    const IS_SET: bool = true;

    fn items(&self) -> Vec<&T> {
        self.iter().collect()
    }

    fn from_items(items: Vec<T>) -> Result<Self, Error> {
        Ok(items.into_iter().collect())
    }
}

#[diagnostic::do_not_recommend]
impl<V: OnePart<Inner: Collection>> Collection for V {
    type Item = <V::Inner as Collection>::Item;
    const IS_SET: bool = V::Inner::IS_SET;

    fn items(&self) -> Vec<&Self::Item> {
        self.inner().items()
    }

    fn from_items(items: Vec<Self::Item>) -> Result<Self, Error> {
        V::from_inner(V::Inner::from_items(items)?)
    }
}
