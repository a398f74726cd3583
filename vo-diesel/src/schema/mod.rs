//! Compares a mapping with the tables that a database really has.

mod alter;
mod capacity;
mod catalogue;
mod checks;
mod columns;
mod comparison;
mod keys;
mod live;
mod needs;
mod probes;
mod report;
mod tokens;
mod trial;

use comparison::Comparison;
use diesel::QueryResult;
use live::{Found, LiveTable};
pub use report::{Mismatch, SchemaReport};

use crate::ddl::Table;
use crate::dialect::TableName;
use crate::mapping::Content;
use crate::run::Executor;

/// Checks these tables, each after its value tables, which is the order in which the fixes can be run.
pub async fn check<E: Executor>(executor: &mut E, tables: Vec<Table>) -> QueryResult<SchemaReport> {
    let (mut homes, mut mismatches) = (Vec::<(TableName, TableName)>::new(), Vec::<Mismatch>::new());
    for table in tables.into_iter().flat_map(with_value_tables) {
        let found = match catalogue::read(executor, &table.name).await? {
            Found::Table(live) => {
                homes.push((table.name.clone(), live.home.clone()));
                compare(executor, &table, &live, &homes).await?
            }
            Found::Nothing => {
                let sentence = "does not exist".to_owned();
                vec![Mismatch::new("missing_table", &table.name, None, sentence, table.create().ok())]
            }
            Found::Hidden(cause) => vec![Mismatch::unchecked(&table.name, "it", &cause)],
        };
        // Several fields may share a value table.
        for mismatch in found {
            if !mismatches.contains(&mismatch) {
                mismatches.push(mismatch);
            }
        }
    }
    Ok(SchemaReport::new(mismatches))
}

fn with_value_tables(table: Table) -> Vec<Table> {
    let value_table = |content: &Content| match content {
        Content::Reference { describe, .. } => Some(Table::of_values(describe(), table.dialect)),
        _ => None,
    };
    let mut tables: Vec<_> =
        table.layout.own_columns().filter_map(|column| value_table(&column.content)).collect();
    tables.push(table);
    tables
}

/// `homes` has, for each table that was found so far, the schema and the name that the database gives it.
async fn compare<E: Executor>(
    executor: &mut E,
    table: &Table,
    live: &LiveTable,
    homes: &[(TableName, TableName)],
) -> QueryResult<Vec<Mismatch>> {
    let mut comparison = Comparison::new(table, live);
    columns::missing(&mut comparison);
    if !live.is_view {
        columns::compare(&mut comparison);
        keys::compare(&mut comparison, homes);
        checks::compare(executor, &mut comparison).await?;
    }
    Ok(comparison.finish())
}
