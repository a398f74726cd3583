//! What a mapped column must be able to hold. Where no rule sets a bound, the `table!` does.

use std::ops::{Bound, RangeInclusive};

use vo_core::__private::TextRule;
use vo_core::__private::describe::Rule;
use vo_core::__private::validate::Unit;
use vo_core::Param;

use super::live::integers;
use crate::ddl::{Table, types};
use crate::mapping::{ColumnLayout, Content, Duty};

/// What the `table!` calls a column.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Bool,
    Integer,
    Float,
    Decimal,
    Text,
    Binary,
    Array,
    /// A type of the database's own that holds an enum's names.
    Enum,
    Other,
}

const INTEGERS: [(&str, u32); 4] = [("TinyInt", 8), ("SmallInt", 16), ("Integer", 32), ("BigInt", 64)];

impl Family {
    pub fn of(column: &ColumnLayout) -> Self {
        let is = |name| column.is_of_type(name);
        match () {
            () if types::native_enum(column).is_some() => Self::Enum,
            () if column.sql_type.contains("Array<") => Self::Array,
            () if declared_integers(column).is_some() => Self::Integer,
            () if column.is_text() || is("Citext") => Self::Text,
            () if is("Bool") => Self::Bool,
            () if is("Float") || is("Double") => Self::Float,
            () if is("Numeric") => Self::Decimal,
            () if is("Binary") => Self::Binary,
            () => Self::Other,
        }
    }
}

pub fn declared_integers(column: &ColumnLayout) -> Option<RangeInclusive<i128>> {
    let name =
        column.sql_type.trim_end_matches('>').rsplit("::").next().filter(|_| column.has_diesel_type())?;
    let (_, bits) = INTEGERS.iter().find(|(integer, _)| *integer == name)?;
    let is_unsigned = column.sql_type.contains("Unsigned<");
    (is_unsigned || !column.sql_type.contains('<')).then(|| integers(*bits, is_unsigned))
}

/// The rules that say what is stored.
pub fn rules(column: &ColumnLayout) -> &[Rule] {
    if types::is_opaque(column) && types::native_enum(column).is_none() { &[] } else { types::rules(column) }
}

/// All of its values, if a rule lists them.
pub fn listed(column: &ColumnLayout) -> Option<Vec<Param>> {
    rules(column).iter().find_map(|rule| match rule {
        Rule::Names { names, .. } => Some(names.iter().map(|&name| name.into()).collect()),
        Rule::OneOf(choices) => Some(choices.clone()),
        _ => None,
    })
}

pub fn listed_texts(column: &ColumnLayout) -> Option<Vec<String>> {
    let text = |value| if let Param::Text(text) = value { Some(text.to_string()) } else { None };
    listed(column)?.into_iter().map(text).collect()
}

pub fn is_ascii(column: &ColumnLayout) -> bool {
    matches!(column.content, Content::Amount { .. })
        || rules(column).contains(&Rule::Text(TextRule::Ascii))
        || listed_texts(column).is_some_and(|texts| texts.iter().all(|text| text.is_ascii()))
}

/// The most characters and the most bytes of a value.
pub fn lengths(column: &ColumnLayout) -> Option<(usize, usize)> {
    if let Some(texts) = listed_texts(column) {
        return texts.iter().map(|text| text.chars().count()).max().zip(texts.iter().map(String::len).max());
    }
    let by_rules = rules(column)
        .iter()
        .filter_map(|rule| if let Rule::Len { max, .. } = rule { Some(*max) } else { None });
    let characters = by_rules.min().filter(|&most| most < usize::MAX).or(types::max_length(column))?;
    let in_bytes = rules(column).iter().filter_map(|rule| match rule {
        Rule::Len { max, unit: Unit::Bytes, .. } => Some(*max),
        _ => None,
    });
    let widest = if column.is_of_type("Binary") || is_ascii(column) { 1 } else { 4 };
    Some((characters, in_bytes.fold(characters.saturating_mul(widest), usize::min)))
}

/// The least and the greatest value of an integer column.
pub fn integer_range(column: &ColumnLayout) -> Option<RangeInclusive<i128>> {
    let integer = |param: &Param| if let Param::Integer(integer) = *param { Some(integer) } else { None };
    let limit = |bound: &Bound<Param>, inward: i128| match bound {
        Bound::Included(limit) => integer(limit),
        Bound::Excluded(limit) => integer(limit)?.checked_add(inward),
        Bound::Unbounded => None,
    };
    let (mut least, mut greatest) = (Vec::new(), Vec::new());
    for rule in rules(column) {
        let (low, high) = match rule {
            Rule::Range { start, end } => (limit(start, 1), limit(end, -1)),
            Rule::OneOf(choices) => {
                (choices.iter().filter_map(integer).min(), choices.iter().filter_map(integer).max())
            }
            _ => (None, None),
        };
        least.extend(low);
        greatest.extend(high);
    }
    if let Duty::Version { max } = column.duty {
        return Some(1..=max.into());
    }
    let declared = declared_integers(column)?;
    let native = native_integers(column).unwrap_or(declared.clone());
    let least = least.into_iter().max().unwrap_or(*native.start().max(declared.start()));
    Some(least..=greatest.into_iter().min().unwrap_or(*native.end().min(declared.end())))
}

fn native_integers(column: &ColumnLayout) -> Option<RangeInclusive<i128>> {
    let Content::Value { type_name, is_opaque: false, .. } = column.content else { return None };
    let (sign, bits) = type_name.split_at_checked(1).filter(|(sign, _)| ["i", "u"].contains(sign))?;
    Some(integers(if bits == "size" { 64 } else { bits.parse::<u32>().ok()?.clamp(1, 100) }, sign == "u"))
}

pub fn writes_null(table: &Table, column: &ColumnLayout) -> bool {
    let mut users = table.layout.own_columns().filter(|user| user.name == column.name);
    !table.is_required(column)
        && users.all(|user| user.duty == Duty::Value && !matches!(user.content, Content::Presence))
}
