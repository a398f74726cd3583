//! A key as it is stored, which may not be as its type would write it.

use diesel::row::Row;

use super::with_value;
use crate::backend::{Argument, Backend};

pub type StoredKey<DB> = Vec<Box<dyn Argument<DB>>>;

/// `None` if one of the columns is NULL, or there is none.
pub fn stored_key<'a, DB: Backend>(
    row: &impl Row<'a, DB>,
    columns: impl Iterator<Item = usize>,
) -> Option<StoredKey<DB>> {
    let key: Option<Vec<_>> = columns.map(|at| with_value(row, at, DB::snapshot)).collect();
    key.filter(|key| !key.is_empty())
}

pub fn arguments<DB: Backend>(key: &StoredKey<DB>) -> impl Iterator<Item = &(dyn Argument<DB> + 'static)> {
    key.iter().map(|value| &**value)
}
