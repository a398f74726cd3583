//! Has the database work out two conditions on made-up rows. No table is read.

use diesel::QueryResult;
use diesel::result::Error;

use super::live::{Check, LiveColumn, LiveTable};
use super::needs;
use super::probes::{self, Literals, Probe, Scope};
use crate::backend::Backend;
use crate::ddl::Table;
use crate::dialect::Dialect;
use crate::run::{Executor, Statement, catalogue};

/// How the real condition compares with ours, with a value that shows it.
pub enum Verdict {
    Agrees,
    Refuses(String),
    Admits(String),
    /// The database could not work it out, for this reason.
    Unknown(String),
}

/// Values for some columns. The rows of a trial are all combinations of those of its sources.
struct Source<'t> {
    columns: Vec<&'t LiveColumn>,
    rows: Vec<Vec<Probe>>,
    /// Otherwise they tell only whether a column is NULL.
    is_typed: bool,
}

pub struct Trial<'t> {
    live: &'t LiveTable,
    conditions: [String; 2],
    sources: Vec<Source<'t>>,
    /// The source whose values are quoted.
    subject: Option<usize>,
}

impl<'t> Trial<'t> {
    pub fn new(
        table: &Table,
        live: &'t LiveTable,
        ours: &str,
        check: &Check,
        subject: Option<&str>,
        scope: Scope,
    ) -> Self {
        // A line break ends a comment that SQLite has kept.
        let conditions = [ours, &check.condition].map(|condition| format!("({condition}\n)"));
        let both = conditions.join(" AND ");
        let (literals, mut sources, mut flags) = (Literals::of(&both, live.dialect), Vec::new(), Vec::new());
        let columns = probes::names_in(&both, live);
        for &(real, is_valued) in &columns {
            let users: Vec<_> =
                table.layout.own_columns().filter(|column| live.is_same(column.name, &real.name)).collect();
            let mut values: Vec<_> = users
                .iter()
                .filter(|_| is_valued)
                .flat_map(|user| literals.probes(user, real, scope, live.dialect))
                .collect();
            let first = users.first().and_then(|user| table.first_position(user.name)).filter(|_| is_valued);
            values.extend(first.map(|first| Probe::Constant(first.to_string())));
            if users.first().is_none_or(|user| needs::writes_null(table, user)) {
                values.push(Probe::null());
            }
            if is_valued || users.is_empty() || columns.len() == 1 {
                sources.push(Source {
                    columns: vec![real],
                    rows: values.into_iter().map(|value| vec![value]).collect(),
                    is_typed: true,
                });
            } else {
                flags.push(real);
            }
        }
        let is_subject =
            |source: &Source<'_>| subject.is_some_and(|name| live.is_same(name, &source.columns[0].name));
        let subject = sources.iter().position(is_subject);
        sources.extend((!flags.is_empty()).then(|| set_or_null(flags)));
        Self { live, conditions, sources, subject }
    }

    pub async fn run<E: Executor>(self, executor: &mut E) -> QueryResult<Verdict> {
        if self.sources.is_empty() || self.sources.iter().any(|source| source.rows.is_empty()) {
            return Ok(Verdict::Agrees);
        }
        // Undone, as a condition may fail, or call a function that writes.
        executor.begin().await?;
        let answer = catalogue::texts(executor, self.query()).await;
        executor.rollback().await?;
        let answer = match answer {
            Err(Error::DatabaseError(_, cause)) => return Ok(Verdict::Unknown(cause.message().to_owned())),
            answer => answer?.concat(),
        };
        let witness = |at: usize| {
            let row: usize = answer.get(at)?.as_ref()?.parse().ok()?;
            let value = self.subject.and_then(|subject| self.sources[subject].rows.get(row)?.first());
            Some(value.map_or_else(|| "a row".to_owned(), Probe::to_string))
        };
        Ok(witness(0).map(Verdict::Refuses).or(witness(1).map(Verdict::Admits)).unwrap_or(Verdict::Agrees))
    }

