//! Paging by id, which neither skips nor repeats a row when others are added.

use vo_core::value_object;

/// The most results on a page.
#[value_object(validate(range(1..=100)))]
#[derive(Copy)]
pub struct PageSize(i32);

impl PageSize {
    /// The size of a page where none is asked for.
    pub const DEFAULT: i32 = 20;
}

/// Which page is wanted.
#[value_object]
#[derive(Copy)]
pub struct Paging {
    /// The most results on the page; 20 if left out.
    limit: Option<PageSize>,
    /// The id that the previous page ended with.
    after: Option<i32>,
}

impl Paging {
    pub(super) fn last_seen(self) -> i32 {
        self.after().copied().unwrap_or(i32::MIN)
    }

    pub(super) fn size(self) -> usize {
        self.limit().map_or(PageSize::DEFAULT, |size| size.get()).unsigned_abs() as usize
    }

    /// One more than fits, to learn whether another page follows.
    pub(super) fn rows_to_load(self) -> i64 {
        i64::try_from(self.size() + 1).unwrap_or(i64::MAX)
    }

    pub(super) fn cut<T>(self, mut results: Vec<T>) -> Page<T> {
        let has_more = results.len() > self.size();
        results.truncate(self.size());
        Page { results, has_more }
    }
}

/// Some results, in the order of their ids.
#[derive(Debug)]
pub struct Page<T> {
    /// The results.
    pub results: Vec<T>,
    /// Whether more follow.
    pub has_more: bool,
}
