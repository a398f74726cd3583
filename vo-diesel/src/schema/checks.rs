//! Whether the table's `CHECK`s say what the rules say.
//!
//! Each database rewrites a condition in its own way, so they are compared by what they let through.

use diesel::QueryResult;

use super::comparison::Comparison;
use super::live::Check;
use super::probes::{self, Scope};
use super::report::Mismatch;
use super::trial::{Trial, Verdict};
use crate::ddl::{self, NamedCheck};
use crate::mapping::ColumnLayout;
use crate::run::Executor;

const ALWAYS: &str = "1 = 1";

pub async fn compare<E: Executor>(executor: &mut E, comparison: &mut Comparison<'_>) -> QueryResult<()> {
    let (table, live) = (comparison.table, comparison.live);
    let is_named = |check: &Check, quoted: &str| {
        check.can_be_dropped && live.is_same(&live.dialect.quote(&check.name), quoted)
    };
    let (mut ours, mut required) = (table.checks().0, Vec::new());
    for (column, real) in comparison.pairs() {
        let check = table.required_check(column);
        if table.is_required(column) && !required.contains(&check.name) {
            if !real.is_required && !live.checks.iter().any(|live| is_named(live, &check.name)) {
                let sentence = "takes NULL, which would fail a load".to_owned();
                comparison
                    .report(
                        "nullable",
                        Some(column.name),
                        sentence,
                        replacement(comparison, None, Some(&check)),
                    )
                    .advise();
            }
            required.push(check.name);
        }
    }
    let others: Vec<_> = live
        .checks
        .iter()
        .filter(|check| {
            !ours.iter().map(|ours| &ours.name).chain(&required).any(|name| is_named(check, name))
        })
        .collect();
    // What is wrong with a column comes first, and may be why its checks differ.
    let is_sound = |name: &str| !comparison.has(&["missing_column", "column_type"], name);
    ours.retain(|check| {
        probes::mentioned(&check.condition, table, live.dialect).iter().all(|column| is_sound(column.name))
    });

    for check in &ours {
        let column = live.column(&check.subject).map(|column| column.name.as_str());
        let Some(found) = live.checks.iter().find(|found| is_named(found, &check.name)) else {
            let sentence =
                format!("lacks the CHECK {}, so other programs may store invalid values", check.name);
            comparison
                .report("missing_check", column, sentence, replacement(comparison, None, Some(check)))
                .advise();
            continue;
        };
        let verdict =
            Trial::new(table, live, &check.condition, found, column, Scope::Any).run(executor).await?;
        judge(comparison, found, column, verdict, replacement(comparison, Some(found), Some(check)));
    }
    for check in others {
        let (column, is_left_over) = match subject(comparison, check) {
            Some((column, _)) if comparison.has(&["column_type"], column.name) => continue,
            Some(subject) => subject,
            None => continue,
        };
        let own = ours.iter().filter(|ours| ours.subject == column.name && column.place.variants.is_empty());
        let valid: Vec<_> =
            own.map(|ours| format!("({})", ours.condition)).chain([ALWAYS.to_owned()]).collect();
        let (valid, scope) = (valid.join(" AND "), if is_left_over { Scope::Any } else { Scope::Valid });
        let verdict =
            match Trial::new(table, live, &valid, check, Some(column.name), scope).run(executor).await? {
                Verdict::Admits(_) => Verdict::Agrees,
                verdict => verdict,
            };
        let fix = replacement(comparison, Some(check), None).filter(|_| is_left_over);
        judge(comparison, check, Some(column.name), verdict, fix);
    }
    Ok(())
}

/// The column that a `CHECK` of no rule is about, and whether it has the name that a rule would have given it.
fn subject<'t>(comparison: &Comparison<'t>, check: &Check) -> Option<(&'t ColumnLayout, bool)> {
    let (table, live) = (comparison.table, comparison.live);
    let columns = probes::mentioned(&check.condition, table, live.dialect);
    let is_ours = |column: &ColumnLayout| {
        let purpose = check.name.strip_prefix(&format!("{}_{}_", table.name.name, column.name));
        let purpose = purpose.map(|name| name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_'));
        check.can_be_dropped && purpose.is_some_and(|purpose| ddl::PURPOSES.contains(&purpose))
    };
    let is_alone = probes::names_in(&check.condition, live).len() == 1;
    let found = columns.iter().find(|column| is_ours(column)).map(|&column| (column, true));
    found
        .or(columns.first().filter(|_| is_alone).map(|&column| (column, false)))
        .filter(|(column, _)| !table.has_unknown_owner(column))
}

fn judge(
    comparison: &mut Comparison<'_>,
    check: &Check,
    column: Option<&str>,
    verdict: Verdict,
    fix: Option<String>,
) {
    let name = if check.name.is_empty() {
        format!("({})", check.condition)
    } else {
        comparison.live.dialect.quote(&check.name)
    };
    match verdict {
        Verdict::Agrees => {}
        Verdict::Refuses(value) => {
            let is_position = column.and_then(|name| comparison.table.first_position(name)).is_some();
            let what = if is_position {
                "where the list starts; give it a `first`"
            } else {
                "which the rules allow"
            };
            comparison.report(
                "tight_check",
                column,
                format!("the CHECK {name} refuses {value}, {what}"),
                fix,
            );
        }
        Verdict::Admits(value) => {
            comparison
                .report(
                    "loose_check",
                    column,
                    format!("the CHECK {name} lets {value} through, which the rules refuse"),
                    fix,
                )
                .advise();
        }
        Verdict::Unknown(cause) => {
            comparison.mismatches.push(Mismatch::unchecked(
                &comparison.table.name,
                &format!("the CHECK {name}"),
                &cause,
            ));
        }
    }
}

fn replacement(comparison: &Comparison<'_>, old: Option<&Check>, new: Option<&NamedCheck>) -> Option<String> {
    let live = comparison.live;
    let drop = old.map(|old| format!("DROP CONSTRAINT {}", live.dialect.quote(&old.name)));
    let actions: Vec<_> = drop.into_iter().chain(new.map(|new| format!("ADD {}", new.clause()))).collect();
    // SQLite takes one action in a statement.
    let size = if live.dialect == crate::dialect::Dialect::Sqlite { 1 } else { 2 };
    live.takes_constraints
        .then(|| actions.chunks(size).map(|actions| comparison.alter(&actions.join(", "))).collect())
}
