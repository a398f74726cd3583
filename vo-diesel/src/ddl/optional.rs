//! `CHECK` conditions that keep the columns of an optional value together.

use super::variants::only_for;
use crate::dialect::Dialect;
use crate::mapping::{ColumnLayout, Content, Layout};

/// A value has either no column set, or all of its required ones. Each condition comes with its subject and purpose.
pub fn conditions(layout: &Layout, dialect: Dialect) -> Vec<(String, &'static str, String)> {
    let mut paths: Vec<_> = layout.own_columns().flat_map(|column| &column.place.optional).collect();
    paths.sort();
    paths.dedup();
    let condition = |path: &String| {
        let columns: Vec<_> =
            layout.own_columns().filter(|column| column.place.optional.contains(path)).collect();
        // A variant inside the value has its own conditions; one around it limits these.
        let around = &columns.iter().min_by_key(|column| column.place.variants.len())?.place.variants;
        let columns: Vec<_> = columns.iter().filter(|column| column.place.variants == *around).collect();
        let test = |column: &ColumnLayout, test: &str| format!("{} {test}", dialect.quote(column.name));
        let is_flag = |column: &ColumnLayout| matches!(column.content, Content::Presence);
        // A currency says nothing of whether its amount is there.
        let absent = columns.iter().filter(|column| !column.is_currency);
        let absent =
            absent.map(|column| test(column, if is_flag(column) { "IS NOT TRUE" } else { "IS NULL" }));
        let required = columns.iter().filter(|column| column.place.optional.last() == Some(path));
        let present: Vec<_> = required
            .map(|column| test(column, if is_flag(column) { "IS TRUE" } else { "IS NOT NULL" }))
            .collect();
        (columns.len() > 1 && !present.is_empty()).then(|| {
            let absent: Vec<_> = absent.collect();
            let condition = format!("({}) OR ({})", absent.join(" AND "), present.join(" AND "));
            (path.clone(), "all_or_none", only_for(around, condition, dialect))
        })
    };
    paths.into_iter().filter_map(condition).collect()
}
