//! Filters on a list in a child table.

use std::fmt;
use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::sql_types::Bool;
use vo_core::__private::sql::Required;

use super::Operand;
use crate::backend::Backend;
use crate::mapping::{Mapping, Owning, Plan, Purpose, TypedSql, compare};
use crate::strategy::list::{Child, ItemOf, ValueListMap, ValueListMapOn, pairwise_equal};

/// One list of one record.
pub trait ListSql: 'static {
    type List: ValueListMap;
    /// An expression that may stand wherever the record's key may.
    type Anchor;

    fn owner<DB: Backend>() -> &'static Plan;
}

/// A record's field that is stored with `#[record(list = …)]`. Its filters are Diesel expressions of type `Bool`.
///
/// The type's parameter is not meant to be spelt out. [`ValueList`](derive@crate::ValueList) has an example.
pub struct ListField<S>(PhantomData<fn(S)>);

type Filter<S> = TypedSql<<S as ListSql>::Anchor, Bool, HasItem<S>>;
type Item<S> = <<S as ListSql>::List as ValueListMap>::Item;

impl<S: ListSql> ListField<S> {
    #[doc(hidden)]
    pub const __NEW: Self = Self(PhantomData);

    /// The rows whose list has an item that equals `item`.
    pub fn contains(self, item: impl Operand<ItemOf<S::List>, Required>) -> Filter<S> {
        HasItem(Some(Item::<S>::params(item.operand(), &mut Owning::new(Purpose::Filter)))).into()
    }

    /// The rows whose list has no item.
    pub fn is_empty(self) -> Filter<S> {
        HasItem(None).into()
    }
}

impl<S> Clone for ListField<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for ListField<S> {}

impl<S> fmt::Debug for ListField<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ListField").finish_non_exhaustive()
    }
}

/// Whether the list has this item; with `None`, whether it has none at all.
pub struct HasItem<S: ListSql>(Option<<Item<S> as Mapping>::Params<'static>>);

impl<S: ListSql> Clone for HasItem<S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<S: ListSql> QueryId for HasItem<S> {
    type QueryId = ();
    const HAS_STATIC_QUERY_ID: bool = false;
}

impl<S: ListSql<List: ValueListMapOn<DB>>, DB: Backend> QueryFragment<DB> for HasItem<S> {
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        const ALIAS: &str = "vo_item";
        let child = Child::of::<S::List, DB>();
        let belongs = pairwise_equal(&child.owners_in(ALIAS), &S::owner::<DB>().keys);
        let not = if self.0.is_some() { "" } else { "NOT " };
        out.push_sql(&format!("({not}EXISTS (SELECT 1 FROM {} AS {ALIAS} WHERE {belongs}", child.plan.table));
        if let Some(item) = &self.0 {
            out.push_sql(" AND ");
            compare::<Item<S>, DB>(item, None, Some(ALIAS), &mut out)?;
        }
        out.push_sql("))");
        Ok(())
    }
}
