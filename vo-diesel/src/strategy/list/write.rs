//! Writing lists. The caller has begun a transaction, and holds the owners' rows.

use diesel::QueryResult;
use diesel::result::Error;
use diesel::row::Row;

use super::align::Order;
use super::apply::{add_rows, change_rows};
use super::changes::{Changes, StoredRow, order};
use super::read::read_item;
use super::rows::{push_among, push_equal};
use super::{Child, ItemOf, ValueListMap, ValueListMapOn};
use crate::backend::{Argument, Backend, BackendSql};
use crate::mapping::{
    Binds, Borrowing, Given, Mapping, MappingOn, Prerequisites, Scales, gather, rows_per_insert, settled,
};
use crate::run::{Executor, RowReader, Statement, stored_key, with_value};

pub type OwnerKey<'a, DB> = Vec<Given<&'a dyn Argument<DB>>>;
type Lists<'a, L, DB> = [(&'a OwnerKey<'a, DB>, Vec<&'a ItemOf<L>>)];

/// The database tries each row against the owners of its statement in turn.
const OWNERS_PER_READ: usize = 1000;
/// Few enough for their parameters to stay in the processor's cache.
const ITEMS_AT_ONCE: usize = 4000;

#[derive(Clone, Copy, PartialEq)]
pub enum Occasion {
    /// The owners were just inserted, so they have no rows.
    New,
    /// `is_first_read` if the transaction can have no snapshot that is older than its locks.
    Update { is_first_read: bool },
    /// Rows that are not in canonical form are rewritten too.
    Repair,
}

pub async fn write<L: ValueListMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    lists: &Lists<'_, L, E::Backend>,
    is_set: bool,
    occasion: Occasion,
) -> QueryResult<()> {
    let child = Child::of::<L, E::Backend>();
    let (order, stored) = (order(&child, is_set), stored::<L, E>(executor, lists, occasion).await?);
    let mut changes = Changes::new();
    for ((owner, items), stored) in lists.iter().zip(&stored) {
        changes.add(owner, stored, items, order, L::FIRST, L::HAS_IDENTITY.then_some(L::identity));
    }
    let Changes { statements, rewritten, inserted } = &changes;
    let mut prerequisites = Prerequisites::new();
    rewritten.iter().chain(inserted).for_each(|item| L::Item::require(item, &mut prerequisites));
    let ids = prerequisites.resolve(executor).await?;
    let (mut supply, mut scales) = (Borrowing(ids.iter()), Scales::default());

    let params = params_of::<L::Item>(rewritten, &mut supply);
    change_rows(executor, child, &mut scales, statements, &binds_of::<L::Item, _>(&params)?).await?;
    let at_once = ITEMS_AT_ONCE.next_multiple_of(rows_per_insert::<E::Backend>(child.plan));
    for (inserts, items) in statements.inserts.chunks(at_once).zip(inserted.chunks(at_once)) {
        let params = params_of::<L::Item>(items, &mut supply);
        add_rows(executor, child, &mut scales, inserts, &binds_of::<L::Item, _>(&params)?).await?;
    }
    if order == Order::ByKey && !(rewritten.is_empty() && inserted.is_empty()) {
        check_order::<L, E>(executor, &child, lists, occasion).await?;
    }
    Ok(())
}

fn params_of<'v, M: Mapping>(items: &[&'v M::Value], ids: &mut Borrowing<'_>) -> Vec<M::Params<'v>> {
    items.iter().map(|&item| settled(M::params(Some(item), ids))).collect()
}

fn binds_of<'b, 'v: 'b, M: MappingOn<DB>, DB: Backend>(
    rows: &'b [M::Params<'v>],
) -> QueryResult<Binds<'b, DB>> {
    let mut binds = Vec::with_capacity(rows.len() * M::WIDTH);
    rows.iter().try_for_each(|row| M::visit(row, &mut gather(&mut binds)))?;
    Ok(binds)
}

/// Deletes an owner's rows.
pub async fn clear<E: Executor>(
    executor: &mut E,
    child: Child,
    owner: &OwnerKey<'_, E::Backend>,
) -> QueryResult<()> {
    let mut statement = Statement::new(&["DELETE FROM ", &child.plan.table, " WHERE "]);
    push_equal(&mut statement, child.owners, owner.iter().map(|value| value.0));
    executor.execute(statement).await.map(drop)
}

