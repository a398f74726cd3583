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
pub fn queries<'b, DB: Backend>(
    parent: &Plan,
    child: &Child,
    owners: &[&'b StoredOwner<DB>],
    lock: &str,
) -> Vec<Statement<'b, DB>> {
    let name = |key: &ColumnLayout| format!("vo_owner.{}", DB::SYNTAX.dialect.quote(key.name));
    let keys: Vec<_> = parent.layout.keys.iter().map(name).collect();
    let (selected, joined) = (keys.join(", "), pairwise_equal(&keys, &child.owners_in(&child.plan.table)));
    let order = [selected.clone(), child.order()].join(", ");
    let query = |condition: &dyn Fn(&mut Statement<'b, DB>)| {
        let mut query =
            Statement::new(&["SELECT ", &child.plan.selection, ", ", &selected, " FROM ", &child.plan.from]);
        condition(query.sql(&[" JOIN ", &parent.table, " AS vo_owner ON ", &joined, " WHERE "]));
        query.sql(&[" ORDER BY ", &order]).locking(lock);
        query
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
    let by_ids =
        ids.chunks(size).map(|ids| query(&|query| push_ids(query.sql(&[&keys[0]]), ids, lock.is_empty())));
    let by_keys = others.chunks(size).map(|some| {
        query(&|query| push_among(query, &keys, some.iter().map(|key| arguments(key)).collect()))
    });
    by_ids.chain(by_keys).collect()
}

/// `ids` are sorted. If they fill nine tenths of their range, that is faster to read whole, unless it would be locked.
fn push_ids<'b, DB: Backend>(
    query: &mut Statement<'b, DB>,
    ids: &[&'b IntegerArgument],
    may_read_more: bool,
) {
    let (first, last) = (ids[0], ids[ids.len() - 1]);
    if ids.len() == 1 {
        query.sql(&[" = "]).bind(first);
    } else if may_read_more
        && usize::try_from(last.0.abs_diff(first.0)).is_ok_and(|span| span <= ids.len() + ids.len() / 10)
    {
        query.sql(&[" BETWEEN "]).bind(first).sql(&[" AND "]).bind(last);
    } else {
        query.sql(&[" IN "]).ids(&ids.iter().map(|id| id.0).collect::<Vec<_>>());
    }
}
