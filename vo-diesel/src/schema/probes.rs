//! The values to try two conditions on: those at and beside every limit that either names.

use std::fmt;

use vo_core::__private::TextRule;
use vo_core::__private::describe::Rule;
use vo_core::Param;

use super::live::{Holds, LiveColumn, LiveTable, integers};
use super::needs::{self, Family};
use super::tokens::{self, Kind, Token};
use crate::backend::TextArgument;
use crate::ddl::Table;
use crate::dialect::Dialect;
use crate::mapping::{ColumnLayout, Duty};

/// A longer limit is not tried.
const LONGEST: usize = 1 << 22;
/// One of each kind that a rule for text tells apart.
const TEXTS: [&str; 10] = ["", "0", "a", "A", "é", " ", "\t", "\u{7f}", "\u{85}", "{}"];

#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    Any,
    /// Only values that are valid if they pass the column's own conditions.
    Valid,
}

pub enum Probe {
    /// A number, a truth value or NULL.
    Constant(String),
    Text(TextArgument),
    /// One character, that many times.
    Run(char, usize),
    Bytes(usize),
    Items(usize),
}

impl Probe {
    pub fn null() -> Self {
        Self::Constant("NULL".to_owned())
    }
}

impl fmt::Display for Probe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(sql) => f.write_str(sql),
            Self::Text(text) => write!(f, "'{}'", text.0.escape_debug()),
            Self::Run(_, count) => write!(f, "a text of {count} characters"),
            Self::Bytes(count) => write!(f, "{count} bytes"),
            Self::Items(count) => write!(f, "{count} items"),
        }
    }
}

fn is_column(tail: &[Token]) -> bool {
    // A word before a bracket is a function.
    matches!(tail[0].kind, Kind::Name)
        || (matches!(tail[0].kind, Kind::Word) && tail.get(1).is_none_or(|next| next.inside().is_none()))
}

/// The real columns in a condition, each with whether more is asked of it than whether it is NULL.
pub fn names_in<'t>(condition: &str, live: &'t LiveTable) -> Vec<(&'t LiveColumn, bool)> {
    let tokens = tokens::cut(condition, live.dialect);
    let tails = tokens::tails(&tokens);
    let uses = |column: &'t LiveColumn| {
        let is_null_test = |tail: &[Token]| {
            [&["IS", "NULL"][..], &["IS", "NOT", "NULL"]]
                .iter()
                .any(|words| tokens::after(&tail[1..], words).is_some())
        };
        let mentions =
            tails.iter().filter(|tail| is_column(tail) && live.is_same(&tail[0].text, &column.name));
        mentions.map(|tail| !is_null_test(tail)).max().map(|is_valued| (column, is_valued))
    };
    live.columns.iter().filter_map(uses).collect()
}

/// The mapped columns in a condition.
pub fn mentioned<'t>(condition: &str, table: &'t Table, dialect: Dialect) -> Vec<&'t ColumnLayout> {
    let tokens = tokens::cut(condition, dialect);
    let tails = tokens::tails(&tokens);
    let is_there = |column: &&ColumnLayout| {
        tails.iter().any(|tail| is_column(tail) && tail[0].text.eq_ignore_ascii_case(column.name))
    };
    table.layout.distinct_columns().filter(is_there).collect()
}

/// The literals in some conditions.
pub struct Literals {
    texts: Vec<String>,
    numbers: Vec<String>,
}

impl Literals {
    pub fn of(conditions: &str, dialect: Dialect) -> Self {
        let tokens = tokens::cut(conditions, dialect);
        let (mut texts, mut numbers) = (Vec::new(), vec!["0".to_owned()]);
        for token in tokens::tails(&tokens).into_iter().map(|tail| &tail[0]) {
            // PostgreSQL quotes some numbers.
            let is_number = token.text.parse::<f64>().is_ok_and(f64::is_finite);
            let digits = token.text.trim_start_matches(['-', '+']);
            numbers.extend(
                (is_number && matches!(token.kind, Kind::Number | Kind::Text)).then(|| digits.to_owned()),
            );
            texts.extend(matches!(token.kind, Kind::Text).then(|| token.text.clone()));
        }
        for list in [&mut texts, &mut numbers] {
            list.sort();
            list.dedup();
        }
        Self { texts, numbers }
    }

    fn integers(&self) -> Vec<i128> {
        let whole = self.numbers.iter().filter_map(|number| number.split('.').next()?.parse::<i128>().ok());
        let mut near: Vec<_> =
            whole.flat_map(|at| [at - 1, at, at.saturating_add(1)]).flat_map(|at| [at, -at]).collect();
        near.sort_by_key(|at| (at.unsigned_abs(), *at));
        near.dedup();
        near
    }

    fn counts(&self) -> impl Iterator<Item = usize> {
        self.integers()
            .into_iter()
            .filter_map(|at| usize::try_from(at).ok())
            .filter(|&count| count <= LONGEST)
    }

