//! Keeps statements within what the server takes, as it hangs up on a larger one.

use diesel::QueryResult;
use vo_core::__private::describe::Rule;
use vo_core::Violation;

use super::{Bind, ColumnLayout, Content, Layout, Plan};
use crate::backend::{Backend, BackendSql, Syntax};
use crate::run::{Executor, Statement, integers};

/// What a parameter takes besides its value, and a statement besides its parameters.
const PER_PARAMETER: usize = 16;
const PER_STATEMENT: usize = 256;

/// The bytes that a parameter adds to a statement; 0 where there is no limit to mind.
#[inline]
pub fn weight<DB: Backend>(bind: &dyn Bind<DB>) -> usize {
    if DB::SYNTAX.limits.bytes.is_some() { bind.size() + PER_PARAMETER } else { 0 }
}

/// For each of a table's own columns, the most that it weighs, if that is known and leaves a full batch light.
/// Such a column need not be weighed, which for a value object takes writing it.
pub(super) fn most_weights(layout: &Layout, syntax: &Syntax) -> Vec<Option<usize>> {
    let mut room = syntax.limits.bytes.map_or(0, |limit| limit.safe / syntax.limits.insert_rows / 2);
    let mut take = |weight: usize| room.checked_sub(weight).map(|left| room = left).map(|()| weight);
    layout.own_columns().map(|column| take(most_bytes(column)?.saturating_add(PER_PARAMETER))).collect()
}

fn most_bytes(column: &ColumnLayout) -> Option<usize> {
    if ["Bool", "SmallInt", "Integer", "BigInt", "Float", "Double"].iter().any(|name| column.is_of_type(name))
    {
        return Some(size_of::<i64>());
    }
    let Content::Value { rules, is_opaque: false, .. } = &column.content else { return None };
    let limit = |rule: &Rule| match rule {
        Rule::Len { max, .. } => max.checked_mul(size_of::<char>()),
        Rule::Names { names, .. } => names.iter().map(|name| name.len()).max(),
        _ => None,
    };
    rules.iter().filter_map(limit).min().filter(|_| column.is_text())
}

/// Whether some server would not take parameters of this weight.
#[inline]
pub fn is_heavy<DB: Backend>(weight: usize) -> bool {
    DB::SYNTAX.limits.bytes.is_some_and(|limit| weight > limit.safe)
}

/// Refuses a row that this server would not take.
#[inline]
pub async fn check_size<E: Executor>(executor: &mut E, plan: &Plan, weight: usize) -> QueryResult<()> {
    let Some(limit) = E::Backend::SYNTAX.limits.bytes.filter(|limit| weight > limit.safe) else {
        return Ok(());
    };
    let most = integers(executor, Statement::new(&[limit.ask])).await?.first().copied().unwrap_or_default();
    if usize::try_from(most).is_ok_and(|most| weight + PER_STATEMENT <= most) {
        return Ok(());
    }
    let message =
        format!("make a row of {weight} bytes, and the server takes at most {most} in one statement");
    let violation = Violation::new("size", message).with_param("max", most);
    Err(plan.refuse_row(violation))
}
