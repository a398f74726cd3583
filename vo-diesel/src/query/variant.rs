//! Filtering an enum by its variant.

use std::marker::PhantomData;

use vo_core::__private::from_name;
use vo_core::__private::sql::{Tag, Tagged};

use super::Field;
use super::filter::{EQ, Filter, IsOneOf, Varying};
use super::select::{FieldSql, ValueOf};
use crate::backend::Backend;
use crate::mapping::{Mapping, Plan};
use crate::strategy::variants::HasTag;

/// The tag of the field `S`.
pub struct TagOf<S>(PhantomData<S>);

impl<S: FieldSql> FieldSql for TagOf<S>
where
    S::Mapping: HasTag<ValueOf<S>>,
{
    type Table = S::Table;
    type Mapping = <S::Mapping as HasTag<ValueOf<S>>>::Tag;
    type Anchor = S::Anchor;
    type Sql = S::Sql;
    const INDEX: usize = S::INDEX;
    const ALIAS: Option<&'static str> = S::ALIAS;

    fn plan<DB: Backend>() -> &'static Plan {
        S::plan::<DB>()
    }
}

impl<V, S: FieldSql<Mapping = M>, M: Mapping<Value = V>, P> Field<V, S, P> {
    /// The rows whose enum, stored with `variants(…)`, is of the variant with this stored name. A name that the
    /// enum does not have makes the query fail.
    pub fn is_variant(self, name: &str) -> Filter<TagOf<S>, Varying, EQ>
    where
        V: Tagged,
        M: HasTag<V>,
    {
        match from_name::<Tag<V>>(name) {
            Ok(tag) => IsOneOf::new().or(Some(&tag)).into(),
            Err(error) => IsOneOf::refused(&error).into(),
        }
    }
}
