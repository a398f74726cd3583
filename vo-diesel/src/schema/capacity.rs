//! Whether a column's type holds every valid value.

use std::ops::RangeInclusive;

use super::alter::Change;
use super::comparison::Comparison;
use super::live::{Affinity, Holds, Ignores, Limit, LiveColumn, integers};
use super::needs::{self, Family};
use super::report::Mismatch;
use crate::ddl::{literal, types};
use crate::dialect::Dialect;
use crate::mapping::{ColumnLayout, Content, Duty};
use crate::strategy::money::digits;

/// The digits of a 64-bit count of minor units.
const AMOUNT_DIGITS: i64 = 19;
/// The digits before and after the point of MariaDB's widest `DECIMAL`.
const WIDEST_DECIMAL: (i64, i64) = (35, 30);
const MICROSECONDS: i64 = 6;

struct Fit<'c, 't> {
    comparison: &'c mut Comparison<'t>,
    column: &'t ColumnLayout,
    real: &'t LiveColumn,
    dialect: Dialect,
}

pub fn compare<'t>(comparison: &mut Comparison<'t>, column: &'t ColumnLayout, real: &'t LiveColumn) {
    let mut fit = Fit { dialect: comparison.live.dialect, comparison, column, real };
    if !fit.is_of_its_kind() {
        let declared = column.sql_type.trim_end_matches('>').rsplit("::").next().unwrap_or_default();
        let is_converted = matches!(real.holds, Holds::Affinity { .. });
        let fault = if is_converted {
            "which changes or refuses some values of the type"
        } else {
            "but the `table!` says"
        };
        return fit.report("column_type", &format!("{fault} `{declared}`"), None);
    }
    // Only its owner knows how long the key is that a list points at.
    if column.duty == Duty::ReadOnly || fit.comparison.table.has_unknown_owner(column) {
        return;
    }
    match &real.holds {
        Holds::Integer(held) => fit.integers(held),
        Holds::Decimal(Some((all, after))) => fit.decimals(all - after, *after),
        Holds::Float { is_single, decimals } => fit.floats(*is_single, *decimals),
        Holds::Text(limit) => {
            fit.length(*limit, "VARCHAR", if fit.dialect == Dialect::Postgres { "TEXT" } else { "LONGTEXT" });
            fit.characters();
        }
        Holds::Binary(limit) => fit.length(*limit, "VARBINARY", "LONGBLOB"),
        Holds::Enum(labels) => fit.labels(labels),
        Holds::Time(kind, decimals) => fit.time(kind, *decimals),
        Holds::Array if real.type_sql.contains('(') => {
            let (what, cause) =
                (format!("the items of {}", real.name), format!("{} limits them", real.type_sql));
            fit.comparison.mismatches.push(Mismatch::unchecked(&fit.comparison.table.name, &what, &cause));
        }
        _ => {}
    }
}

impl Fit<'_, '_> {
    fn report(&mut self, code: &'static str, fault: &str, change: Option<Change>) {
        self.comparison.report_change(code, self.real, self.sentence(fault), change);
    }

    fn report_unfixed(&mut self, code: &'static str, fault: &str, cause: &str) {
        if !self.comparison.has(&[code], &self.real.name) {
            self.comparison.report(code, Some(&self.real.name), self.sentence(fault), None).lack_fix(cause);
        }
    }

    fn sentence(&self, fault: &str) -> String {
        let type_sql = if self.real.type_sql.is_empty() { "of no type" } else { &self.real.type_sql };
        format!("is {type_sql}, {fault}")
    }

    fn is_amount(&self) -> bool {
        matches!(self.column.content, Content::Amount { .. })
    }

    fn is_of_its_kind(&self) -> bool {
        let (column, is_mysql) = (self.column, self.dialect.is_mysql_like());
        match (Family::of(column), &self.real.holds) {
            (_, Holds::Anything) => true,
            (family, Holds::Affinity { to, is_strict }) => self.survives(family, *to, *is_strict),
            (Family::Integer, Holds::Integer(_))
            | (Family::Float, Holds::Float { .. })
            | (Family::Decimal, Holds::Decimal(_))
            | (Family::Text, Holds::Text(_))
            | (Family::Binary, Holds::Binary(_))
            | (Family::Array, Holds::Array)
            | (Family::Enum, Holds::Enum(_)) => true,
            (Family::Bool, Holds::Integer(_)) | (Family::Enum, Holds::Text(_)) => is_mysql,
            (Family::Text, Holds::Enum(_)) => is_mysql && needs::listed_texts(column).is_some(),
            // MariaDB takes these as text, and gives them back so.
            (Family::Text, Holds::Other(name)) => {
                is_mysql && ["uuid", "inet4", "inet6", "json"].contains(&name.as_str())
            }
            (Family::Other, Holds::Text(_)) if is_mysql && column.is_of_type("Json") => true,
            (Family::Other, Holds::Time(kind, _))
                if column.is_of_type("Timestamp") || column.is_of_type("Datetime") =>
            {
                ["Timestamp", "Datetime"].contains(kind)
            }
            (Family::Other, Holds::Time(kind, _)) if column.has_diesel_type() => column.is_of_type(kind),
            // A type that the toolkit cannot name is the application's to judge.
            (Family::Bool | Family::Other, holds) => types::column_type(column, self.dialect)
                .ok()
                .is_none_or(|name| *holds == Holds::Other(name.to_ascii_lowercase())),
            _ => false,
        }
    }

