//! Rules as `CHECK` conditions. A rule is left out unless its condition holds for every valid value.

use std::ops::Bound;

use vo_core::__private::TextRule;
use vo_core::__private::describe::Rule;
use vo_core::__private::validate::Unit;
use vo_core::Param;

use super::{literal, optional, text, types, variants};
use crate::dialect::Dialect;
use crate::mapping::{ColumnLayout, Content, Layout};
use crate::strategy::money::digits;

const INTEGER_TYPES: [(&str, i128, i128); 4] = [
    ("TinyInt", i8::MIN as i128, i8::MAX as i128),
    ("SmallInt", i16::MIN as i128, i16::MAX as i128),
    ("Integer", i32::MIN as i128, i32::MAX as i128),
    ("BigInt", i64::MIN as i128, i64::MAX as i128),
];

#[derive(Default)]
pub struct Checks {
    /// The subject and the purpose, which make up the name, and the condition.
    pub conditions: Vec<(String, &'static str, String)>,
    /// What SQL does not check.
    pub unchecked: Vec<String>,
}

pub fn of(layout: &Layout, dialect: Dialect) -> Checks {
    let mut checks = Checks::default();
    // Each variant has its own rules for a column that they share.
    let in_variants = layout.own_columns().filter(|column| !column.place.variants.is_empty());
    for column in
        layout.distinct_columns().filter(|column| column.place.variants.is_empty()).chain(in_variants)
    {
        let first = checks.conditions.len();
        let sql = Sql { column, dialect, name: dialect.quote(column.name) };
        checks
            .conditions
            .extend(sql.type_condition().map(|condition| (column.name.to_owned(), "type", condition)));
        for rule in types::rules(column) {
            match sql.condition(rule).filter(|_| !types::is_opaque(column)) {
                Some(condition) => {
                    checks.conditions.push((column.name.to_owned(), purpose(rule), condition));
                    if *rule == Rule::Text(TextRule::Alphanumeric) {
                        checks.unchecked.push(format!("{}: {}, beyond ASCII", column.name, in_words(rule)));
                    }
                }
                None if matches!(rule, Rule::Names { .. }) && types::native_enum(column).is_some() => {}
                None => checks.unchecked.push(format!("{}: {}", column.name, in_words(rule))),
            }
        }
        match sql.whole_minor_units() {
            Some(condition) => checks.conditions.push((column.name.to_owned(), "precision", condition)),
            None if matches!(column.content, Content::Amount { in_minor_units: false, .. }) => {
                checks.unchecked.push(format!("{}: an amount in whole minor units", column.name));
            }
            None => {}
        }
        if matches!(column.content, Content::Document) {
            checks.unchecked.push(format!("{}: the rules inside the document", column.name));
        }
        for (.., condition) in &mut checks.conditions[first..] {
            *condition = variants::only_for(&column.place.variants, std::mem::take(condition), dialect);
        }
    }
    checks.conditions.extend(optional::conditions(layout, dialect));
    checks.conditions.extend(variants::conditions(layout, dialect));
    let subject = |path: &str| if path.is_empty() { "the whole value".to_owned() } else { path.to_owned() };
    checks.unchecked.extend(
        layout.spanning_rules.iter().map(|(path, rule)| format!("{}: {}", subject(path), in_words(rule))),
    );
    checks
}

fn purpose(rule: &Rule) -> &'static str {
    match rule {
        Rule::NotEmpty(_) => "not_empty",
        Rule::Len { .. } => "len",
        Rule::Range { .. } => "range",
        Rule::OneOf(_) | Rule::Names { .. } => "one_of",
        Rule::Regex(_) => "regex",
        Rule::Text(rule) => rule.name(),
        Rule::Each(_) => "each",
        Rule::Normalize(_) | Rule::Custom(_) => "with",
    }
}

fn in_words(rule: &Rule) -> String {
    match rule {
        Rule::Normalize(name) => format!("normalize({name})"),
        Rule::Custom(name) => format!("validate({name})"),
        Rule::Regex(pattern) => format!("validate(regex({pattern:?}))"),
        Rule::Names { open: true, .. } => "one of a list of names that may grow".to_owned(),
        _ => format!("validate({})", purpose(rule)),
    }
}