/// Only keys that count up give a new row the last place.
async fn check_order<L: ValueListMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    child: &Child,
    lists: &Lists<'_, L, E::Backend>,
    occasion: Occasion,
) -> QueryResult<()> {
    let occasion =
        if occasion == Occasion::New { Occasion::Update { is_first_read: true } } else { occasion };
    let stored = stored::<L, E>(executor, lists, occasion).await?;
    let mut pairs = lists.iter().zip(&stored);
    if pairs.all(|((_, items), rows)| {
        rows.iter().map(|row| row.item.as_ref()).eq(items.iter().map(|&item| Some(item)))
    }) {
        return Ok(());
    }
    let advice =
        "give the table a `position`, make the list a `BTreeSet`, or see that no column changes an item";
    Err(Error::QueryBuilderError(
        format!("{} would not give this list back as it is; {advice}", child.plan.table).into(),
    ))
}

/// The rows of each owner, in order.
async fn stored<L: ValueListMapOn<E::Backend>, E: Executor>(
    executor: &mut E,
    lists: &Lists<'_, L, E::Backend>,
    occasion: Occasion,
) -> QueryResult<Vec<Vec<StoredRow<ItemOf<L>, E::Backend>>>> {
    let child = Child::of::<L, E::Backend>();
    let mut rows =
        Rows::<L, _> { child, occasion, first: 0, by_owner: lists.iter().map(|_| Vec::new()).collect() };
    let lock = match occasion {
        Occasion::New => return Ok(rows.by_owner),
        Occasion::Update { is_first_read: true } => "",
        _ => E::Backend::SYNTAX.locking.to_see_latest(),
    };
    let columns = child.owners_in(&child.plan.table);
    for lists in lists.chunks(OWNERS_PER_READ) {
        // The database says whose a row is, as only it knows which keys are equal.
        let mut query =
            Statement::new(&["SELECT ", &child.plan.selection, ", ", &child.plan.keys.join(", "), ", CASE"]);
        for (index, (owner, _)) in lists.iter().enumerate() {
            push_equal(query.sql(&[" WHEN "]), &columns, owner.iter().map(|value| value.0));
            query.sql(&[" THEN ", &index.to_string()]);
        }
        query.sql(&[" END AS vo_owner FROM ", &child.plan.from, " WHERE "]);
        let wanted = lists.iter().map(|(owner, _)| owner.iter().map(|value| value.0));
        push_among(&mut query, &columns, wanted.collect());
        query.sql(&[" ORDER BY ", &child.order(&columns)]).locking(lock);
        executor.load(query, &mut rows).await?;
        rows.first += lists.len();
    }
    Ok(rows.by_owner)
}

struct Rows<L: ValueListMap, DB> {
    child: Child,
    occasion: Occasion,
    /// The first owner of the statement that is being read.
    first: usize,
    by_owner: Vec<Vec<StoredRow<ItemOf<L>, DB>>>,
}

impl<L: ValueListMapOn<DB>, DB: Backend> RowReader<DB> for Rows<L, DB> {
    fn row<'a>(&mut self, row: &impl Row<'a, DB>) -> QueryResult<()> {
        let integer =
            |at| with_value(row, at, DB::read_integer)?.ok().and_then(|number| i64::try_from(number).ok());
        let (start, end) = (self.child.plan.layout.columns.len(), row.field_count() - 1);
        let key = stored_key(row, start..end);
        let owner =
            integer(end).and_then(|index| self.by_owner.get_mut(self.first + usize::try_from(index).ok()?));
        let (Some(key), Some(rows)) = (key, owner) else {
            return Err(Error::QueryBuilderError(
                format!("a row of {} has no key", self.child.plan.table).into(),
            ));
        };
        let (item, reading) = read_item::<L, DB>(row, self.occasion == Occasion::Repair);
        let position = self.child.position.and_then(|_| integer(start - 1));
        rows.push(StoredRow { key, position, item, is_stale: !reading.stale().is_empty() });
        Ok(())
    }
}
