//! Inserting or updating a record, and bringing it up to date with what the database did.

use diesel::QueryResult;

use super::map::key_params;
use super::writable::Records;
use super::{RecordMapOn, find, update, write};
use crate::run::{Executor, atomically, on_latest_rows};

pub async fn save<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    record: &mut R,
) -> QueryResult<()> {
    let (key, stored) = if !R::READS_BACK {
        (write(executor, record).await?, None)
    } else if executor.in_transaction() {
        atomically!(executor, write_and_read(executor, record))?
    } else {
        on_latest_rows!(executor, write_and_read(executor, record))?
    };
    record.__take_over(key, stored);
    Ok(())
}

async fn write<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    record: &R,
) -> QueryResult<R::KeyValue> {
    match record.key(None) {
        Some(key) => update::update(executor, &Records::one(record)).await.map(|()| key),
        None => write::insert(executor, record).await,
    }
}

/// `RETURNING` would miss what a trigger does afterwards, and not every table has it.
async fn write_and_read<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    record: &R,
) -> QueryResult<(R::KeyValue, Option<R>)> {
    let key = write(executor, record).await?;
    let params = key_params::<R>(key.clone());
    Ok((key, Some(find::latest(executor, &params).await?)))
}
