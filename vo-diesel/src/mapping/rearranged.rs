//! A row with its columns in another order.

use std::ops::Range;

use diesel::backend::Backend;
use diesel::row::{PartialRow, Row, RowIndex, RowSealed};

pub struct Rearranged<'r, R> {
    pub row: &'r R,
    /// For each column, where it is in `row`.
    pub places: Vec<usize>,
}

impl<R> RowSealed for Rearranged<'_, R> {}

impl<R> RowIndex<usize> for Rearranged<'_, R> {
    fn idx(&self, index: usize) -> Option<usize> {
        (index < self.places.len()).then_some(index)
    }
}

impl<'n, R: RowIndex<&'n str>> RowIndex<&'n str> for Rearranged<'_, R> {
    fn idx(&self, name: &'n str) -> Option<usize> {
        let wanted = self.row.idx(name)?;
        self.places.iter().position(|&place| place == wanted)
    }
}

impl<'a, DB: Backend, R: Row<'a, DB>> Row<'a, DB> for Rearranged<'_, R> {
    type Field<'f>
        = R::Field<'f>
    where
        'a: 'f,
        Self: 'f;
    type InnerPartialRow = Self;

    fn field_count(&self) -> usize {
        self.places.len()
    }

    fn get<'b, I>(&'b self, index: I) -> Option<Self::Field<'b>>
    where
        'a: 'b,
        Self: RowIndex<I>,
    {
        self.row.get(*self.places.get(self.idx(index)?)?)
    }

    fn partial_row(&self, range: Range<usize>) -> PartialRow<'_, Self> {
        PartialRow::new::<DB>(self, range)
    }
}
