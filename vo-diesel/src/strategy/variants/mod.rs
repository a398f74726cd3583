//! An enum with data as a composite: a column for its tag, and columns for the fields of its variants.
#![allow(missing_docs)]

mod cases;

use std::marker::PhantomData;

pub use cases::{Case, Cases, CasesOn};
use diesel::QueryResult;
use diesel::row::Row;
use vo_core::__private::describe::{Description, Rule};
use vo_core::__private::sql::{Tag, Tagged};
use vo_core::Violation;

use super::managed::{HasDuty, Managed};
use crate::backend::Backend;
use crate::mapping::{
    Comparable, ComparableOn, InPlace, Layout, Mapping, MappingOn, Nullifiable, Omissible, Owning,
    ParamSupply, Place, Purpose, Reading, Staleness, Visitor, all_null, cleared, kind,
};

/// An `E` whose tag is stored by `T`. `SHARES` is set if some column is in several of the cases `C`.
pub struct Variants<E, T, C, const SHARES: bool>(PhantomData<(E, T, C)>);

fn describe_tag<E: Tagged>() -> Description {
    Description {
        rules: vec![Rule::Names { names: E::STORED_NAMES, open: E::IS_OPEN }],
        ..Description::default()
    }
}

impl<E: Tagged + Send + Sync, T: Mapping<Value = Tag<E>>, C: Cases<E>, const SHARES: bool> Mapping
    for Variants<E, T, C, SHARES>
{
    type Value = E;
    type Sql = (T::Sql, C::Sql);
    type Columns = (T::Columns, C::Columns);
    type Kind = kind::Parts<()>;
    type Params<'h> = Omissible<(T::Params<'static>, C::Params<'h>), SHARES>;

    const WIDTH: usize = T::WIDTH + C::WIDTH;
    const NULLABLE: bool = T::NULLABLE && C::NULLABLE;
    const HAS_OPTIONAL_PARTS: bool = true;

    fn describe(place: &Place, layout: &mut Layout) {
        layout.note_rules(place);
        T::describe(
            &Place { rules: Vec::new(), description: Some(describe_tag::<E>), ..place.clone() },
            layout,
        );
        if let Some(tag) = layout.columns.last().cloned() {
            C::describe(place, &tag, layout);
        }
    }

    #[inline]
    fn params<'v, 'h>(value: Option<&'v E>, supply: &mut impl ParamSupply<'v, 'h>) -> Self::Params<'h> {
        let tag = value.map(|value| Tag::new(value.variant_index()));
        Omissible((T::params(tag.as_ref(), &mut Owning::new(supply.purpose())), C::params(value, supply)))
    }
}

impl<DB, E, T, C, const SHARES: bool> MappingOn<DB> for Variants<E, T, C, SHARES>
where
    DB: Backend,
    E: Tagged + Send + Sync,
    T: MappingOn<DB, Value = Tag<E>>,
    C: CasesOn<E, DB>,
{
    #[inline]
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<E> {
        let (index, mut slots) = (T::read(row, at, reading)?.0, E::Slots::default());
        C::read(index, &mut slots, row, at + T::WIDTH, reading)?;
        let value = E::from_slots(index, slots)
            .or_else(|| reading.fail(at..at + 1, Violation::new("required", "lacks a field").into()))?;
        note_leftovers::<Self, DB>(Some(&value), row, at, reading);
        Some(value)
    }

    #[inline]
    fn is_absent<'a>(row: &impl Row<'a, DB>, at: usize) -> bool {
        T::is_absent(row, at)
    }

    #[inline]
    fn read_optional<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<Option<E>> {
        if !Self::is_absent(row, at) {
            return Self::read(row, at, reading).map(Some);
        }
        note_leftovers::<Self, DB>(None, row, at, reading);
        Some(None)
    }

    #[inline]
    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        T::visit(&params.0.0, visitor)?;
        C::visit(&params.0.1, visitor)
    }
}

/// Tells an audit of what is in a column that writing the value would clear.
#[inline]
fn note_leftovers<'a, M: Mapping, DB: Backend>(
    value: Option<&M::Value>,
    row: &impl Row<'a, DB>,
    at: usize,
    reading: &mut Reading,
) {
    if reading.is_audit() {
        let columns = (at..).zip(cleared(M::params(value, &mut Owning::new(Purpose::Row))));
        for (column, _) in columns.filter(|&(column, is_cleared)| is_cleared && !all_null(row, column, 1)) {
            reading.note_stale(column..column + 1, Staleness::Rewritable);
        }
    }
}

impl<E, T, C, const SHARES: bool> Comparable for Variants<E, T, C, SHARES>
where
    Self: Mapping,
{
    type Compared = Self;
}

impl<DB: Backend, E, T, C, const SHARES: bool> ComparableOn<DB> for Variants<E, T, C, SHARES> where
    Self: MappingOn<DB>
{
}

impl<E, T, C, const SHARES: bool> InPlace for Variants<E, T, C, SHARES> where Self: Mapping {}
impl<E, T, C, const SHARES: bool> Nullifiable for Variants<E, T, C, SHARES> where Self: Mapping {}

#[diagnostic::on_unimplemented(message = "this field is not stored with `variants(…)`")]
pub trait HasTag<E> {
    type Tag: Comparable<Compared = Self::Tag, Value = Tag<E>>;
}

#[diagnostic::do_not_recommend]
impl<E, T: Comparable<Compared = T, Value = Tag<E>>, C, const SHARES: bool> HasTag<E>
    for Variants<E, T, C, SHARES>
{
    type Tag = T;
}

#[diagnostic::do_not_recommend]
impl<E, M: HasTag<E>, D: HasDuty> HasTag<E> for Managed<M, D> {
    type Tag = M::Tag;
}
