//! Inserting records, together with the values that they keep in separate tables.

use diesel::QueryResult;
use diesel::result::Error;
use diesel::row::Row;
use diesel::sql_types::{BigInt, Integer};
use vo_core::__private::sql::is;

use super::keyed::KeyedInsert;
use super::lists::{Lists, updating, write_lists};
use super::row::Params;
use super::{RecordMap, RecordMapOn, plan};
use crate::backend::{Backend, BackendSql};
use crate::error::ValueError;
use crate::mapping::{
    self, Batch, Borrowing, Layout, Mapping, MappingOn, Members, MembersOn, Place, Plan, Prerequisites,
    Reading, Scales, settled,
};
use crate::run::{Executor, RowReader, Statement, on_latest_rows};
use crate::strategy::list::Occasion;

pub fn prerequisites<'r, R: RecordMapOn<E::Backend>, E: Executor>(records: &[&'r R]) -> Prerequisites<'r, E> {
    let mut prerequisites = Prerequisites::new();
    records.iter().for_each(|record| R::Members::require(record, &mut prerequisites));
    prerequisites
}

#[inline]
pub fn params<'r, R: RecordMap>(record: &'r R, ids: &[i64]) -> Params<'r, R> {
    settled(R::Members::params(Some(record), &mut Borrowing(ids.iter())))
}

/// Awaits `$write` in a transaction that suits the interning of `$prerequisites`.
macro_rules! interning {
    ($executor:ident, $prerequisites:ident, $write:expr) => {
        if $prerequisites.is_empty() {
            $crate::run::atomically!($executor, $write)
        } else {
            $crate::run::on_latest_rows!($executor, $write)
        }
    };
}

/// Evaluates `$write` with the record's parameters: one statement, which needs a transaction only
/// if there is something to intern, or if `$may_fail_after` it has run.
macro_rules! with_params {
    ($executor:ident, $record:ident, $may_fail_after:expr, |$params:ident| $write:expr) => {{
        let prerequisites = prerequisites::<R, E>(&[$record]);
        if prerequisites.is_empty() && !$may_fail_after {
            let $params = params($record, &[]);
            check_scales::<R, E>($executor, &$params).await?;
            $write
        } else {
            interning!($executor, prerequisites, async {
                let $params = params($record, &prerequisites.resolve($executor).await?);
                check_scales::<R, E>($executor, &$params).await?;
                $write
            })
        }
    }};
}

#[inline]
async fn check_scales<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    params: &Params<'_, R>,
) -> QueryResult<()> {
    Scales::default()
        .check(executor, plan::<R, E::Backend>(), std::slice::from_ref(params), |row, mut binds| {
            R::Members::visit(row, &mut binds)
        })
        .await
}

pub async fn to_params<'r, R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    record: &'r R,
) -> QueryResult<Params<'r, R>> {
    const {
        assert!(
            !R::Lists::ANY,
            "a row has no place for a list; write this record with `save`, `update` or `upsert_all`"
        )
    };
    with_params!(executor, record, false, |params| Ok(params))
}

pub async fn insert<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    record: &R,
) -> QueryResult<R::KeyValue> {
    if !R::Lists::ANY {
        return insert_alone(executor, record).await;
    }
    on_latest_rows!(executor, async {
        let key = insert_alone(executor, record).await?;
        write_lists(executor, vec![(key.clone(), record)], Occasion::New).await.map(|()| key)
    })
}

/// Without its lists.
async fn insert_alone<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    record: &R,
) -> QueryResult<R::KeyValue> {
    with_params!(
        executor,
        record,
        record.key(None).is_none() && !any_generated_key_loads::<R, E::Backend>(),
        |params| insert_row(executor, record, params).await
    )
}

pub async fn insert_all<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    records: Vec<&R>,
) -> QueryResult<usize> {
    insert_each(executor, &records, None).await
}

/// Gives the end of an `INSERT` that makes it an upsert.
pub(super) type OnConflict<DB> = fn(&Plan, &Batch<'_, DB>) -> Option<String>;

pub(super) async fn insert_each<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    records: &[&R],
    on_conflict: Option<OnConflict<E::Backend>>,
) -> QueryResult<usize> {
    if records.is_empty() {
        return Ok(0);
    }
    let prerequisites = prerequisites::<R, E>(records);
    if !R::Lists::ANY {
        return interning!(
            executor,
            prerequisites,
            insert_rows(executor, records, &prerequisites, on_conflict, &mut Vec::new())
        );
    }
    let occasion = if on_conflict.is_some() { updating::<R, E>(executor) } else { Occasion::New };
    on_latest_rows!(executor, async {
        let mut keys = Vec::with_capacity(records.len());
        let inserted = insert_rows(executor, records, &prerequisites, on_conflict, &mut keys).await?;
        write_lists(executor, keys.into_iter().zip(records.iter().copied()).collect(), occasion)
            .await
            .map(|()| inserted)
    })
}

