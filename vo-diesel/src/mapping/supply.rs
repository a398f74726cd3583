//! Gives parameters their values.

use std::borrow::Cow;

/// What parameters are made for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Writing a whole row.
    Row,
    /// Setting one field, with no connection and no sight of the others.
    Set,
    Filter,
}

/// Supplies a mapping's parameters with their values, borrowed or owned, and with the ids of its prerequisites.
pub trait ParamSupply<'v, 'h> {
    fn hold<T: Clone + 'static>(&self, value: &'v T) -> Cow<'h, T>;
    fn next_id(&mut self) -> Option<i64>;
    fn purpose(&self) -> Purpose;
}

/// For a statement that runs at once.
pub struct Borrowing<'i>(pub std::slice::Iter<'i, i64>);

impl Borrowing<'_> {
    pub fn without_ids() -> Self {
        Self([].iter())
    }
}

impl<'v> ParamSupply<'v, 'v> for Borrowing<'_> {
    #[inline]
    fn hold<T: Clone + 'static>(&self, value: &'v T) -> Cow<'v, T> {
        Cow::Borrowed(value)
    }

    #[inline]
    fn next_id(&mut self) -> Option<i64> {
        self.0.next().copied()
    }

    #[inline]
    fn purpose(&self) -> Purpose {
        Purpose::Row
    }
}

/// For an expression that the caller keeps, perhaps in a boxed query.
pub struct Owning {
    pub purpose: Purpose,
    pub id: Option<i64>,
}

impl Owning {
    #[inline]
    pub fn new(purpose: Purpose) -> Self {
        Self { purpose, id: None }
    }
}

impl<'v> ParamSupply<'v, 'static> for Owning {
    #[inline]
    fn hold<T: Clone + 'static>(&self, value: &'v T) -> Cow<'static, T> {
        Cow::Owned(value.clone())
    }

    fn next_id(&mut self) -> Option<i64> {
        self.id
    }

    #[inline]
    fn purpose(&self) -> Purpose {
        self.purpose
    }
}
