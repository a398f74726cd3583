//! The columns of an enum's variants.

use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::expression::TypedExpressionType;
use diesel::row::Row;
use vo_core::__private::sql::{Slot, Tagged, Variant};
use vo_core::Param;

use crate::backend::Backend;
use crate::mapping::{
    Assign, ColumnLayout, Encoding, Layout, Member, Members, MembersOn, ParamSupply, Place, Purpose, Reading,
    Role, Visitor, When,
};

/// The variants that have fields: one [`Case`], or a pair of such trees.
pub trait Cases<E: Tagged>: 'static {
    type Sql: TypedExpressionType + 'static;
    type Columns;
    type Params<'h>: Assign + Clone + Send + Sync;

    const WIDTH: usize;
    const NULLABLE: bool;

    fn describe(owner: &Place, tag: &ColumnLayout, layout: &mut Layout);
    fn params<'v, 'h>(value: Option<&'v E>, supply: &mut impl ParamSupply<'v, 'h>) -> Self::Params<'h>;
}

pub trait CasesOn<E: Tagged, DB: Backend>: Cases<E> {
    /// Reads the fields of the variant at `index`, if it has any. `None` means that a fault was noted.
    fn read<'a>(
        index: usize,
        slots: &mut E::Slots,
        row: &impl Row<'a, DB>,
        at: usize,
        reading: &mut Reading,
    ) -> Option<()>;
    fn visit<'b, 'h: 'b>(params: &'b Self::Params<'h>, visitor: &mut impl Visitor<'b, DB>)
    -> QueryResult<()>;
}

/// Members that are the fields of a variant.
pub trait Fill: Members<Owner: Tagged> {
    fn fill(slots: &mut <Self::Owner as Tagged>::Slots, fields: Self::Fields);
}

impl<E: Slot<KEY>, const KEY: u64, M> Fill for Member<E, KEY, M>
where
    Self: Members<Owner = E, Fields = E::Field>,
{
    #[inline]
    fn fill(slots: &mut E::Slots, field: Self::Fields) {
        E::fill(slots, field);
    }
}

impl<A: Fill, B: Fill<Owner = A::Owner>> Fill for (A, B) {
    #[inline]
    fn fill(slots: &mut <A::Owner as Tagged>::Slots, (a, b): Self::Fields) {
        A::fill(slots, a);
        B::fill(slots, b);
    }
}

/// The variant `KEY`, whose fields are the members `M`.
pub struct Case<const KEY: u64, M>(PhantomData<M>);

impl<E: Variant<KEY>, const KEY: u64, M: Members<Owner = E>> Cases<E> for Case<KEY, M> {
    type Sql = M::Sql;
    type Columns = M::Columns;
    type Params<'h> = M::Params<'h>;

    const WIDTH: usize = M::WIDTH;
    const NULLABLE: bool = M::NULLABLE;

    fn describe(owner: &Place, tag: &ColumnLayout, layout: &mut Layout) {
        let ident = E::IDENTS[E::INDEX];
        let number = match tag.place.encodings.get(owner.encodings.len()) {
            Some(Encoding::Numbers(numbers)) => numbers.iter().find(|(listed, _)| *listed == ident),
            _ => None,
        };
        let holds = number
            .map_or_else(|| E::STORED_NAMES[E::INDEX].into(), |&(_, number)| Param::Integer(number.into()));
        let mut place = Place { is_part_of_money: false, ..owner.member(ident, false, None) };
        place.variants.push(When { tag: tag.name, holds, depth: owner.optional.len() });
        M::describe(&place, layout);
    }

    #[inline]
    fn params<'v, 'h>(value: Option<&'v E>, supply: &mut impl ParamSupply<'v, 'h>) -> Self::Params<'h> {
        let value = value.filter(|value| value.variant_index() == E::INDEX);
        let params = M::params(value, supply);
        if value.is_none() && supply.purpose() == Purpose::Filter {
            params.in_role(Role::Omitted)
        } else {
            params
        }
    }
}

impl<DB: Backend, E: Variant<KEY>, const KEY: u64, M: MembersOn<DB, Owner = E> + Fill> CasesOn<E, DB>
    for Case<KEY, M>
{
    #[inline]
    fn read<'a>(
        index: usize,
        slots: &mut E::Slots,
        row: &impl Row<'a, DB>,
        at: usize,
        reading: &mut Reading,
    ) -> Option<()> {
        if index != E::INDEX {
            return Some(());
        }
        let fields = M::read(row, at, reading);
        if fields.is_none() {
            reading.name_faults(at, E::IDENTS[index], false);
        }
        fields.map(|fields| M::fill(slots, fields))
    }

    #[inline]
    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        M::visit(params, visitor)
    }
}

impl<E: Tagged, A: Cases<E>, B: Cases<E>> Cases<E> for (A, B) {
    type Sql = (A::Sql, B::Sql);
    type Columns = (A::Columns, B::Columns);
    type Params<'h> = (A::Params<'h>, B::Params<'h>);

    const WIDTH: usize = A::WIDTH + B::WIDTH;
    const NULLABLE: bool = A::NULLABLE && B::NULLABLE;

    fn describe(owner: &Place, tag: &ColumnLayout, layout: &mut Layout) {
        A::describe(owner, tag, layout);
        B::describe(owner, tag, layout);
    }

    #[inline]
    fn params<'v, 'h>(value: Option<&'v E>, supply: &mut impl ParamSupply<'v, 'h>) -> Self::Params<'h> {
        (A::params(value, supply), B::params(value, supply))
    }
}

impl<DB: Backend, E: Tagged, A: CasesOn<E, DB>, B: CasesOn<E, DB>> CasesOn<E, DB> for (A, B) {
    #[inline]
    fn read<'a>(
        index: usize,
        slots: &mut E::Slots,
        row: &impl Row<'a, DB>,
        at: usize,
        reading: &mut Reading,
    ) -> Option<()> {
        A::read(index, slots, row, at, reading).and(B::read(index, slots, row, at + A::WIDTH, reading))
    }

    #[inline]
    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        A::visit(&params.0, visitor)?;
        B::visit(&params.1, visitor)
    }
}