    /// Whether every value comes back from a column of SQLite as the kind that it was written as.
    fn survives(&self, family: Family, to: Affinity, is_strict: bool) -> bool {
        let is_number = |text: &String| text.trim().parse::<f64>().is_ok();
        let has_no_numbers = matches!(self.column.content, Content::Document)
            || needs::listed_texts(self.column).is_some_and(|texts| !texts.iter().any(is_number));
        match family {
            Family::Bool | Family::Integer if is_strict => to == Affinity::Integer,
            Family::Bool | Family::Integer => !matches!(to, Affinity::Text | Affinity::Real),
            Family::Float | Family::Decimal if is_strict => to == Affinity::Real,
            Family::Float | Family::Decimal => to != Affinity::Text,
            Family::Binary => !is_strict || to == Affinity::Blob,
            Family::Text if !is_strict => matches!(to, Affinity::Text | Affinity::Blob) || has_no_numbers,
            _ if self.column.is_of_type("Jsonb") => !is_strict || to == Affinity::Blob,
            _ => !is_strict || to == Affinity::Text || !self.column.has_diesel_type(),
        }
    }

    fn integers(&mut self, held: &RangeInclusive<i128>) {
        let (Some(needed), Some(declared)) =
            (needs::integer_range(self.column), needs::declared_integers(self.column))
        else {
            return;
        };
        let covers = |outer: &RangeInclusive<i128>, inner: &RangeInclusive<i128>| {
            outer.contains(inner.start()) && outer.contains(inner.end())
        };
        let values = format!("values go from {} to {}", needed.start(), needed.end());
        if !covers(held, &needed) {
            let wider = [(16, "SMALLINT"), (32, "INTEGER"), (64, "BIGINT")]
                .into_iter()
                .find(|&(bits, _)| [held, &needed].iter().all(|range| covers(&integers(bits, false), range)));
            let unsigned =
                (*held.start() >= 0 && covers(&integers(64, true), &needed) && self.dialect.is_mysql_like())
                    .then_some("BIGINT UNSIGNED");
            self.report(
                "range",
                &format!("but {values}"),
                wider.map(|(_, name)| name).or(unsigned).map(Change::to_type),
            );
        } else if !covers(&declared, &needed) {
            self.report("range", &format!("but the `table!` has a narrower type, and {values}"), None);
        }
    }

    /// The column has these many digits before and after the point.
    fn decimals(&mut self, before: i64, after: i64) {
        let count = |decimals: usize| i64::try_from(decimals).unwrap_or_default();
        let (needs_before, needs_after) = match self.column.content {
            Content::Amount { currency: Some(currency), .. } => {
                let decimals = count(digits::decimals(currency));
                (AMOUNT_DIGITS - decimals, decimals)
            }
            Content::Amount { .. } => (AMOUNT_DIGITS, count(digits::MAX_DECIMALS)),
            _ if self.dialect.is_mysql_like() => WIDEST_DECIMAL,
            _ => {
                return self.report(
                    "precision",
                    "which rounds or refuses longer numbers",
                    Some(Change::to_type("NUMERIC")),
                );
            }
        };
        let (all, decimals) = (before.max(needs_before) + after.max(needs_after), after.max(needs_after));
        let change = || {
            (all <= WIDEST_DECIMAL.0 + WIDEST_DECIMAL.1)
                .then(|| Change::to_type(format!("DECIMAL({all}, {decimals})")))
        };
        if after < needs_after {
            self.report("precision", &format!("but a value may have {needs_after} decimals"), change());
        } else if before < needs_before {
            self.report(
                "range",
                &format!("but a value may have {needs_before} digits before the point"),
                change(),
            );
        }
    }

    fn floats(&mut self, is_single: bool, decimals: Option<i64>) {
        let is_f32 = matches!(self.column.content, Content::Value { type_name: "f32", .. });
        if decimals.is_some() || (is_single && self.column.is_of_type("Double") && !is_f32) {
            // Widened, a float's 0.1 is 0.100000001, which is no amount.
            let change = (!self.is_amount()).then(|| Change::to_type("DOUBLE PRECISION"));
            self.report("precision", "which rounds values", change);
        }
    }