    /// Selects the first value that only ours lets through, and the first that only the other does.
    fn query<DB: Backend>(&self) -> Statement<'_, DB> {
        let (dialect, [ours, theirs]) = (self.live.dialect, &self.conditions);
        let only = |passes: &str, fails: &str| {
            DB::SYNTAX
                .as_text
                .with(&format!("min(CASE WHEN NOT {passes} THEN NULL WHEN NOT {fails} THEN vo_probe END)"))
        };
        let mode = if dialect.is_mysql_like() { "/*M! SET STATEMENT sql_mode = '' FOR */ " } else { "" };
        let mut query = Statement::new(&[
            mode,
            "SELECT ",
            &only(ours, theirs),
            ", ",
            &only(theirs, ours),
            " FROM (SELECT ",
        ]);
        query.cache_if(false).sql(&[&format!("vo_{}.column1 AS vo_probe", self.subject.unwrap_or(0))]);
        for (number, source) in self.sources.iter().enumerate() {
            for (column, at) in source.columns.iter().zip(2..) {
                let (before, after) =
                    if source.is_typed { (&*column.cast.0, &*column.cast.1) } else { ("", "") };
                query.sql(&[&format!(
                    ", {before}vo_{number}.column{at}{after} AS {}",
                    dialect.quote(&column.name)
                )]);
            }
        }
        for (number, source) in self.sources.iter().enumerate() {
            query.sql(&[if number == 0 { " FROM (" } else { " CROSS JOIN (" }]);
            push_rows(&mut query, &source.rows, dialect);
            query.sql(&[&format!(") AS vo_{number}")]);
        }
        query.sql(&[") AS ", &dialect.quote(&self.live.home.name)]);
        query
    }
}

/// All set, all NULL, and each one unlike the others.
fn set_or_null(columns: Vec<&LiveColumn>) -> Source<'_> {
    let row = |odd: usize, is_set: bool| {
        let value = |at| if (at == odd) == is_set { Probe::null() } else { Probe::Constant("1".to_owned()) };
        (0..columns.len()).map(value).collect()
    };
    let rows = (0..=columns.len()).flat_map(|odd| [row(odd, true), row(odd, false)]).collect();
    Source { columns, rows, is_typed: false }
}

/// Each row starts with its number. The columns are called `column1` and so on.
fn push_rows<'b, DB: Backend>(query: &mut Statement<'b, DB>, rows: &'b [Vec<Probe>], dialect: Dialect) {
    // MariaDB names the columns of a `VALUES` after its first row, and SQLite limits the length of a `UNION`.
    let is_union = dialect.is_mysql_like();
    let (first, between, end) =
        if is_union { ("SELECT ", " UNION ALL SELECT ", "") } else { ("VALUES (", "), (", ")") };
    let name = |at: usize| if is_union { format!(" AS column{at}") } else { String::new() };
    for (number, row) in rows.iter().enumerate() {
        query.sql(&[if number == 0 { first } else { between }, &number.to_string(), &name(1)]);
        for (probe, at) in row.iter().zip(2..) {
            query.sql(&[", "]);
            match probe {
                Probe::Text(text) if is_union => {
                    query.sql(&["CONVERT("]).bind(text).sql(&[" USING utf8mb4)"])
                }
                Probe::Text(text) => query.bind(text),
                Probe::Constant(sql) => query.sql(&[sql]),
                Probe::Run(c, count) => query.sql(&[&match dialect {
                    Dialect::Sqlite => {
                        format!("replace(substr(hex(zeroblob({count})), 1, {count}), '0', '{c}')")
                    }
                    Dialect::Postgres => format!("repeat('{c}', {count})"),
                    _ => format!("repeat(CONVERT('{c}' USING utf8mb4), {count})"),
                }]),
                Probe::Bytes(count) if dialect == Dialect::Sqlite => {
                    query.sql(&[&format!("zeroblob({count})")])
                }
                Probe::Bytes(count) => query.sql(&[&format!("repeat('0', {count})")]),
                Probe::Items(count) => query.sql(&[&format!("array_fill(NULL::text, ARRAY[{count}])")]),
            };
            query.sql(&[&name(at)]);
        }
    }
    query.sql(&[end]);
}
