//! The fields of a record, or the parts of a composite.

use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::expression::TypedExpressionType;
use diesel::row::Row;
use vo_core::__private::sql::{Part, Presence};

use super::{Assign, Layout, Mapping, MappingOn, ParamSupply, Place, Prerequisites, Reading, Visitor};
use crate::backend::Backend;
use crate::run::Executor;

/// The mappings of an owner's fields: one [`Member`], or a pair of such trees. The items mean what those of
/// [`Mapping`] do.
pub trait Members: 'static {
    type Owner: 'static;
    /// The owner's fields, in the shape of this tree.
    type Fields: Send;
    type Sql: TypedExpressionType + 'static;
    type Columns;
    type Kind;
    type Params<'h>: Assign + Clone + Send + Sync;

    const WIDTH: usize;
    const NULLABLE: bool;
    const CAN_BE_ALL_NULL: bool;
    const HAS_OPTIONAL_PARTS: bool;

    fn describe(owner: &Place, layout: &mut Layout);
    fn params<'v, 'h>(
        owner: Option<&'v Self::Owner>,
        supply: &mut impl ParamSupply<'v, 'h>,
    ) -> Self::Params<'h>;
}

/// What [`Members`] do on the backend `DB`.
pub trait MembersOn<DB: Backend>: Members {
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<Self::Fields>;
    fn is_absent<'a>(row: &impl Row<'a, DB>, at: usize) -> bool;
    fn visit<'b, 'h: 'b>(params: &'b Self::Params<'h>, visitor: &mut impl Visitor<'b, DB>)
    -> QueryResult<()>;
    fn require<'v, E: Executor<Backend = DB>>(
        owner: &'v Self::Owner,
        prerequisites: &mut Prerequisites<'v, E>,
    );
}

/// The field `KEY` of `O`, stored by `M`.
pub struct Member<O, const KEY: u64, M>(PhantomData<(O, M)>);

impl<O: Part<KEY, Value: Send> + 'static, const KEY: u64, M: Mapping<Value = O::Value>> Members
    for Member<O, KEY, M>
{
    type Owner = O;
    type Fields = <O::Presence as Presence>::Field<M::Value>;
    type Sql = M::Sql;
    type Columns = M::Columns;
    type Kind = M::Kind;
    type Params<'h> = M::Params<'h>;

    const WIDTH: usize = M::WIDTH;
    const NULLABLE: bool = M::NULLABLE;
    const CAN_BE_ALL_NULL: bool = O::Presence::OPTIONAL || M::CAN_BE_ALL_NULL;
    const HAS_OPTIONAL_PARTS: bool = O::Presence::OPTIONAL || M::HAS_OPTIONAL_PARTS;

    fn describe(owner: &Place, layout: &mut Layout) {
        M::describe(&owner.member(O::NAME, O::Presence::OPTIONAL, O::description()), layout);
    }

    #[inline]
    fn params<'v, 'h>(owner: Option<&'v O>, supply: &mut impl ParamSupply<'v, 'h>) -> Self::Params<'h> {
        M::params(owner.and_then(O::part), supply)
    }
}

impl<DB: Backend, O: Part<KEY, Value: Send> + 'static, const KEY: u64, M: MappingOn<DB, Value = O::Value>>
    MembersOn<DB> for Member<O, KEY, M>
{
    #[inline]
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<Self::Fields> {
        let value = if O::Presence::OPTIONAL {
            M::read_optional(row, at, reading)
        } else {
            M::read(row, at, reading).map(Some)
        };
        if value.is_none() {
            reading.name_faults(at, O::NAME, O::SENSITIVE);
        }
        O::Presence::field(value?)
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
    fn require<'v, E: Executor<Backend = DB>>(owner: &'v O, prerequisites: &mut Prerequisites<'v, E>) {
        if let Some(value) = owner.part() {
            M::require(value, prerequisites);
        }
    }
}

impl<A: Members, B: Members<Owner = A::Owner>> Members for (A, B) {
    type Owner = A::Owner;
    type Fields = (A::Fields, B::Fields);
    type Sql = (A::Sql, B::Sql);
    type Columns = (A::Columns, B::Columns);
    type Kind = (A::Kind, B::Kind);
    type Params<'h> = (A::Params<'h>, B::Params<'h>);

    const WIDTH: usize = A::WIDTH + B::WIDTH;
    const NULLABLE: bool = A::NULLABLE && B::NULLABLE;
    const CAN_BE_ALL_NULL: bool = A::CAN_BE_ALL_NULL && B::CAN_BE_ALL_NULL;
    const HAS_OPTIONAL_PARTS: bool = A::HAS_OPTIONAL_PARTS || B::HAS_OPTIONAL_PARTS;

    fn describe(owner: &Place, layout: &mut Layout) {
        A::describe(owner, layout);
        B::describe(owner, layout);
    }

    #[inline]
    fn params<'v, 'h>(
        owner: Option<&'v A::Owner>,
        supply: &mut impl ParamSupply<'v, 'h>,
    ) -> Self::Params<'h> {
        (A::params(owner, supply), B::params(owner, supply))
    }
}

impl<DB: Backend, A: MembersOn<DB>, B: MembersOn<DB, Owner = A::Owner>> MembersOn<DB> for (A, B) {
    #[inline]
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<Self::Fields> {
        // Both are read even if the first fails, so that every fault of the row is found.
        let (first, second) = (A::read(row, at, reading), B::read(row, at + A::WIDTH, reading));
        Some((first?, second?))
    }

    #[inline]
    fn is_absent<'a>(row: &impl Row<'a, DB>, at: usize) -> bool {
        A::is_absent(row, at) && B::is_absent(row, at + A::WIDTH)
    }

    #[inline]
    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        A::visit(&params.0, visitor)?;
        B::visit(&params.1, visitor)
    }

    #[inline]
    fn require<'v, E: Executor<Backend = DB>>(owner: &'v A::Owner, prerequisites: &mut Prerequisites<'v, E>) {
        A::require(owner, prerequisites);
        B::require(owner, prerequisites);
    }
}
