//! Keeps statements within what the server takes, as it hangs up on a larger one.

use diesel::QueryResult;
use vo_core::Violation;

use super::{Bind, Plan};
use crate::backend::{Backend, BackendSql};
use crate::run::{Executor, Statement, integers};

/// What a parameter takes besides its value, and a statement besides its parameters.
const PER_PARAMETER: usize = 16;
const PER_STATEMENT: usize = 256;

/// The bytes that a parameter adds to a statement; 0 where there is no limit to mind.
#[inline]
pub fn weight<DB: Backend>(bind: &dyn Bind<DB>) -> usize {
    if DB::SYNTAX.limits.bytes.is_some() { bind.size() + PER_PARAMETER } else { 0 }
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
