//! Reads a table from the catalogue, one file for each database.

mod mysql;
mod postgres;
mod sqlite;

use diesel::QueryResult;
use diesel::result::Error;

use super::live::{Check, Found};
use super::tokens::{Token, after};
use crate::backend::{BackendSql, Template};
use crate::dialect::{Dialect, TableName};
use crate::run::failure::is_denied;
use crate::run::{Executor, catalogue};

pub async fn read<E: Executor>(executor: &mut E, table: &TableName) -> QueryResult<Found> {
    // On PostgreSQL a refusal would end the caller's transaction.
    executor.begin().await?;
    let found = match E::Backend::SYNTAX.dialect {
        Dialect::Sqlite => sqlite::read(executor, table).await,
        Dialect::Postgres => postgres::read(executor, table).await,
        Dialect::Mariadb | Dialect::Mysql => mysql::read(executor, table).await,
    };
    executor.rollback().await?;
    match found {
        Err(error) if is_denied::<E::Backend>(&error) => Ok(Found::Hidden(error.to_string())),
        found => found,
    }
}

/// The rows of an answer, in which NULL is empty.
async fn ask<const WIDTH: usize>(
    executor: &mut impl Executor,
    question: &'static str,
    table: &TableName,
) -> QueryResult<Vec<[String; WIDTH]>> {
    let row = |row: Vec<Option<String>>| {
        let texts: Vec<_> = row.into_iter().map(Option::unwrap_or_default).collect();
        texts.try_into().map_err(|_| Error::DeserializationError("the catalogue has an unknown shape".into()))
    };
    catalogue::ask(executor, Template(question), table).await?.into_iter().map(row).collect()
}

/// The `CHECK`s in one item of a `CREATE TABLE`.
fn checks_in(item: &[Token]) -> impl Iterator<Item = Check> {
    (0..item.len()).filter_map(|at| {
        let condition = after(&item[at..], &["CHECK"])?.first()?;
        let name = at.checked_sub(2).and_then(|start| after(&item[start..], &["CONSTRAINT"])?.first());
        Some(Check {
            name: name.map(|name| name.text.clone()).unwrap_or_default(),
            condition: condition.inside().map(|_| condition.text.clone())?,
            can_be_dropped: name.is_some(),
        })
    })
}

/// The numbers in the brackets of a type such as `numeric(10,2)`.
fn arguments(type_sql: &str) -> Vec<i64> {
    let inside = type_sql.split(['(', ')']).nth(1).unwrap_or_default();
    inside.split(',').filter_map(|number| number.trim().parse().ok()).collect()
}
