//! Loading a record from `sql_query`, whose columns are found by their names.

use diesel::deserialize;
use diesel::row::{Field, Row};

use super::{Loaded, RecordMapOn, plan};
use crate::backend::Backend;
use crate::mapping::{ColumnLayout, Layout, Rearranged};

/// For Diesel's `QueryableByName`.
pub fn by_name<'a, R: RecordMapOn<DB>, DB: Backend>(row: &impl Row<'a, DB>) -> deserialize::Result<R> {
    let fields: Vec<_> = (0..row.field_count()).filter_map(|at| row.get(at)).collect();
    let names: Vec<_> = fields.iter().map(|field| field.field_name().unwrap_or_default()).collect();
    let layout = &plan::<R, DB>().layout;
    let places =
        layout.columns.iter().map(|column| place(column, layout, &names)).collect::<Result<_, _>>()?;
    drop(fields);
    Loaded::read(&Rearranged { row, places }).map(|loaded| loaded.0)
}

fn place(column: &ColumnLayout, layout: &Layout, names: &[&str]) -> Result<usize, String> {
    if column.place.alias.is_none() {
        return find(column.name, names)?.ok_or_else(|| format!("the query has no column `{}`", column.name));
    }
    // A column of a separate table goes by its own name only if that can mean no other.
    let long = format!("{}_{}", column.place.field(), column.name);
    let is_taken =
        |name: &str| layout.columns.iter().any(|other| other.name == name && !std::ptr::eq(other, column));
    for name in [&long, column.name].into_iter().filter(|name| !is_taken(name)) {
        if let Some(place) = find(name, names)? {
            return Ok(place);
        }
    }
    Err(format!(
        "the query has no column `{long}`; join {} and select its `{}` by that name",
        column.table.name, column.name
    ))
}

fn find(name: &str, names: &[&str]) -> Result<Option<usize>, String> {
    let has_exact = names.contains(&name);
    let mut places = (0..names.len())
        .filter(|&at| if has_exact { names[at] == name } else { names[at].eq_ignore_ascii_case(name) });
    match (places.next(), places.next()) {
        (place, None) => Ok(place),
        _ => Err(format!("the query has several columns named `{name}`")),
    }
}
