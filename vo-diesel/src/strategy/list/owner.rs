//! The owners whose lists are loaded, by their keys as they are stored.

use diesel::row::Row;

use super::rows::{keys_per_statement, push_among};
use super::{Child, pairwise_equal};
use crate::backend::{Backend, IntegerArgument};
use crate::mapping::{ColumnLayout, Plan};
use crate::run::{Statement, StoredKey, arguments, stored_key, with_value};

/// Tells owners apart as Rust does. The database may take keys for equal whose bytes are not.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum OwnerId {
    Integer(IntegerArgument),
    Bytes(Vec<Vec<u8>>),
}

impl OwnerId {
    /// From these columns of a row, which hold a key of `parent`. `None` if one is NULL.
    #[inline]
    pub fn read<'a, DB: Backend>(
        row: &impl Row<'a, DB>,
        parent: &Plan,
        columns: impl Iterator<Item = usize> + Clone,
    ) -> Option<Self> {
        let integer = |at| with_value(row, at, DB::read_integer)?.ok()?.try_into().ok();
        if let Some(id) = columns.clone().next().filter(|_| parent.has_integer_key).and_then(integer) {
            return Some(Self::Integer(IntegerArgument(id)));
        }
        columns
            .map(|at| with_value(row, at, |raw| DB::read_bytes(raw, <[u8]>::to_vec)))
            .collect::<Option<_>>()
            .map(Self::Bytes)
    }
}

pub struct StoredOwner<DB> {
    pub id: OwnerId,
    /// Empty for an integer.
    key: StoredKey<DB>,
}

impl<DB: Backend> StoredOwner<DB> {
    #[inline]
    pub fn read<'a>(
        row: &impl Row<'a, DB>,
        parent: &Plan,
        columns: impl Iterator<Item = usize> + Clone,
    ) -> Option<Self> {
        let id = OwnerId::read(row, parent, columns.clone())?;
        let key = if matches!(id, OwnerId::Integer(_)) { Vec::new() } else { stored_key(row, columns)? };
        Some(Self { id, key })
    }
}

/// The queries for the items of these owners, each owner's in order. A row ends in its owner's key.
///
/// With `may_skip_join`, some have only the item's own column for that, which may hold the key in another form.
pub fn queries<'b, DB: Backend>(
    parent: &Plan,
    child: &Child,
    owners: &[&'b StoredOwner<DB>],
    lock: &str,
    may_skip_join: bool,
) -> Vec<Statement<'b, DB>> {
    let name = |key: &ColumnLayout| format!("vo_owner.{}", DB::SYNTAX.dialect.quote(key.name));
    let (keys, links): (Vec<_>, _) =
        (parent.layout.keys.iter().map(name).collect(), child.owners_in(&child.plan.table));
    let select = ["SELECT ", &child.plan.selection].concat();
    let joined = |condition: &dyn Fn(&mut Statement<'b, DB>)| {
        let mut query = Statement::new(&[&select, ", ", &keys.join(", "), " FROM ", &child.plan.from]);
        condition(query.sql(&[
            " JOIN ",
            &parent.table,
            " AS vo_owner ON ",
            &pairwise_equal(&keys, &links),
            " WHERE ",
        ]));
        query.sql(&[" ORDER BY ", &child.order(&keys)]).locking(lock);
        query
    };
    let by_ids = |ids: &[&'b IntegerArgument]| match *ids {
        [id] => joined(&|query| _ = query.sql(&[&keys[0], " = "]).bind(id)),
        // They fill nine tenths of their range, which is faster to read whole, unless it would be locked.
        [first, .., last] if may_skip_join && lock.is_empty() && is_dense(first.0, last.0, ids.len()) => {
            // The cast makes SQLite compare numbers, also with a column of text.
            let (open, close) = if DB::DYNAMIC { ("CAST(", " AS INTEGER)") } else { ("", "") };
            let mut query = Statement::new(&[&select, " FROM ", &child.plan.from, " WHERE ", &links[0]]);
            query.sql(&[" BETWEEN ", open]).bind(first).sql(&[close, " AND ", open]).bind(last);
            query.sql(&[close, " ORDER BY ", &child.order(&links)]);
            query
        }
        _ => joined(&|query| {
            _ = query.sql(&[&keys[0], " IN "]).ids(&ids.iter().map(|id| id.0).collect::<Vec<_>>())
        }),
    };
    let (mut ids, mut others) = (Vec::new(), Vec::new());
    for &owner in owners {
        match &owner.id {
            OwnerId::Integer(id) => ids.push(id),
            OwnerId::Bytes(_) => others.push(&owner.key),
        }
    }
    ids.sort_unstable_by_key(|id| id.0);
    let size = keys_per_statement::<DB>(keys.len());
    let by_keys = others.chunks(size).map(|some| {
        joined(&|query| push_among(query, &keys, some.iter().map(|key| arguments(key)).collect()))
    });
    ids.chunks(size).map(by_ids).chain(by_keys).collect()
}

fn is_dense(first: i64, last: i64, count: usize) -> bool {
    usize::try_from(last.abs_diff(first)).is_ok_and(|span| span <= count + count / 10)
}
