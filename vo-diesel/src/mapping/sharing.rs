//! Columns that several parameters are for: the currency of amounts, and what the variants of an enum share.

use vo_core::Violation;
use vo_core::types::Currency;

use super::assign::Cell;
use super::param::Caveat;
use super::{Assign, Role};
use crate::backend::Syntax;
use crate::dialect::TableName;

/// Leaves each column with one parameter to write, which is refused if another has another currency.
#[inline]
pub fn settled<P: Assign>(mut params: P) -> P {
    if P::MAY_SHARE {
        let mut cells = Vec::new();
        params.each(&mut |cell| cells.push(cell));
        settle_all(cells);
    }
    params
}

fn settle_all(mut cells: Vec<Cell<'_>>) {
    // An amount comes right after its currency.
    let unwritten = cells.windows(2).filter(|pair| pair[0].is_shareable && *pair[1].role == Role::Omitted);
    let unwritten: Vec<_> = unwritten.map(|pair| (pair[0].column, pair[1].column)).collect();
    cells.retain(|cell| *cell.role != Role::Omitted);
    // A field that is the currency itself leads, then a key, then a value that is present.
    cells.sort_by_key(|cell| (cell.column, cell.is_shareable, *cell.role != Role::Key, cell.is_null));
    cells.chunk_by_mut(|a, b| a.column == b.column).for_each(|cells| settle(cells, &unwritten));
}

/// For each parameter, whether it sets its column to NULL. A currency's does not count, as others may need it.
pub fn cleared<P: Assign>(params: P) -> Vec<bool> {
    let mut cleared = Vec::new();
    settled(params)
        .each(&mut |cell| cleared.push(cell.is_null && *cell.role == Role::Value && !cell.is_shareable));
    cleared
}

/// `unwritten` has the columns of the currency and the amount of each field that is left out.
fn settle(cells: &mut [Cell<'_>], unwritten: &[(&str, &'static str)]) {
    let [leader, others @ ..] = cells else { return };
    for other in others {
        *other.role = Role::Omitted;
        if let Some(found) = other.currency.filter(|&found| Some(found) != leader.currency) {
            let held = leader.currency.map_or("NULL", |currency| currency.as_str());
            let message = format!("is shared, and cannot be both {held} and {found}");
            *leader.caveat =
                Some(Caveat::Refused(Violation::new("currency_mismatch", message).into()).into());
        }
    }
    if leader.caveat.is_some() {
        return;
    }
    let amounts: Vec<_> =
        unwritten.iter().filter(|pair| pair.0 == leader.column).map(|pair| pair.1).collect();
    if leader.is_shareable && leader.currency.is_none() && (!leader.is_nullable || !amounts.is_empty()) {
        *leader.role = Role::Omitted;
    } else if !amounts.is_empty() {
        *leader.caveat = Some(Caveat::Pinned { amounts, is_in_changeset: false }.into());
    }
}

/// SQL that is true, or fails if the row has one of `amounts` and another currency than this in `column`.
#[cold]
pub fn keeps_currency(
    (table, column): (TableName, &str),
    amounts: &[&str],
    currency: Option<Currency>,
    syntax: &Syntax,
) -> String {
    let table = syntax.dialect.quote(&table.name);
    let qualified = |name: &str| format!("{table}.{}", syntax.dialect.quote(name));
    let present: Vec<_> = amounts.iter().map(|amount| format!("{} IS NOT NULL", qualified(amount))).collect();
    let (column, code) = (qualified(column), currency.map_or("", |currency| currency.as_str()));
    let failure =
        syntax.writing.raise.with_pair(&column, "an amount that is not written would change its currency");
    let (present, held) = (present.join(" OR "), currency_code(&column, syntax));
    format!("CASE WHEN ({present}) AND {held} <> '{code}' THEN {failure} ELSE 1 END = 1")
}

/// The code in a currency column, in canonical form; empty for NULL.
pub fn currency_code(column: &str, syntax: &Syntax) -> String {
    format!("coalesce(upper(trim({})), '')", syntax.as_text.with(column))
}
