//! Unique keys, foreign keys and their indexes.

use vo_core::__private::describe::Rule;

use super::alter::Change;
use super::comparison::Comparison;
use super::live::{Collation, Ignores, Index, IndexPart, LiveTable};
use super::needs::{self, Family};
use crate::ddl::{ForeignKey, Link, index, literal::Names};
use crate::dialect::{Dialect, TableName};
use crate::mapping::{ColumnLayout, Content};

pub fn compare(comparison: &mut Comparison<'_>, homes: &[(TableName, TableName)]) {
    let table = comparison.table;
    let keys: Vec<_> = table.layout.keys.iter().map(|key| key.name).collect();
    unique(comparison, &keys, Identifies::Row);
    if table.deduplicates {
        let key: Vec<_> = table.unique_columns().iter().map(|column| column.name).collect();
        unique(comparison, &key, Identifies::Value);
        merging(comparison, &key);
    }
    for link in table.links() {
        if link.columns.iter().all(|column| comparison.live.column(column).is_some()) {
            foreign_key(comparison, &link, homes);
        }
    }
}

fn is_among(live: &LiveTable, parts: &[IndexPart], columns: &[&str]) -> bool {
    parts.iter().all(|part| columns.iter().any(|column| live.is_same(column, &part.column)))
}

#[derive(Clone, Copy)]
enum Identifies {
    Row,
    Value,
}

fn unique(comparison: &mut Comparison<'_>, columns: &[&str], identifies: Identifies) {
    let (purpose, call, consequence) = match identifies {
        Identifies::Row => ("pkey", "`upsert_all`", "so several rows may have one key"),
        Identifies::Value => ("key", "interning", "so writers that race store a value twice"),
    };
    let (table, live) = (comparison.table, comparison.live);
    let mut found =
        live.indexes.iter().filter(|index| index.is_unique && is_among(live, &index.parts, columns));
    let is_interned_by = matches!(identifies, Identifies::Value);
    if (is_interned_by || !(table.deduplicates || table.is_of_list()))
        && found.clone().any(|index| index.is_deferrable)
    {
        let sentence =
            format!("its unique constraint on ({}) is deferrable, so {call} fails", columns.join(", "));
        let mismatch = comparison.report("deferrable", None, sentence, None);
        if !is_interned_by {
            mismatch.advise();
        }
    }
    if found.next().is_some()
        || columns.is_empty()
        || columns.iter().any(|column| live.column(column).is_none())
    {
        return;
    }
    // Not the name that the DDL gives, which an index that is not unique may have taken.
    let name = Names::new(&table.name.name, live.dialect).next(purpose, "unique");
    let quoted: Vec<_> = columns.iter().map(|column| live.dialect.quote(column)).collect();
    let fix = index::create(&table.name, "UNIQUE INDEX", &name, &quoted.join(", "), live.dialect);
    let has_partition_key =
        live.columns.iter().all(|real| !real.is_partition_key || columns.contains(&real.name.as_str()));
    let fix = (has_partition_key && (!is_interned_by || table.check_unique_size().is_ok())).then_some(fix);
    let sentence = format!("has no unique index on ({}), {consequence}", columns.join(", "));
    comparison.report("missing_unique", None, sentence, fix);
}

/// What makes a value table take two values for one. `key` are the columns that it is to be unique by.
fn merging(comparison: &mut Comparison<'_>, key: &[&str]) {
    let (live, pairs) = (comparison.live, comparison.pairs());
    let all: Vec<_> = comparison.table.layout.distinct_columns().map(|column| column.name).collect();
    let digests = pairs.iter().filter(|(column, _)| matches!(column.content, Content::Digest)).count();
    let is_on_values = |index: &&Index| index.is_unique && is_among(live, &index.parts, &all);
    let mut compared = Vec::new();
    for index in live.indexes.iter().filter(is_on_values) {
        let whole: Vec<_> =
            index.parts.iter().filter(|part| !part.is_prefix).map(|part| part.column.as_str()).collect();
        let has_key = key.iter().all(|column| whole.iter().any(|part| live.is_same(part, column)));
        if has_key && digests > 0 {
            continue;
        }
        if whole.len() < all.len() - digests {
            let names: Vec<_> = index.parts.iter().map(|part| part.column.as_str()).collect();
            let sentence = format!(
                "its unique index on ({}) has only a part of the value, so it refuses others with that part",
                names.join(", ")
            );
            comparison.report("narrow_unique", None, sentence, None);
        }
        compared.extend(index.parts.iter().map(|part| (part.column.as_str(), part.collation.as_ref())));
    }
    if compared.is_empty() {
        compared
            .extend(key.iter().filter_map(|&column| Some((column, live.column(column)?.collation.as_ref()))));
    }
    for (name, collation) in compared {
        let pair = pairs.iter().find(|(column, _)| live.is_same(column.name, name));
        let Some((&(column, real), Collation { name, ignores })) = pair.zip(collation) else { continue };
        if merges(column, *ignores) {
            let name = if name.is_empty() { "its default collation" } else { name };
            let can_change = live.dialect.is_mysql_like()
                || (live.dialect == Dialect::Postgres
                    && real
                        .collation
                        .as_ref()
                        .is_some_and(|own| real.cast.1.ends_with(&own.name) && own.ignores == *ignores));
            let change = can_change.then(|| Change { to_exact_collation: true, ..Change::default() });
            comparison.report_change(
                "collation",
                real,
                format!("compares by {name}, which takes different values for equal"),
                change,
            );
        }
    }
}

