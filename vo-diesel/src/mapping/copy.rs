//! Writes rows with `COPY`, where that stores just what an `INSERT` would.

use std::cell::Cell;
use std::ops::Range;

use diesel::QueryResult;

use super::{Bind, Plan};
use crate::backend::{Argument, Backend, BackendSql, Copying, TakeRow};
use crate::run::{Executor, catalogue};

/// Few enough for the server to be busy with some while the next are made.
const ROWS_AT_ONCE: usize = 256;

pub type TakeBinds<'t, DB> = &'t mut dyn FnMut(&[&dyn Bind<DB>]) -> QueryResult<()>;

/// Lends the parameters of some rows.
type Lend<'l, DB> = &'l dyn Fn(Range<usize>, TakeBinds<'_, DB>) -> QueryResult<()>;

pub struct Copier {
    plan: &'static Plan,
    /// The id of each column's type, if `COPY` can write it.
    types: Vec<Option<u32>>,
}

impl Copier {
    /// `None` if the call is not one that copies, or its connection cannot.
    pub async fn new<E: Executor>(executor: &mut E, plan: &'static Plan) -> QueryResult<Option<Self>> {
        let Some(question) = E::Backend::SYNTAX.catalogue.copyable.filter(|_| executor.direct().is_some())
        else {
            return Ok(None);
        };
        let answer = catalogue::ask(executor, question, &plan.name).await?;
        let type_of =
            |name| answer.iter().find(|row| row[0].as_deref() == Some(name))?[1].as_ref()?.parse().ok();
        Ok(Some(Self { plan, types: plan.layout.own_columns().map(|column| type_of(column.name)).collect() }))
    }

    /// Copies the first of `rows`, up to one that leaves out other columns. Returns how many it took and how many the
    /// database counted, or `None` if they must be inserted.
    pub fn copy<E: Executor>(
        &self,
        executor: &mut E,
        rows: Range<usize>,
        lend: Lend<'_, E::Backend>,
    ) -> QueryResult<Option<(usize, usize)>> {
        let (taken, mut counted) = (Cell::new(0), None);
        lend(rows.start..rows.start + 1, &mut |first| {
            let is_written: Vec<_> = first.iter().map(|bind| bind.is_inserted()).collect();
            let places = || (0..first.len()).filter(|&at| is_written[at]);
            let types = places()
                .map(|at| self.types[at])
                .collect::<Option<Vec<_>>>()
                .filter(|types| !types.is_empty());
            let Some((types, conn)) = types.zip(executor.direct()) else { return Ok(()) };
            let names: Vec<_> = places().map(|at| self.plan.columns[at].as_str()).collect();
            let copying = Copying {
                table: &self.plan.table,
                columns: &names,
                types: &types,
                first: &places().map(|at| first[at] as &dyn Argument<_>).collect::<Vec<_>>(),
                feed: &|take| feed(rows.clone(), &is_written, lend, take).map(|count| taken.set(count)),
            };
            counted = E::Backend::copy(conn, &copying)?;
            Ok(())
        })?;
        Ok(counted.map(|counted| (taken.get(), counted)))
    }
}

fn feed<DB: Backend>(
    rows: Range<usize>,
    is_written: &[bool],
    lend: Lend<'_, DB>,
    take: TakeRow<'_, DB>,
) -> QueryResult<usize> {
    let mut next = rows.start;
    while next < rows.end {
        let end = rows.end.min(next + ROWS_AT_ONCE);
        lend(next..end, &mut |binds| {
            let is_alike = |row: &&[&dyn Bind<DB>]| {
                row.iter().zip(is_written).all(|(bind, &is)| bind.is_inserted() == is)
            };
            let mut values = Vec::with_capacity(is_written.len());
            for row in binds.chunks(is_written.len()).take_while(is_alike) {
                values.clear();
                values.extend(
                    row.iter()
                        .zip(is_written)
                        .filter(|(_, is)| **is)
                        .map(|(&bind, _)| bind as &dyn Argument<DB>),
                );
                take(&values)?;
                next += 1;
            }
            Ok(())
        })?;
        if next < end {
            break;
        }
    }
    Ok(next - rows.start)
}
