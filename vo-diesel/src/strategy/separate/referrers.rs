//! What refers to a value table. That no row is seen counts only where every row would be.

use diesel::QueryResult;
use diesel::result::Error;

use crate::backend::BackendSql;
use crate::dialect::TableName;
use crate::mapping::Plan;
use crate::run::{Executor, Statement, catalogue};

/// The condition that no foreign key points at a row.
pub async fn unreferenced<E: Executor>(executor: &mut E, plan: &Plan) -> QueryResult<String> {
    let (syntax, mut conditions) = (E::Backend::SYNTAX, Vec::new());
    for key in catalogue::ask(executor, syntax.catalogue.referrers, &plan.name).await? {
        let part = |at: usize| key.get(at).cloned().flatten();
        let (Some(name), Some(column), Some(target)) = (part(1), part(2), part(3)) else {
            return Err(refusal(format!("a foreign key to {} names no column of it", plan.table)));
        };
        let table = TableName { schema: part(0), name };
        if part(4).is_some() {
            return Err(unsure::<E>(
                plan,
                &table,
                "row security applies to it; use a role that bypasses row security",
            ));
        }
        let (rows, column, target) = (
            all_rows(executor, plan, &table).await?,
            syntax.dialect.quote(&column),
            syntax.dialect.quote(&target),
        );
        // The target comes first: on SQLite its collation then decides, as it does for the key.
        conditions.push(format!(
            "NOT EXISTS (SELECT 1 FROM {rows} AS vo_referrer WHERE {}.{target} = vo_referrer.{column})",
            plan.table
        ));
    }
    if conditions.is_empty() {
        return Err(refusal(format!(
            "no foreign key refers to {}, so pruning would delete every row; declare the foreign keys",
            plan.table
        )));
    }
    Ok(conditions.join(" AND "))
}

/// What stands after `FROM` to read every row of `table`.
async fn all_rows<E: Executor>(executor: &mut E, plan: &Plan, table: &TableName) -> QueryResult<String> {
    let syntax = E::Backend::SYNTAX;
    let quoted = table.quoted(syntax.dialect);
    if let Some(definition) = syntax.catalogue.definition {
        let mut query = Statement::new(&[&definition.with(&quoted)]);
        query.cache_if(false);
        let definition = catalogue::texts(executor, query).await?.concat().into_iter().nth(1).flatten();
        if !definition.is_some_and(|sql| sql.starts_with("CREATE TABLE")) {
            return Err(unsure::<E>(plan, table, "a temporary table of this connection has its name"));
        }
    }
    match syntax.catalogue.keeps_history {
        Some(question) if !catalogue::ask(executor, question, table).await?.is_empty() => {
            Ok(quoted + " FOR SYSTEM_TIME ALL")
        }
        _ => Ok(quoted),
    }
}

fn unsure<E: Executor>(plan: &Plan, referrer: &TableName, reason: &str) -> Error {
    let referrer = referrer.quoted(E::Backend::SYNTAX.dialect);
    refusal(format!("cannot prune {} without seeing every row of {referrer}: {reason}", plan.table))
}

fn refusal(message: String) -> Error {
    Error::QueryBuilderError(message.into())
}