fn merges(column: &ColumnLayout, ignores: Ignores) -> bool {
    let is_normalized = |names: &[&str]| {
        needs::rules(column).iter().any(|rule| matches!(rule, Rule::Normalize(name) if names.contains(name)))
    };
    if let Some(texts) = needs::listed_texts(column).filter(|_| needs::is_ascii(column)) {
        let mut folded: Vec<_> = texts.iter().map(|text| text.trim_end().to_ascii_lowercase()).collect();
        folded.sort();
        return ignores != Ignores::Nothing && folded.windows(2).any(|pair| pair[0] == pair[1]);
    }
    match ignores {
        _ if Family::of(column) != Family::Text || matches!(column.content, Content::Amount { .. }) => false,
        Ignores::Nothing => false,
        Ignores::TrailingSpaces => !is_normalized(&["trim"]),
        Ignores::AsciiCase => !is_normalized(&["lowercase", "uppercase"]),
        Ignores::More => true,
    }
}

fn foreign_key(comparison: &mut Comparison<'_>, link: &Link, homes: &[(TableName, TableName)]) {
    let (live, list) = (comparison.live, link.columns.join(", "));
    let column = link.columns.first().copied().filter(|_| link.columns.len() == 1);
    let is_indexed = live.indexes.iter().any(|index| {
        index.parts.get(..link.columns.len()).is_some_and(|start| is_among(live, start, &link.columns))
    });
    if !is_indexed {
        let sentence =
            format!("has no index that starts with ({list}), so finding its rows by that reads them all");
        comparison.report("missing_index", column, sentence, Some(link.index.clone())).advise();
    }

    let home = link.target.as_ref().and_then(|(target, _)| homes.iter().find(|(name, _)| name == target));
    let is_tied = live.foreign_keys.iter().any(|key| {
        let has_pair = |(at, column): (usize, &&str)| {
            let is_target = |name: &str| {
                link.target
                    .as_ref()
                    .is_none_or(|(_, ids)| ids.get(at).is_some_and(|id| live.is_same(id, name)))
            };
            key.pairs.iter().any(|(own, target)| live.is_same(own, column) && is_target(target))
        };
        // A target that was not found has its own mismatch.
        home.is_none_or(|(_, home)| *home == key.target) && link.columns.iter().enumerate().all(has_pair)
    });
    // SQLite has no foreign key from one database to another.
    let is_apart =
        live.dialect == Dialect::Sqlite && home.is_some_and(|(_, home)| home.schema != live.home.schema);
    if is_tied || is_apart {
        return;
    }
    let fix = match &link.foreign_key {
        _ if live.dialect == Dialect::Sqlite => None,
        // With no name, as a key to another table may have taken ours.
        Some(ForeignKey::Clause(clause)) => {
            clause.rfind(" FOREIGN KEY (").map(|at| comparison.alter(&format!("ADD{}", &clause[at..])))
        }
        Some(ForeignKey::Statements(statements)) => Some(statements.clone()),
        None => None,
    };
    let target = link.target.as_ref().map_or("its owner", |(target, _)| &target.name);
    let consequence = if link.is_to_owner {
        "items may outlive their owner"
    } else {
        "`prune` may delete a value that is in use"
    };
    let sentence = format!("has no foreign key from ({list}) to {target}, so {consequence}");
    let mismatch = comparison.report("missing_foreign_key", column, sentence, fix);
    if link.is_to_owner {
        mismatch.advise();
    }
}
