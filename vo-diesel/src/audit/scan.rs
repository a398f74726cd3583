//! Goes through a table by its key, so that each batch costs the same however far along it is.
//!
//! The `table!` may be wrong about the key: it may repeat, or be NULL. So a batch is all the rows between
//! two keys, not a number of rows, and those without a key are a batch of their own.

use diesel::QueryResult;
use diesel::result::Error;
use diesel::row::Row;

use super::inspect::{self, Inspect};
use super::{Finding, Progress, Report, repair};
use crate::backend::Backend;
use crate::mapping::Plan;
use crate::record::{RecordMapOn, plan};
use crate::run::{Executor, RowReader, Statement, StoredKey, integers, stored_key, with_value};

const BATCH: u64 = 1000;

pub async fn run<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    repairs: bool,
    on_finding: &mut impl FnMut(&Finding),
    on_progress: &mut impl FnMut(Progress),
) -> QueryResult<Report> {
    scan(executor, plan::<R, E::Backend>(), inspect::inspect::<R, E>, repairs, on_finding, on_progress).await
}

async fn scan<E: Executor>(
    executor: &mut E,
    plan: &'static Plan,
    inspect: Inspect<E>,
    repairs: bool,
    on_finding: &mut impl FnMut(&Finding),
    on_progress: &mut impl FnMut(Progress),
) -> QueryResult<Report> {
    let count = integers(executor, Statement::new(&["SELECT count(*) FROM ", &plan.table])).await?;
    let total = count.first().map_or(0, |count| count.unsigned_abs());

    let (mut report, mut pages) = (Report::new(), Pages::new(executor, plan).await?);
    while let Some(page) = pages.next(executor).await? {
        let (rows, mut suspects) = inspect(executor, pages.select(page), false).await?;
        if repairs {
            report.repaired += repair::batch(executor, plan, inspect, &mut suspects).await?;
        }
        for finding in suspects.into_iter().flat_map(|suspect| suspect.findings) {
            on_finding(&finding);
            report.add(finding);
        }
        report.rows += rows;
        if rows > 0 || page == Page::Keyed {
            on_progress(Progress { rows: report.rows, total: total.max(report.rows) });
        }
    }
    Ok(report)
}

#[derive(Clone, Copy, PartialEq)]
enum Page {
    Keyless,
    Keyed,
}

struct Pages<DB> {
    plan: &'static Plan,
    /// The expressions to page by, one for each column of the key.
    order: Vec<String>,
    current: Option<Page>,
    /// The key that the current page starts after, and the one that it ends with. `None` is the table's edge.
    after: Option<StoredKey<DB>>,
    last: Option<StoredKey<DB>>,
    last_bytes: Vec<Option<Vec<u8>>>,
}

impl<DB: Backend> Pages<DB> {
    async fn new<E: Executor<Backend = DB>>(executor: &mut E, plan: &'static Plan) -> QueryResult<Self> {
        let mut order = KeyOrder(plan.keys.clone());
        let pages =
            Self { plan, order: Vec::new(), current: None, after: None, last: None, last_bytes: Vec::new() };
        if plan.keys.is_empty() {
            return Ok(pages);
        }
        let mut any_key = Statement::new(&["SELECT ", &plan.keys.join(", "), " FROM ", &plan.table]);
        pages.push_range(&mut any_key).sql(&[" LIMIT 1"]);
        executor.load(any_key, &mut order).await?;
        Ok(Self { order: order.0, ..pages })
    }

    async fn next<E: Executor<Backend = DB>>(&mut self, executor: &mut E) -> QueryResult<Option<Page>> {
        match self.current {
            None => self.current = Some(Page::Keyless),
            Some(_) if self.plan.keys.is_empty() => return Ok(None),
            Some(Page::Keyed) if self.last.is_none() => return Ok(None),
            Some(_) => {
                (self.current, self.after) = (Some(Page::Keyed), self.last.take());
                let (mut query, mut last) = (
                    Statement::new(&["SELECT ", &self.plan.keys.join(", "), " FROM ", &self.plan.table]),
                    OneKey(None, Vec::new()),
                );
                self.push_range(&mut query);
                query.sql(&[
                    " ORDER BY ",
                    &self.order.join(", "),
                    " LIMIT 1 OFFSET ",
                    &(BATCH - 1).to_string(),
                ]);
                executor.load(query, &mut last).await?;
                if last.0.is_some() && last.1 == self.last_bytes {
                    let message = format!(
                        "{} cannot be audited: its key does not compare as it sorts",
                        self.plan.table
                    );
                    return Err(Error::QueryBuilderError(message.into()));
                }
                (self.last, self.last_bytes) = (last.0, last.1);
            }
        }
        Ok(self.current)
    }

    fn select(&self, page: Page) -> Statement<'_, DB> {
        let mut query = inspect::select(self.plan);
        match page {
            _ if self.plan.keys.is_empty() => &mut query,
            // To MariaDB, a bare date column `IS NULL` also where it is zero.
            Page::Keyless => {
                let each: Vec<_> =
                    self.plan.keys.iter().map(|key| format!("({key} IS NOT NULL) = (1 = 0)")).collect();
                query.sql(&[" WHERE ", &each.join(" OR ")])
            }
            Page::Keyed => self.push_range(&mut query).sql(&[" ORDER BY ", &self.order.join(", ")]),
        };
        query
    }

    fn push_range<'a, 's>(&'a self, query: &'s mut Statement<'a, DB>) -> &'s mut Statement<'a, DB> {
        query.sql(&[" WHERE ", &self.plan.keys.join(" IS NOT NULL AND "), " IS NOT NULL"]);
        for (key, loosely, exactly) in [(&self.after, " >= ", ") > "), (&self.last, " <= ", ") <= ")] {
            let Some(key) = key else { continue };
            if let [first, _, ..] = key.as_slice() {
                // MariaDB uses no index for a comparison of rows alone.
                query.sql(&[" AND ", &self.order[0], loosely]).bind(&**first);
            }
            query.sql(&[" AND (", &self.order.join(", "), exactly]);
            for (index, value) in key.iter().enumerate() {
                query.sql(&[if index == 0 { "(" } else { ", " }]).bind(&**value);
            }
            query.sql(&[")"]);
        }
        query
    }
}

/// A key, and its bytes.
struct OneKey<DB>(Option<StoredKey<DB>>, Vec<Option<Vec<u8>>>);

impl<DB: Backend> RowReader<DB> for OneKey<DB> {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        self.0 = stored_key(row, 0..row.field_count());
        self.1 = (0..row.field_count())
            .map(|at| with_value(row, at, |raw| DB::read_bytes(raw, <[u8]>::to_vec)))
            .collect();
        Ok(())
    }
}

struct KeyOrder(Vec<String>);

impl<DB: Backend> RowReader<DB> for KeyOrder {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        for (at, key) in self.0.iter_mut().enumerate() {
            // Slower, as no index has this order, but no row is passed over.
            if with_value(row, at, DB::sorts_unlike_it_compares) == Some(true) {
                *key = format!("CONCAT({key})");
            }
        }
        Ok(())
    }
}
