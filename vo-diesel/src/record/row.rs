use std::fmt;

use diesel::internal::derives::insertable::UndecoratedInsertRecord;
use diesel::{AsChangeset, Insertable};

use super::RecordMap;
use crate::mapping::{Assign, Members};

pub(super) type Params<'r, R> = <<R as RecordMap>::Members as Members>::Params<'r>;
type Assignments<'r, R> = <Params<'r, R> as Assign>::Assignments;

/// A record's columns, for Diesel's own `insert_into(…).values(…)` and `update(…).set(…)`.
///
/// [`Record::to_row`](crate::Record::to_row) makes one. It is `Insertable` and `AsChangeset`, by value and by reference. As
/// a changeset it leaves the key and the version alone and, unlike Diesel's derive, writes NULL for `None`.
pub struct Row<'r, R: RecordMap>(pub(crate) Params<'r, R>);

impl<R: RecordMap> Clone for Row<'_, R> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<R: RecordMap> fmt::Debug for Row<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Row").finish_non_exhaustive()
    }
}

macro_rules! diesel_traits {
    ($row:ty, |$this:ident| $params:expr) => {
        impl<'r, T, R: RecordMap<Table = T>> Insertable<T> for $row
        where
            Assignments<'r, R>: Insertable<T>,
        {
            type Values = <Assignments<'r, R> as Insertable<T>>::Values;

            fn values(self) -> Self::Values {
                let $this = self;
                $params.assign(true).values()
            }
        }

        impl<'r, R: RecordMap> AsChangeset for $row
        where
            Assignments<'r, R>: AsChangeset,
        {
            type Target = <Assignments<'r, R> as AsChangeset>::Target;
            type Changeset = <Assignments<'r, R> as AsChangeset>::Changeset;

            fn as_changeset(self) -> Self::Changeset {
                let $this = self;
                $params.assign(false).as_changeset()
            }
        }
    };
}
diesel_traits!(Row<'r, R>, |row| row.0);
diesel_traits!(&Row<'r, R>, |row| row.0.clone());

impl<T, R: RecordMap<Table = T>> UndecoratedInsertRecord<T> for Row<'_, R> {}
