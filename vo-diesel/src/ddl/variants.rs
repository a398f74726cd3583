//! `CHECK` conditions for the columns of an enum's variants.

use vo_core::Param;

use super::literal;
use crate::dialect::Dialect;
use crate::mapping::{ColumnLayout, Content, Layout, When};

/// Whether the row is of all these variants; never NULL.
fn is_of(variants: &[When], dialect: Dialect) -> String {
    let each = variants.iter().map(|When { tag, holds, .. }| {
        let value = if let Param::Text(name) = holds {
            literal::text(name, dialect)
        } else {
            Some(holds.to_string())
        };
        let tag = dialect.quote(tag);
        value.map_or_else(|| "1 = 0".to_owned(), |value| format!("{tag} IS NOT NULL AND {tag} = {value}"))
    });
    each.collect::<Vec<_>>().join(" AND ")
}

/// `condition`, for the rows of these variants only.
pub fn only_for(variants: &[When], condition: String, dialect: Dialect) -> String {
    if variants.is_empty() {
        condition
    } else {
        format!("NOT ({}) OR ({condition})", is_of(variants, dialect))
    }
}

/// A column is set for the variants that need it, and NULL for those that do not have it.
pub fn conditions(layout: &Layout, dialect: Dialect) -> Vec<(String, &'static str, String)> {
    let condition = |column: &ColumnLayout| {
        let users: Vec<_> = layout.own_columns().filter(|user| user.name == column.name).collect();
        // These may be set beside a value that is absent.
        let is_free = |user: &&ColumnLayout| {
            user.is_currency || matches!(user.content, Content::Presence) || user.place.variants.is_empty()
        };
        let name = dialect.quote(column.name);
        let having: Vec<_> =
            users.iter().map(|user| format!("({})", is_of(&user.place.variants, dialect))).collect();
        let unused =
            (!users.iter().any(is_free)).then(|| format!("({name} IS NULL OR {})", having.join(" OR ")));
        let needing = users.iter().filter(|user| {
            user.place.variants.last().is_some_and(|when| when.depth == user.place.optional.len())
        });
        let required = needing.map(|user| {
            format!("({})", only_for(&user.place.variants, format!("{name} IS NOT NULL"), dialect))
        });
        let all: Vec<_> = unused.into_iter().chain(required).collect();
        (!all.is_empty()).then(|| (column.name.to_owned(), "variant", all.join(" AND ")))
    };
    layout.distinct_columns().filter_map(condition).collect()
}
