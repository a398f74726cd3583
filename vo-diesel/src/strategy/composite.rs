//! The composite strategy: each part of a struct in columns of the owner's table.
#![allow(missing_docs)]

use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::row::Row;
use vo_core::__private::sql::{Structured, is};
use vo_core::types::MoneyParts;

use crate::backend::Backend;
use crate::mapping::{
    Comparable, ComparableOn, InPlace, Layout, Mapping, MappingOn, Members, MembersOn, Nullifiable,
    ParamSupply, Place, Prerequisites, Reading, Staleness, Visitor, kind,
};
use crate::run::Executor;

/// The one step that needs the parts' names, and so is generated.
pub trait Assemble<Fields, Parts>: 'static {
    fn assemble(fields: Fields) -> Parts;
}

/// The value that owns the members `M`.
pub struct Composite<M, A>(PhantomData<(M, A)>);

impl<V: Structured + Send + Sync + 'static, M: Members<Owner = V>, A: 'static> Mapping for Composite<M, A> {
    type Value = V;
    type Sql = M::Sql;
    type Columns = M::Columns;
    type Kind = kind::Parts<M::Kind>;
    type Params<'h> = M::Params<'h>;

    const WIDTH: usize = M::WIDTH;
    const NULLABLE: bool = M::NULLABLE;
    const CAN_BE_ALL_NULL: bool = M::CAN_BE_ALL_NULL;
    const HAS_OPTIONAL_PARTS: bool = M::HAS_OPTIONAL_PARTS;

    fn describe(place: &Place, layout: &mut Layout) {
        let place = Place { is_part_of_money: is::<V::Fields, MoneyParts>(), ..layout.note_rules(place) };
        M::describe(&place, layout);
    }

    #[inline]
    fn params<'v, 'h>(value: Option<&'v V>, supply: &mut impl ParamSupply<'v, 'h>) -> Self::Params<'h> {
        M::params(value, supply)
    }
}

impl<DB: Backend, V, M, A> MappingOn<DB> for Composite<M, A>
where
    V: Structured<Fields: Clone + PartialEq> + Send + Sync + 'static,
    M: MembersOn<DB, Owner = V>,
    A: Assemble<M::Fields, V::Fields>,
{
    #[inline]
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<V> {
        let parts = A::assemble(M::read(row, at, reading)?);
        let stored = (V::MAY_NORMALIZE && reading.is_audit()).then(|| parts.clone());
        match V::from_fields(parts) {
            Ok(value) => {
                if stored.is_some_and(|stored| stored != *value.fields()) {
                    reading.note_stale(at..at + M::WIDTH, Staleness::Rewritable);
                }
                Some(value)
            }
            Err(error) => reading.fail(at..at + M::WIDTH, error),
        }
    }

    #[inline]
    fn is_absent<'a>(row: &impl Row<'a, DB>, at: usize) -> bool {
        M::is_absent(row, at)
    }

    #[inline]
    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        M::visit(params, visitor)
    }

    #[inline]
    fn require<'v, E: Executor<Backend = DB>>(value: &'v V, prerequisites: &mut Prerequisites<'v, E>) {
        M::require(value, prerequisites);
    }
}

impl<M, A> Comparable for Composite<M, A>
where
    Self: Mapping,
{
    type Compared = Self;
}

impl<DB: Backend, M, A> ComparableOn<DB> for Composite<M, A> where Self: MappingOn<DB> {}

impl<M, A> InPlace for Composite<M, A> where Self: Mapping {}
impl<M, A> Nullifiable for Composite<M, A> where Self: Mapping {}
