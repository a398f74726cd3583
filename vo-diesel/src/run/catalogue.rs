//! Asks the database about a table.

use diesel::QueryResult;
use diesel::row::Row;

use super::{Executor, RowReader, Statement, read_text};
use crate::backend::{Backend, BackendSql, Slot, Template, TextArgument};
use crate::dialect::TableName;

/// The rows of an answer, as text.
#[derive(Default)]
struct Answer(Vec<Vec<Option<String>>>);

impl<DB: Backend> RowReader<DB> for Answer {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        self.0.push((0..row.field_count()).map(|at| read_text(row, at)).collect());
        Ok(())
    }
}

pub async fn texts<E: Executor>(
    executor: &mut E,
    query: Statement<'_, E::Backend>,
) -> QueryResult<Vec<Vec<Option<String>>>> {
    let mut answer = Answer::default();
    executor.load(query, &mut answer).await.map(|()| answer.0)
}

/// Runs one of the backend's `Catalogue` questions.
pub async fn ask<E: Executor>(
    executor: &mut E,
    question: Template,
    table: &TableName,
) -> QueryResult<Vec<Vec<Option<String>>>> {
    let [schema, name, quoted] = [
        table.schema.clone().unwrap_or_default(),
        table.name.clone(),
        table.quoted(E::Backend::SYNTAX.dialect),
    ]
    .map(TextArgument);
    let mut query = Statement::new(&[]);
    question.fill(|sql, slot| {
        query.sql(&[sql]);
        match slot {
            Some(Slot::Schema) => query.bind(&schema),
            Some(Slot::Name) => query.bind(&name),
            Some(_) => query.bind(&quoted),
            None => &mut query,
        };
        Ok(())
    })?;
    query.sql_that_may_fail_late(&[]);
    texts(executor, query).await
}
