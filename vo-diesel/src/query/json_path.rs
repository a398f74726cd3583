//! Reaching into a document from SQL.

use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::result::Error;
use diesel::sql_types::{BigInt, Bool, Double, Nullable, Text};
use diesel::{Expression, QueryResult};
use vo_core::__private::sql::{ColumnType, is};
use vo_core::Violation;

use crate::backend::{Backend, Slot, Syntax, Template};
use crate::dialect::Dialect;
use crate::mapping::TypedSql;
use crate::strategy::document::JsonColumn;

/// Servers limit how deep an expression nests, and a path becomes one.
const MAX_PATH_BYTES: usize = 1024;

type Extracted<E, ST> = TypedSql<E, Nullable<ST>, AtPath<E, ST>>;

/// Takes a value out of a JSON column, the same way on every backend, to filter or order by.
///
/// A path is spelt as in a violation, `stays[0].guests`, with the keys of the stored document. The
/// result is NULL where the path leads nowhere or to another kind of value. A path that cannot be
/// read, or has more than 1,024 bytes, makes the query fail. SQLite ends a stored key at a `\u0000`.
///
/// The path is a constant of the SQL, so that `DISTINCT`, `GROUP BY` and an index on the expression can
/// match it. Only ASCII letters, digits, `_`, `-` and `$` stand there as they are: any other key is
/// written as numbers, so no text can become SQL.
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
    path: Result<String, Violation>,
    wanted: std::marker::PhantomData<ST>,
}

impl<E, ST> AtPath<E, ST> {
    fn new(document: E, path: &str) -> Self {
        let unreadable =
            || Violation::new("path", "a JSON path must look like `stays[0].guests`").with_input(path);
        let path = if path.len() > MAX_PATH_BYTES {
            Err(Violation::new("path", format!("a JSON path must be at most {MAX_PATH_BYTES} bytes long")))
        } else {
            translate(path).ok_or_else(unreadable)
        };
        Self { document, path, wanted: std::marker::PhantomData }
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

impl<E, ST> QueryId for AtPath<E, ST> {
    type QueryId = ();
    const HAS_STATIC_QUERY_ID: bool = false;
}

impl<E: QueryFragment<DB>, ST: 'static, DB: Backend> QueryFragment<DB> for AtPath<E, ST> {
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        // No path's constant has this character.
        const HOLE: &str = "\0";
        let sql =
            self.sql(HOLE, DB::SYNTAX).map_err(|violation| Error::QueryBuilderError(violation.into()))?;
        // Paths may come from users, and the connection's cache never shrinks.
        out.unsafe_to_cache_prepared();
        for (index, piece) in sql.split(HOLE).enumerate() {
            if index > 0 {
                self.document.walk_ast(out.reborrow())?;
            }
            out.push_sql(piece);
        }
        Ok(())
    }
}

impl<E, ST: 'static> AtPath<E, ST> {
    pub(crate) fn sql(&self, document: &str, syntax: &Syntax) -> Result<String, Violation> {
        let (path, json) = (self.path.as_ref().map_err(Clone::clone)?, &syntax.json);
        let kinds = [
            (is::<ST, Text>(), json.text),
            (is::<ST, BigInt>(), json.integer),
            (is::<ST, Double>(), json.float),
        ];
        let value =
            kinds.into_iter().find(|(wanted, _)| *wanted).map_or(json.boolean, |(_, template)| template);

        if json.matches_keys_literally && path.contains(".\"-") {
            return Err(Violation::new(
                "path",
                "a key that starts with `-` cannot be reached on this database",
            ));
        }
        let found = guarded(value, document, path, syntax);
        if path.is_ascii() || !json.matches_keys_literally {
            return Ok(found);
        }
        // Python and PHP escape all that is not ASCII.
        let escape = |unit: u16| {
            u8::try_from(unit)
                .ok()
                .filter(u8::is_ascii)
                .map_or_else(|| format!("\\u{unit:04x}"), |byte| char::from(byte).into())
        };
        let escaped: String = path.encode_utf16().map(escape).collect();
        Ok(format!("coalesce({found}, {})", guarded(value, document, &escaped, syntax)))
    }
}

/// Gives NULL where the path takes the first item of what is not an array.
fn guarded(value: Template, document: &str, path: &str, syntax: &Syntax) -> String {
    let value = fill(value, document, path, syntax);
    // No key holds a `]`, so each match is an index.
    let Some(is_array) = syntax.json.is_array.filter(|_| path.contains("[0]")) else { return value };
    let arrays: Vec<_> =
        path.match_indices("[0]").map(|(end, _)| fill(is_array, document, &path[..end], syntax)).collect();
    format!("CASE WHEN {} THEN {value} END", arrays.join(" AND "))
}

fn fill(template: Template, document: &str, path: &str, syntax: &Syntax) -> String {
    template.with_each(|slot| match slot {
        Slot::Column => document.to_owned(),
        Slot::Kind => fill(syntax.json.kind, document, path, syntax),
        Slot::Found => fill(syntax.json.found, document, path, syntax),
        _ => constant(path, syntax.dialect),
    })
}

/// A path as a constant, which holds no character that SQL or a driver gives a meaning.
fn constant(path: &str, dialect: Dialect) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-$.\"[]".contains(c);
    let each = |spell: fn(u32) -> String| path.chars().map(|c| spell(c.into())).collect::<Vec<_>>();
    match (dialect, path.chars().all(is_plain)) {
        (Dialect::Postgres, true) => format!("'strict {path}'"),
        (_, true) => format!("'{path}'"),
        (Dialect::Postgres, false) => format!("E'strict {}'", each(|code| format!("\\U{code:08x}")).concat()),
        (Dialect::Sqlite, false) => {
            // A function takes only so many arguments.
            let codes = each(|code| code.to_string());
            format!(
                "({})",
                codes
                    .chunks(100)
                    .map(|codes| format!("char({})", codes.join(", ")))
                    .collect::<Vec<_>>()
                    .join(" || ")
            )
        }
        (_, false) => {
            format!("_utf8mb4 x'{}'", path.bytes().map(|byte| format!("{byte:02x}")).collect::<String>())
        }
    }
}