    fn floats(&self, is_single: bool) -> impl Iterator<Item = f64> {
        let near = move |number: &String| -> Option<[f64; 3]> {
            let (single, double) = (number.parse::<f32>().ok()?, number.parse::<f64>().ok()?);
            Some(if is_single {
                [single.next_down(), single, single.next_up()].map(f64::from)
            } else {
                [double.next_down(), double, double.next_up()]
            })
        };
        let is_plain =
            move |at: &f64| at.is_finite() && (*at == 0.0 || at.abs() >= f64::from(f32::MIN_POSITIVE));
        let fractions = [0.1, 0.01, 0.001, 0.0001, 0.00001, 1e-30];
        self.numbers
            .iter()
            .filter_map(near)
            .flatten()
            .chain(fractions)
            .filter(is_plain)
            .flat_map(|at| [at, -at])
    }

    /// The values to try in one column, NULL aside.
    pub fn probes(
        &self,
        column: &ColumnLayout,
        real: &LiveColumn,
        scope: Scope,
        dialect: Dialect,
    ) -> Vec<Probe> {
        let (family, listed) = (Family::of(column), needs::listed(column));
        let mut probes: Vec<_> = match (&listed, scope) {
            _ if scope == Scope::Valid && column.duty == Duty::ReadOnly => Vec::new(),
            (None, Scope::Valid) if !is_told_by_its_conditions(column, family) => Vec::new(),
            (Some(_), Scope::Valid) => Vec::new(),
            _ => self.of_family(family, real, scope, dialect),
        };
        // MariaDB has these as hexadecimal literals.
        for rule in needs::rules(column).iter().filter(|_| scope == Scope::Any) {
            if let Rule::Text(
                TextRule::StartsWith(piece) | TextRule::EndsWith(piece) | TextRule::Contains(piece),
            ) = rule
            {
                probes.extend(around(piece));
            }
        }
        let of_listed = |value: Param| match value {
            Param::Text(text) => Probe::Text(TextArgument(text.to_string())),
            number => Probe::Constant(number.to_string()),
        };
        probes.splice(..0, listed.into_iter().flatten().map(of_listed));
        // What the column's type refuses never gets to a `CHECK`.
        probes.retain(|probe| match (probe, &real.holds) {
            (Probe::Text(text), Holds::Enum(labels)) => labels.contains(&text.0),
            (_, Holds::Enum(_)) => false,
            (Probe::Text(text), _) => !text.0.contains('\0') || dialect != Dialect::Postgres,
            (Probe::Constant(number), Holds::Integer(held)) => {
                number.parse().ok().is_none_or(|number| held.contains(&number))
            }
            _ => true,
        });
        probes
    }

    fn of_family(&self, family: Family, real: &LiveColumn, scope: Scope, dialect: Dialect) -> Vec<Probe> {
        let text = |text: &str| Probe::Text(TextArgument(text.to_owned()));
        let constants =
            |all: &[&str]| all.iter().map(|&sql| Probe::Constant(sql.to_owned())).collect::<Vec<_>>();
        let whole = self
            .integers()
            .into_iter()
            .filter(|at| dialect != Dialect::Sqlite || integers(64, false).contains(at));
        let whole = whole.map(|at| Probe::Constant(at.to_string()));
        let mut probes: Vec<_> = match family {
            Family::Integer => whole.collect(),
            Family::Bool => {
                constants(&["TRUE", "FALSE", "2"][..if dialect == Dialect::Postgres { 2 } else { 3 }])
            }
            Family::Float => {
                let is_single = matches!(real.holds, Holds::Float { is_single: true, .. });
                self.floats(is_single).map(|at| Probe::Constant(format!("{at:e}"))).collect()
            }
            Family::Decimal => {
                whole.chain(constants(&["0.1", "0.01", "0.001", "0.0001", "0.00001"])).collect()
            }
            Family::Binary => self.counts().map(Probe::Bytes).collect(),
            Family::Array => self.counts().map(Probe::Items).collect(),
            // No normaliser changes a digit.
            Family::Text if scope == Scope::Valid => {
                self.counts().map(|count| Probe::Run('0', count)).collect()
            }
            Family::Text | Family::Enum | Family::Other => {
                let runs = self.counts().flat_map(|count| [Probe::Run('0', count), Probe::Run('é', count)]);
                self.texts.iter().flat_map(|text| around(text)).chain(TEXTS.map(text)).chain(runs).collect()
            }
        };
        if dialect == Dialect::Sqlite
            && scope == Scope::Any
            && matches!(family, Family::Integer | Family::Float | Family::Decimal)
        {
            probes.extend([Probe::Constant("0.5".to_owned()), text("a")]);
        }
        probes
    }
}

/// Whether it has rules, and SQL knows all of them.
fn is_told_by_its_conditions(column: &ColumnLayout, family: Family) -> bool {
    let is_known = |rule: &Rule| match rule {
        Rule::Range { .. } => family == Family::Integer,
        Rule::Len { .. } | Rule::NotEmpty(_) => family == Family::Text,
        Rule::Normalize(name) => {
            family == Family::Text && ["trim", "lowercase", "uppercase", "nfc"].contains(name)
        }
        _ => false,
    };
    let rules = needs::rules(column);
    column.place.variants.is_empty() && !rules.is_empty() && rules.iter().all(is_known)
}

fn around(text: &str) -> [Probe; 5] {
    [text.to_owned(), format!("{text}0"), format!("0{text}"), text.to_uppercase(), text.to_lowercase()]
        .map(|text| Probe::Text(TextArgument(text)))
}
