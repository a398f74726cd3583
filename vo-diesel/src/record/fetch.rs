//! Loading whole records, their lists included.

use diesel::QueryResult;
use diesel::query_builder::{QueryFragment, QueryId};
use diesel::result::{Error, UnexpectedEndOfRow};
use diesel::row::Row;

use super::lists::{Lists, in_list, lists};
use super::{RecordMap, RecordMapOn, plan};
use crate::backend::Backend;
use crate::error::ValueError;
use crate::mapping::{Members, MembersOn, Reading};
use crate::run::{Executor, RowReader, Work, begin_snapshot, finish_once};
use crate::strategy::list::StoredOwner;

/// `query` selects the record's columns. Outside a transaction, the lists are of the same moment as their owners.
#[inline]
pub async fn fetch<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    query: impl QueryFragment<E::Backend> + QueryId + Send,
) -> QueryResult<Vec<R>> {
    let needs_snapshot = R::Lists::ANY && !executor.in_transaction();
    if needs_snapshot {
        begin_snapshot(executor).await?;
    }
    let outcome = load(executor, query, "").await;
    if needs_snapshot { finish_once(executor, outcome).await } else { outcome }
}

/// `lock` ends the statements that read the lists.
#[inline]
pub(super) async fn load<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    query: impl QueryFragment<E::Backend> + QueryId + Send,
    lock: &str,
) -> QueryResult<Vec<R>> {
    let mut rows = Rows::<R, E::Backend> { whole: Vec::new(), fields: Vec::new(), owners: Vec::new() };
    executor.stream(query, &mut rows).await?;
    if rows.owners.is_empty() {
        return Ok(rows.whole);
    }
    with_lists(executor, rows, lock).await
}

/// Outside `async` code, so that nothing of it is compiled for a record with no list.
fn with_lists<'a, R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &'a mut E,
    rows: Rows<R, E::Backend>,
    lock: &'a str,
) -> Work<'a, Vec<R>> {
    if R::Lists::ANY {
        Box::pin(add_lists(executor, rows, lock))
    } else {
        Box::pin(std::future::ready(Ok(rows.whole)))
    }
}

async fn add_lists<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    rows: Rows<R, E::Backend>,
    lock: &str,
) -> QueryResult<Vec<R>> {
    let (owners, mut values): (Vec<_>, Vec<_>) = rows.owners.iter().map(|owner| (owner, Vec::new())).unzip();
    for list in lists::<R, E>() {
        for (loaded, values) in
            (list.load)(executor, &owners, false, lock).await?.into_iter().zip(&mut values)
        {
            let faults = loaded.faults.into_iter().map(|found| in_list(list.name, found));
            values.push(
                loaded
                    .value
                    .ok_or_else(|| Error::DeserializationError(ValueError::new(faults.collect()).into()))?,
            );
        }
    }
    let records = rows.fields.into_iter().zip(values).map(|(fields, lists)| R::assemble(fields, lists));
    records.collect::<Option<_>>().ok_or_else(|| Error::DeserializationError(UnexpectedEndOfRow.into()))
}

struct Rows<R: RecordMap, DB> {
    /// Those of a record that has no list.
    whole: Vec<R>,
    fields: Vec<<R::Members as Members>::Fields>,
    owners: Vec<StoredOwner<DB>>,
}

impl<R: RecordMapOn<DB>, DB: Backend> RowReader<DB> for Rows<R, DB> {
    #[inline]
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        let mut reading = Reading::default();
        let Some(fields) = R::Members::read(row, 0, &mut reading) else {
            let violations = reading.violations(&plan::<R, DB>().layout.columns, 0);
            return Err(Error::DeserializationError(ValueError::new(violations).into()));
        };
        if !R::Lists::ANY {
            self.whole.extend(R::assemble(fields, Vec::new()));
            return Ok(());
        }
        let plan = plan::<R, DB>();
        self.owners.push(
            StoredOwner::read(row, plan, plan.key_places.iter().copied())
                .ok_or_else(|| Error::DeserializationError(UnexpectedEndOfRow.into()))?,
        );
        self.fields.push(fields);
        Ok(())
    }
}