/// If the records have lists, `keys` gets the key of each.
async fn insert_rows<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    records: &[&R],
    prerequisites: &Prerequisites<'_, E>,
    on_conflict: Option<OnConflict<E::Backend>>,
    keys: &mut Vec<R::KeyValue>,
) -> QueryResult<usize> {
    let ids = prerequisites.resolve(executor).await?;
    let (plan, mut supply, mut inserted) = (plan::<R, E::Backend>(), Borrowing(ids.iter()), 0);
    let (writing, mut rows, mut scales) = (&E::Backend::SYNTAX.writing, Vec::new(), Scales::default());
    let verb = if on_conflict.is_some() || R::Lists::ANY { writing.insert_or_fail } else { writing.insert };
    for chunk in records.chunks(mapping::rows_per_insert::<E::Backend>(plan)) {
        rows.clear();
        rows.extend(chunk.iter().map(|record| settled(R::Members::params(Some(record), &mut supply))));
        scales.check(executor, plan, &rows, |row, mut binds| R::Members::visit(row, &mut binds)).await?;
        if let Some(batch) =
            KeyedInsert::<R, true>::new(&rows).filter(|_| on_conflict.is_none() && !R::Lists::ANY)
        {
            inserted += executor.execute(batch).await?;
            continue;
        }
        let mut done = 0;
        while done < rows.len() {
            let needs_keys = R::Lists::ANY && chunk[done].key(None).is_none();
            let offered = if needs_keys && !writing.returning { &rows[done..=done] } else { &rows[done..] };
            let mut batch = mapping::insert(executor, verb, plan, offered, |row, mut binds| {
                R::Members::visit(row, &mut binds)
            })
            .await?;
            if let Some(clause) = on_conflict.and_then(|clause| clause(plan, &batch)) {
                batch.statement.sql(&[&clause]);
            }
            let records = &chunk[done..done + batch.taken];
            if needs_keys {
                keys.extend(generate_keys(executor, batch.statement, records).await?);
                inserted += records.len();
            } else {
                inserted += executor.execute(batch.statement).await?;
                keys.extend(records.iter().filter(|_| R::Lists::ANY).filter_map(|record| record.key(None)));
            }
            done += records.len();
        }
    }
    Ok(inserted)
}

async fn insert_row<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    record: &R,
    params: Params<'_, R>,
) -> QueryResult<R::KeyValue> {
    let (syntax, rows) = (E::Backend::SYNTAX, [params]);
    if let (Some(key), Some(statement)) = (record.key(None), KeyedInsert::<R, false>::new(&rows)) {
        return executor.execute(statement).await.map(|_| key);
    }
    let Batch { statement, .. } =
        mapping::insert(executor, syntax.writing.insert, plan::<R, E::Backend>(), &rows, |row, mut binds| {
            R::Members::visit(row, &mut binds)
        })
        .await?;
    if let Some(key) = record.key(None) {
        return executor.execute(statement).await.map(|_| key);
    }
    generate_keys(executor, statement, &[record]).await?.pop().ok_or(Error::NotFound)
}

/// Runs the `INSERT` of these records, and gives their keys. Several need `RETURNING`, which has them in order.
async fn generate_keys<R: RecordMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    mut statement: Statement<'_, E::Backend>,
    records: &[&R],
) -> QueryResult<Vec<R::KeyValue>> {
    let (syntax, mut generated) = (E::Backend::SYNTAX, Generated::<R::Generated>(Vec::new()));
    if syntax.writing.returning {
        statement.sql_that_may_fail_late(&[" RETURNING ", &syntax.dialect.quote(R::GENERATED)]);
    } else {
        // Cleared first, or a key that is not AUTO_INCREMENT would get an earlier statement's id.
        executor.execute(Statement::new(&["DO LAST_INSERT_ID(0)"])).await?;
        executor.execute(statement).await?;
        statement = Statement::new(&["SELECT nullif(LAST_INSERT_ID(), 0)"]);
    }
    executor.load(statement, &mut generated).await?;
    let keys: Vec<_> =
        records.iter().zip(generated.0).filter_map(|(record, key)| record.key(Some(key))).collect();
    if keys.len() == records.len() { Ok(keys) } else { Err(Error::NotFound) }
}

/// Whether the key comes back with the `INSERT` and must fit its type. That spares a transaction.
fn any_generated_key_loads<R: RecordMap, DB: Backend>() -> bool {
    type Value<R> = <<R as RecordMap>::Generated as Mapping>::Value;
    type Sql<R> = <<R as RecordMap>::Generated as Mapping>::Sql;
    let fits = (is::<Sql<R>, Integer>() && is::<Value<R>, i32>())
        || (is::<Sql<R>, BigInt>() && is::<Value<R>, i64>());
    fits && DB::SYNTAX.writing.returning && !DB::DYNAMIC
}

struct Generated<M: Mapping>(Vec<M::Value>);

impl<M: MappingOn<DB>, DB: Backend> RowReader<DB> for Generated<M> {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        let mut reading = Reading::default();
        if let Some(key) = M::read(row, 0, &mut reading) {
            self.0.push(key);
            return Ok(());
        }
        let mut layout = Layout::default();
        M::describe(&Place::default(), &mut layout);
        Err(Error::DeserializationError(ValueError::new(reading.violations(&layout.columns, 0)).into()))
    }
}
