//! A list in a child table: a row for each item, which points at its owner.
#![allow(missing_docs)]

mod align;
mod apply;
mod changes;
mod distinct;
mod owner;
mod read;
mod rows;
mod update;
mod write;

use std::hash::Hash;

pub use distinct::require_distinct;
pub use owner::StoredOwner;
pub use read::{Loaded, load};
use vo_core::__private::describe::Nested;
pub use write::{Occasion, OwnerKey, clear, write};

use crate::backend::Backend;
use crate::dialect::{Relation, TableName};
use crate::mapping::{ColumnLayout, Layout, Mapping, MappingOn, MaxLength, Place, Plan, Plans, TableColumn};

/// The mapping of a child table, which its derive implements.
pub trait ValueListMap: 'static {
    type Table: Relation;
    type Item: Mapping<Value: Clone + Eq + Hash>;
    const MAX_LENGTHS: &'static [MaxLength];
    /// How many columns point at the owner.
    const OWNERS: usize;
    /// The position of a list's first item, if the table has a column for that.
    const FIRST: Option<i64>;
    const HAS_IDENTITY: bool;

    /// The parts that `match_by` names.
    fn identity(item: &<Self::Item as Mapping>::Value) -> impl Eq + Hash;
    /// The columns that point at the owner, then that of the position.
    fn links() -> Vec<ColumnLayout>;
    fn keys() -> Vec<ColumnLayout>;
    fn description() -> Nested;
    fn plans() -> &'static Plans;
}

pub trait ValueListMapOn<DB: Backend>: ValueListMap<Item: MappingOn<DB>> {}

impl<L: ValueListMap<Item: MappingOn<DB>>, DB: Backend> ValueListMapOn<DB> for L {}

pub type ItemOf<L> = <<L as ValueListMap>::Item as Mapping>::Value;

/// A table's primary key, given whether that is one column.
pub trait KeyColumns<const IS_ONE: bool> {
    fn layouts() -> Vec<ColumnLayout>;
}

impl<C: TableColumn> KeyColumns<true> for C {
    fn layouts() -> Vec<ColumnLayout> {
        vec![ColumnLayout::key::<C>()]
    }
}

macro_rules! several_columns {
    ($(($($column:ident),*))*) => {$(
        impl<$($column: TableColumn),*> KeyColumns<false> for ($($column,)*) {
            fn layouts() -> Vec<ColumnLayout> {
                vec![$(ColumnLayout::key::<$column>()),*]
            }
        }
    )*};
}
several_columns!((A, B)(A, B, C)(A, B, C, D)(A, B, C, D, E)(A, B, C, D, E, F));

/// The item's columns come first, then the links.
pub fn describe<L: ValueListMap>() -> (TableName, Layout) {
    let mut layout = Layout { keys: L::keys(), ..Layout::default() };
    L::Item::describe(&Place { description: L::description(), ..Place::default() }, &mut layout);
    layout.columns.extend(L::links());
    layout.limit_lengths(L::MAX_LENGTHS);
    (TableName::of::<L::Table>(), layout)
}

/// The SQL of a child table.
#[derive(Clone, Copy)]
pub struct Child {
    pub plan: &'static Plan,
    /// The quoted names of the columns that point at the owner.
    pub owners: &'static [String],
    pub position: Option<&'static str>,
}

impl Child {
    pub fn of<L: ValueListMap, DB: Backend>() -> Self {
        let plan = L::plans().get::<DB>(describe::<L>);
        let links = &plan.columns[plan.columns.len() - L::OWNERS - usize::from(L::FIRST.is_some())..];
        Self { plan, owners: &links[..L::OWNERS], position: links.get(L::OWNERS).map(String::as_str) }
    }

    /// What sorts rows by `first`, and then puts one owner's in order.
    pub fn order(&self, first: &[String]) -> String {
        let position = self.position.map(|position| format!("{}.{position}", self.plan.table));
        let (mut order, links) = (first.to_vec(), self.owners_in(&self.plan.table));
        for column in position.iter().chain(&self.plan.keys).filter(|column| !links.contains(column)) {
            order.extend((!order.contains(column)).then(|| column.clone()));
        }
        order.join(", ")
    }

    /// The columns that point at the owner, in a query that calls this table `name`.
    pub fn owners_in(&self, name: &str) -> Vec<String> {
        self.owners.iter().map(|column| format!("{name}.{column}")).collect()
    }
}

/// Whether each column of `left` equals that of `right`.
pub fn pairwise_equal(left: &[String], right: &[String]) -> String {
    left.iter().zip(right).map(|(left, right)| format!("{left} = {right}")).collect::<Vec<_>>().join(" AND ")
}