    /// `bounded` and `unbounded` are the types to widen it to.
    fn length(&mut self, limit: Option<Limit>, bounded: &str, unbounded: &str) {
        let lengths = needs::lengths(self.column);
        let (most, needed, unit) = match limit {
            None => return,
            Some(Limit::Characters(most)) => (most, lengths.map(|lengths| lengths.0), "characters"),
            Some(Limit::Bytes(most)) => (most, lengths.map(|lengths| lengths.1), "bytes"),
        };
        let fault = match needed {
            Some(needed) if needed <= most => return,
            Some(needed) => format!("but a value may have {needed} {unit}"),
            None => "but no rule limits the length of a value".to_owned(),
        };
        let longest = if self.dialect.is_mysql_like() { types::MAX_VARCHAR } else { 1 << 20 };
        let short = lengths.map(|lengths| lengths.0.max(most)).filter(|&length| length <= longest);
        let mut indexed = self.comparison.live.indexes.iter().flat_map(|index| &index.parts);
        // MariaDB would keep only the start of each value in the index.
        let must_be_short = self.dialect.is_mysql_like() && indexed.any(|part| part.column == self.real.name);
        if must_be_short && short.is_none() {
            return self.report_unfixed("length", &fault, "its index takes no column of any length");
        }
        let wider = short.map_or_else(|| unbounded.to_owned(), |length| format!("{bounded}({length})"));
        self.report("length", &fault, Some(Change::to_type(wider)));
    }

    fn characters(&mut self) {
        let lacking = self.real.charset.as_ref().filter(|charset| !charset.has_all_unicode);
        let Some(charset) = lacking.filter(|_| !needs::is_ascii(self.column)) else { return };
        let fault = format!("in {}, which lacks some characters", charset.name);
        let Some(collation) = self.real.collation.as_ref().filter(|_| self.dialect.is_mysql_like()) else {
            return self.report("charset", &fault, None);
        };
        let to_exact_collation = self.comparison.table.deduplicates && collation.ignores == Ignores::More;
        if !to_exact_collation && collation.in_all_unicode(charset).is_none() {
            return self.report_unfixed(
                "charset",
                &fault,
                "no collation of utf8mb4 compares as its own does",
            );
        }
        self.report(
            "charset",
            &fault,
            Some(Change { to_all_unicode: true, to_exact_collation, ..Change::default() }),
        );
    }

    fn labels(&mut self, labels: &[String]) {
        let dialect = self.dialect;
        // MariaDB shows `?` for a character past three bytes.
        let shown = |name: &str| name.replace(|c| dialect.is_mysql_like() && c > '\u{ffff}', "?");
        let mut lacking = needs::listed_texts(self.column).unwrap_or_default();
        lacking.retain(|name| !labels.contains(name) && !labels.contains(&shown(name)));
        if lacking.is_empty() {
            return;
        }
        let literals: Vec<_> = lacking.iter().filter_map(|name| literal::text(name, dialect)).collect();
        let fault = format!("which lacks {}", literals.join(", "));
        if dialect.is_mysql_like() {
            let folds =
                self.real.collation.as_ref().is_some_and(|collation| collation.ignores == Ignores::More);
            if folds
                && lacking
                    .iter()
                    .any(|name| labels.iter().any(|label| label.to_lowercase() == name.to_lowercase()))
            {
                return self.report_unfixed(
                    "missing_variant",
                    &fault,
                    "it takes such a name for a label in another case",
                );
            }
            // At the end, so that the rows keep their numbers.
            let wider =
                self.real.type_sql.strip_suffix(')').map(|start| format!("{start},{})", literals.join(",")));
            return self.report("missing_variant", &fault, wider.map(Change::to_type));
        }
        let type_sql = &self.real.type_sql;
        let fix = literals
            .iter()
            .map(|name| format!("ALTER TYPE {type_sql} ADD VALUE IF NOT EXISTS {name};\n"))
            .collect();
        self.comparison.report(
            "missing_variant",
            Some(&self.real.name),
            format!("is {type_sql}, {fault}"),
            Some(fix),
        );
    }

    fn time(&mut self, kind: &str, decimals: i64) {
        let name = if kind == "Datetime" && self.dialect == Dialect::Postgres { "Timestamp" } else { kind };
        if kind == "Timestamp" {
            let fault = "which holds only the years 1970 to 2038; make it DATETIME(6), and `Datetime` in the `table!`";
            self.report("range", fault, Some(Change::to_type("DATETIME(6)")));
        } else if decimals < MICROSECONDS {
            let change = Change::to_type(format!("{}({MICROSECONDS})", name.to_ascii_uppercase()));
            self.report("precision", "which does not keep microseconds", Some(change));
        }
    }
}
