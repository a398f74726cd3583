//! An optional composite with a boolean column that says whether it is there.

use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::row::Row;
use diesel::sql_types::HasSqlType;
use vo_core::__private::sql::{Codec, NativeCodec};
use vo_core::Violation;

use super::column::Column;
use crate::backend::Backend;
use crate::mapping::{
    Assign, Bare, ColumnLayout, Comparable, ComparableOn, Content, InPlace, Layout, Mapping, MappingOn,
    Nullifiable, ParamSupply, Place, Purpose, Reading, Role, Staleness, TableColumn, Visitor, all_null, kind,
};

/// The value that `M` stores, which is there if the column `C` is true.
pub struct Present<C, M>(PhantomData<(C, M)>);

type Flag<C> = Column<C, bool, NativeCodec>;

impl<C: TableColumn, M: Mapping> Mapping for Present<C, M> {
    type Value = M::Value;
    type Sql = (C::SqlType, M::Sql);
    type Columns = (C, M::Columns);
    type Kind = kind::Parts<M::Kind>;
    type Params<'h> = (<Flag<C> as Mapping>::Params<'h>, M::Params<'h>);

    const WIDTH: usize = 1 + M::WIDTH;
    const NULLABLE: bool = M::NULLABLE;
    const HAS_OPTIONAL_PARTS: bool = M::HAS_OPTIONAL_PARTS;

    fn describe(place: &Place, layout: &mut Layout) {
        layout.columns.push(ColumnLayout::new::<C>(place, Content::Presence));
        M::describe(place, layout);
    }

    #[inline]
    fn params<'v, 'h>(
        value: Option<&'v M::Value>,
        supply: &mut impl ParamSupply<'v, 'h>,
    ) -> Self::Params<'h> {
        let flag = Flag::<C>::params(Some(if value.is_some() { &true } else { &false }), supply);
        let parts = M::params(value, supply);
        if value.is_none() && supply.purpose() == Purpose::Filter {
            (flag.in_role(Role::OrNull), parts.in_role(Role::Omitted))
        } else {
            (flag, parts)
        }
    }
}

impl<DB: Backend, C: TableColumn, M: MappingOn<DB>> MappingOn<DB> for Present<C, M>
where
    DB: HasSqlType<C::SqlType>,
    NativeCodec: Codec<bool, Bare<C>, DB>,
{
    #[inline]
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<M::Value> {
        let value = Self::read_optional(row, at, reading)?;
        value.or_else(|| reading.fail(at..at + 1, Violation::new("required", "must be true").into()))
    }

    #[inline]
    fn is_absent<'a>(row: &impl Row<'a, DB>, at: usize) -> bool {
        matches!(Flag::<C>::read_optional(row, at, &mut Reading::default()), Some(None | Some(false)))
    }

    #[inline]
    fn read_optional<'a>(
        row: &impl Row<'a, DB>,
        at: usize,
        reading: &mut Reading,
    ) -> Option<Option<M::Value>> {
        if all_null(row, at, Self::WIDTH) {
            return Some(None);
        }
        if Flag::<C>::read(row, at, reading)? {
            return M::read(row, at + 1, reading).map(Some);
        }
        if reading.is_audit() && !M::is_absent(row, at + 1) {
            reading.note_stale(
                at..at + Self::WIDTH,
                Staleness::Lossy("the parts of a value that is marked absent"),
            );
        }
        Some(None)
    }

    #[inline]
    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        Flag::<C>::visit(&params.0, visitor)?;
        M::visit(&params.1, visitor)
    }
}

impl<C: TableColumn, M: Mapping> Comparable for Present<C, M> {
    type Compared = Self;
}

impl<DB: Backend, C: TableColumn, M: Mapping> ComparableOn<DB> for Present<C, M> where Self: MappingOn<DB> {}

impl<C: TableColumn, M: Mapping> InPlace for Present<C, M> {}
impl<C: TableColumn, M: Mapping> Nullifiable for Present<C, M> {}