struct Sql<'c> {
    column: &'c ColumnLayout,
    dialect: Dialect,
    name: String,
}

impl Sql<'_> {
    fn rust_type(&self) -> &str {
        match self.column.content {
            Content::Value { type_name, is_opaque: false, .. } => type_name,
            Content::Amount { in_minor_units: true, .. } => "i64",
            Content::Presence => "bool",
            _ => "",
        }
    }

    /// That an amount has no more decimals than its currency or, if that varies, than any.
    fn whole_minor_units(&self) -> Option<String> {
        let Content::Amount { currency, in_minor_units: false } = self.column.content else { return None };
        let (name, decimals) = (&self.name, currency.map_or(digits::MAX_DECIMALS, digits::decimals));
        let minor = format!("{name} * 1{}", "0".repeat(decimals));
        // A float is within a few of its last bits of the amount.
        let is_near = format!("abs({minor} - round({minor})) <= abs({minor}) * 1e-15");
        match self.dialect {
            _ if self.column.is_text() => None,
            Dialect::Sqlite => Some(format!("typeof({name}) IN ('real', 'integer', 'null') AND {is_near}")),
            _ if self.column.is_of_type("Numeric") => Some(format!("{name} = round({name}, {decimals})")),
            _ => self.column.is_of_type("Double").then_some(is_near),
        }
    }

    /// Whether it is a text column of MariaDB or MySQL that would take what is not JSON.
    fn is_unchecked_text(&self) -> bool {
        self.dialect.is_mysql_like()
            && self.column.is_of_type("Text")
            && !types::is_json_alias(self.column, self.dialect)
    }

    fn is_float(&self) -> bool {
        matches!(self.rust_type(), "f32" | "f64")
    }

    /// The range of the Rust type, if it is an integer.
    fn integer_range(&self) -> Option<(i128, i128)> {
        let (sign, bits) = self.rust_type().split_at_checked(1)?;
        let bits = if bits == "size" { 64 } else { bits.parse::<u32>().ok()?.min(100) };
        match sign {
            "i" => Some((-(1 << (bits - 1)), (1 << (bits - 1)) - 1)),
            "u" => Some((0, (1 << bits) - 1)),
            _ => None,
        }
    }

    /// What the Rust type rules out and the column's type does not.
    fn type_condition(&self) -> Option<String> {
        let (name, sqlite) = (&self.name, self.dialect == Dialect::Sqlite);
        let class = |classes: &str| format!("typeof({name}) IN ({classes}, 'null')");
        if let Some((min, max)) = self.integer_range() {
            let held = INTEGER_TYPES.iter().find(|(sql_type, ..)| self.column.is_of_type(sql_type));
            let (low, high) = match held {
                _ if sqlite => (i64::MIN.into(), i64::MAX.into()),
                Some(&(_, low, high)) => (low, high),
                None => (0, u64::MAX.into()),
            };
            let parts = [
                sqlite.then(|| class("'integer'")),
                (min > low).then(|| format!("{name} >= {min}")),
                (max < high).then(|| format!("{name} <= {max}")),
            ];
            return Some(parts.into_iter().flatten().collect::<Vec<_>>().join(" AND "))
                .filter(|condition| !condition.is_empty());
        }
        match self.column.content {
            Content::Document if sqlite && self.column.is_of_type("Jsonb") => {
                Some(format!("{name} IS NULL OR json_valid({name}, 9)"))
            }
            Content::Document if sqlite => Some(format!("{name} IS NULL OR json_valid({name})")),
            Content::Document if self.is_unchecked_text() => {
                Some(format!("{name} IS NULL OR json_valid({name})"))
            }
            _ if sqlite && self.is_float() => Some(class("'real', 'integer'")),
            _ if self.rust_type() == "bool" && self.dialect != Dialect::Postgres => {
                Some(format!("{name} IN (0, 1)"))
            }
            _ => None,
        }
    }

    fn condition(&self, rule: &Rule) -> Option<String> {
        let name = &self.name;
        match rule {
            Rule::NotEmpty(unit) => {
                self.length(1, usize::MAX, if *unit == Unit::Items { Unit::Items } else { Unit::Bytes })
            }
            Rule::Len { min, max, unit } => self.length(*min, *max, *unit),
            Rule::Range { start, end } => {
                let sides = [(start, ">"), (end, "<")].into_iter().filter_map(|(bound, sign)| match bound {
                    Bound::Included(limit) => {
                        Some(self.number(limit).map(|limit| format!("{name} {sign}= {limit}")))
                    }
                    Bound::Excluded(limit) => {
                        Some(self.number(limit).map(|limit| format!("{name} {sign} {limit}")))
                    }
                    Bound::Unbounded => None,
                });
                Some(sides.collect::<Option<Vec<_>>>()?.join(" AND "))
                    .filter(|condition| !condition.is_empty())
            }
            Rule::OneOf(choices) => {
                let choice = |choice: &Param| match choice {
                    Param::Text(text) if self.column.is_of_type("Text") => literal::text(text, self.dialect),
                    number => self.number(number),
                };
                let choices = choices
                    .iter()
                    .map(choice)
                    .collect::<Option<Vec<_>>>()
                    .filter(|choices| !choices.is_empty())?;
                Some(format!("{name} IN ({})", choices.join(", ")))
            }
            Rule::Text(rule) if self.column.is_of_type("Text") => text::condition(*rule, name, self.dialect),
            Rule::Names { names, open: false }
                if self.column.is_of_type("Text") || self.column.is_of_type("Bpchar") =>
            {
                Some(format!("{name} IN ({})", types::name_list(names, self.dialect)))
            }
            _ => None,
        }
    }

    /// A limit as a literal, if the column holds a plain number that compares with it as in Rust.
    fn number(&self, limit: &Param) -> Option<String> {
        match *limit {
            Param::Integer(integer) if self.integer_range().is_some() => Some(integer.to_string()),
            Param::Float(float) if self.is_float() => {
                // The column holds the `f32` widened, which is not the `f64` of the same digits.
                let float = if self.rust_type() == "f32" {
                    float.to_string().parse::<f32>().ok()?.into()
                } else {
                    float
                };
                // With an exponent, MariaDB reads a double rather than a decimal.
                let is_whole = float.fract() == 0.0 && float.abs() < 1e15;
                Some(
                    if is_whole
                        || (self.dialect == Dialect::Postgres && float.abs() < 1e15 && float.abs() > 1e-15)
                    {
                        float.to_string()
                    } else {
                        format!("{float:e}")
                    },
                )
            }
            _ => None,
        }
    }

    fn length(&self, min: usize, max: usize, unit: Unit) -> Option<String> {
        let (name, text, sqlite) =
            (&self.name, self.column.is_of_type("Text"), self.dialect == Dialect::Sqlite);
        let measure = match unit {
            Unit::Characters if text && sqlite => format!("length({name})"),
            Unit::Characters if text => format!("char_length({name})"),
            Unit::Bytes if text && sqlite => format!("length(CAST({name} AS BLOB))"),
            Unit::Bytes if text => format!("octet_length({name})"),
            _ if self.column.is_of_type("Binary") => format!("length({name})"),
            Unit::Items if self.column.sql_type.contains("Array<") => format!("cardinality({name})"),
            _ => return None,
        };
        let condition = match (min, max) {
            (min, usize::MAX) => format!("{measure} >= {min}"),
            (0, max) => format!("{measure} <= {max}"),
            (min, max) => format!("{measure} BETWEEN {min} AND {max}"),
        };
        // SQLite counts characters only up to a NUL.
        let stops_at_nul = sqlite && unit == Unit::Characters && min > 0;
        Some(if stops_at_nul {
            format!("{condition} OR instr(CAST({name} AS BLOB), x'00') > 0")
        } else {
            condition
        })
    }
}
