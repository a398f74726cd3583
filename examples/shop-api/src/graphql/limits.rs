//! How much one GraphQL request may ask for.

use async_graphql::parser::types::{ExecutableDocument, Selection};
use async_graphql::{Request, ServerError, Value};
use shop::market::PageSize;

/// GraphiQL's introspection is 15 deep.
pub const MAX_DEPTH: usize = 16;
/// A field costs 1, unless one of the costs below is added.
pub const MAX_COMPLEXITY: usize = 10_000;
pub const PASSWORD_COST: usize = 4000;
pub const SEARCH_COST: usize = 500;
pub const DATABASE_COST: usize = 20;

const MAX_BRACKETS: usize = 200;
const MAX_SELECTIONS: usize = 2000;

pub fn page_cost(first: Option<i32>, each: usize) -> usize {
    // A size out of range costs nothing here, so that it is refused with its violation.
    let size = PageSize::try_new(first.unwrap_or(PageSize::DEFAULT)).map_or(0, |size| size.get());
    each.saturating_mul(size.unsigned_abs() as usize).min(MAX_COMPLEXITY) + DATABASE_COST
}

/// Bounds the work that async-graphql does before it applies the limits above.
pub fn prepare(request: &mut Request) -> Result<(), ServerError> {
    // Its parser recurses on each, and would run out of stack.
    if request.query.matches(['{', '[']).count() > MAX_BRACKETS {
        return Err(ServerError::new(format!("Query has more than {MAX_BRACKETS} opening brackets."), None));
    }
    let document = request.parsed_query()?;
    if has_too_many_selections(document) {
        let message = format!("Query has more than {MAX_SELECTIONS} selections with its fragments expanded.");
        return Err(ServerError::new(message, None));
    }
    // Its count of complexity fails on an optional variable that is left out.
    let variables =
        document.operations.iter().flat_map(|(_, operation)| &operation.node.variable_definitions);
    let optional: Vec<_> = variables
        .filter(|variable| variable.node.var_type.node.nullable && variable.node.default_value.is_none())
        .map(|variable| variable.node.name.node.clone())
        .collect();
    for name in optional {
        request.variables.entry(name).or_insert(Value::Null);
    }
    Ok(())
}

/// Fragments that each spread the next twice make a short query exponentially large.
fn has_too_many_selections(document: &ExecutableDocument) -> bool {
    let operations = document.operations.iter().map(|(_, operation)| &operation.node.selection_set);
    let fragments = document.fragments.values().map(|fragment| &fragment.node.selection_set);
    let (mut pending, mut count) = (operations.chain(fragments).collect::<Vec<_>>(), 0);
    while let Some(set) = pending.pop() {
        count += set.node.items.len();
        if count > MAX_SELECTIONS {
            return true;
        }
        pending.extend(set.node.items.iter().filter_map(|selection| match &selection.node {
            Selection::Field(field) => Some(&field.node.selection_set),
            Selection::InlineFragment(fragment) => Some(&fragment.node.selection_set),
            Selection::FragmentSpread(spread) => {
                Some(&document.fragments.get(&spread.node.fragment_name.node)?.node.selection_set)
            }
        }));
    }
    false
}
