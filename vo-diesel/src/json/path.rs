//! Reaching into a document from SQL.

use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::result::Error;
use diesel::sql_types::{BigInt, Bool, Double, Nullable, Text};
use diesel::{Expression, QueryResult};
use vo_core::__private::sql::{ColumnType, is};
use vo_core::Violation;

use super::JsonColumn;
use crate::Backend;
use crate::backend::fill;
use crate::query::Anchored;
use crate::run::{Argument, TextArgument};

type Extracted<E, ST> = Anchored<E, Nullable<ST>, AtPath<E, ST>>;

/// Takes a value out of a JSON column, the same way on every backend, to filter or order by.
///
/// A path is spelt as in a violation, `stays[0].guests`, with the keys of the stored document. The
/// result is NULL where the path leads nowhere or to another kind of value. The path is bound, not
/// spliced; one that cannot be read makes the query fail.
///
/// ```
/// use diesel::{dsl::sql, sql_types::Json};
/// use vo_diesel::prelude::*;
///
/// let conn = &mut SqliteConnection::establish(":memory:")?;
/// let document = || sql::<Json>(r#"'{"stays": [{"guests": 2}]}'"#);
/// let found = diesel::select((document().integer_at("stays[0].guests"), document().text_at("name")));
/// assert_eq!(found.get_result(conn), Ok((Some(2_i64), None::<String>)));
/// # Ok::<(), ConnectionError>(())
/// ```
pub trait JsonExpressionMethods: Expression<SqlType: ColumnType<Bare: JsonColumn>> + Sized {
    /// The string at `path`, as `Nullable<Text>`.
    fn text_at(self, path: &str) -> Extracted<Self, Text> {
        AtPath::new(self, path).into()
    }

    /// The whole number at `path`, as `Nullable<BigInt>`.
    fn integer_at(self, path: &str) -> Extracted<Self, BigInt> {
        AtPath::new(self, path).into()
    }

    /// Any number at `path`, as `Nullable<Double>`.
    fn float_at(self, path: &str) -> Extracted<Self, Double> {
        AtPath::new(self, path).into()
    }

    /// The `true` or `false` at `path`, as `Nullable<Bool>`.
    fn bool_at(self, path: &str) -> Extracted<Self, Bool> {
        AtPath::new(self, path).into()
    }
}

impl<E: Expression<SqlType: ColumnType<Bare: JsonColumn>>> JsonExpressionMethods for E {}

#[derive(Debug, Clone)]
pub struct AtPath<E, ST> {
    document: E,
    /// In SQL/JSON syntax.
    path: Result<TextArgument, Violation>,
    wanted: std::marker::PhantomData<ST>,
}

impl<E, ST> AtPath<E, ST> {
    fn new(document: E, path: &str) -> Self {
        let unreadable =
            || Violation::new("path", "a JSON path must look like `stays[0].guests`").with_input(path);
        Self {
            document,
            path: translate(path).map(TextArgument).ok_or_else(unreadable),
            wanted: std::marker::PhantomData,
        }
    }
}

fn translate(path: &str) -> Option<String> {
    let mut translated = "$".to_owned();
    for (position, step) in path.split('.').enumerate() {
        let (key, mut indexes) = step.split_at(step.find('[').unwrap_or(step.len()));
        // The backends do not agree on how to escape a key.
        if (key.is_empty() && (position > 0 || (indexes.is_empty() && !path.is_empty())))
            || key.contains(|c: char| c.is_control() || "\"\\]".contains(c))
        {
            return None;
        }
        if !key.is_empty() {
            translated += &format!(".\"{key}\"");
        }
        while !indexes.is_empty() {
            let (index, rest) = indexes.strip_prefix('[')?.split_once(']')?;
            translated += &format!("[{}]", index.parse::<i32>().ok().filter(|index| *index >= 0)?);
            indexes = rest;
        }
    }
    Some(translated)
}

impl<E: QueryId, ST: 'static> QueryId for AtPath<E, ST> {
    type QueryId = AtPath<E::QueryId, ST>;
    const HAS_STATIC_QUERY_ID: bool = E::HAS_STATIC_QUERY_ID;
}

impl<E: QueryFragment<DB>, ST: 'static, DB: Backend> QueryFragment<DB> for AtPath<E, ST> {
    fn walk_ast<'b>(&'b self, out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        let syntax = DB::SYNTAX;
        let templates = [
            (is::<ST, Text>(), syntax.json_text),
            (is::<ST, BigInt>(), syntax.json_integer),
            (is::<ST, Double>(), syntax.json_float),
        ];
        self.push(
            templates.iter().find(|(wanted, _)| *wanted).map_or(syntax.json_bool, |(_, template)| template),
            out,
        )
    }
}

impl<E, ST> AtPath<E, ST> {
    fn push<'b, DB: Backend>(&'b self, template: &str, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()>
    where
        E: QueryFragment<DB>,
    {
        let path =
            self.path.as_ref().map_err(|violation| Error::QueryBuilderError(violation.clone().into()))?;
        fill(template, |sql, slot| {
            out.push_sql(sql);
            match slot {
                Some('c') => self.document.walk_ast(out.reborrow()),
                Some('p') => path.push(out.reborrow()),
                Some('k') => self.push(DB::SYNTAX.json_kind, out.reborrow()),
                Some(_) => self.push(DB::SYNTAX.json_at, out.reborrow()),
                None => Ok(()),
            }
        })
    }
}
