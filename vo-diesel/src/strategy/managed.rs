//! Fields that the database has a say in: keys, defaults, read-only columns and versions.
#![allow(missing_docs)]

use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::query_builder::AstPass;
use diesel::row::Row;

use super::separate::Joined;
use crate::backend::Backend;
use crate::mapping::{
    Assign, Comparable, ComparableOn, Duty, InPlace, Layout, Mapping, MappingOn, Nullifiable, Omissible,
    ParamSupply, Place, Prerequisites, Purpose, Reading, Role, Visitor,
};
use crate::run::Executor;

/// The value that `M` stores, written as the duty `D` allows.
pub struct Managed<M, D>(PhantomData<(M, D)>);

pub trait HasDuty: 'static {
    const DUTY: Duty;
}

pub struct AsKey;
pub struct Defaulted;
pub struct ReadOnly;
pub struct Versioned<const MAX: i64>;

impl HasDuty for AsKey {
    const DUTY: Duty = Duty::Key;
}

impl HasDuty for Defaulted {
    const DUTY: Duty = Duty::Default;
}

impl HasDuty for ReadOnly {
    const DUTY: Duty = Duty::ReadOnly;
}

impl<const MAX: i64> HasDuty for Versioned<MAX> {
    const DUTY: Duty = Duty::Version { max: MAX };
}

impl<M: Mapping, D: HasDuty> Mapping for Managed<M, D> {
    type Value = M::Value;
    type Sql = M::Sql;
    type Columns = M::Columns;
    type Kind = M::Kind;
    type Params<'h> = Omissible<M::Params<'h>>;

    const WIDTH: usize = M::WIDTH;
    // `None` is left out, not written as NULL.
    const NULLABLE: bool = true;
    const CAN_BE_ALL_NULL: bool = M::CAN_BE_ALL_NULL;
    const HAS_OPTIONAL_PARTS: bool = M::HAS_OPTIONAL_PARTS;

    fn describe(place: &Place, layout: &mut Layout) {
        let first = layout.columns.len();
        M::describe(place, layout);
        layout.columns[first..].iter_mut().for_each(|column| column.duty = D::DUTY);
    }

    #[inline]
    fn params<'v, 'h>(
        value: Option<&'v M::Value>,
        supply: &mut impl ParamSupply<'v, 'h>,
    ) -> Self::Params<'h> {
        let (value, role) = match (D::DUTY, supply.purpose()) {
            (Duty::Key, Purpose::Row | Purpose::Set) => (value, Role::Key),
            (Duty::Version { .. }, Purpose::Row) => (value, Role::Version),
            (Duty::ReadOnly, Purpose::Row) => (None, Role::Omitted),
            (Duty::Default, Purpose::Row) if value.is_none() => (None, Role::Omitted),
            _ => return Omissible(M::params(value, supply)),
        };
        Omissible(M::params(value, supply).in_role(role))
    }
}

impl<DB: Backend, M: MappingOn<DB>, D: HasDuty> MappingOn<DB> for Managed<M, D> {
    #[inline]
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<M::Value> {
        M::read(row, at, reading)
    }

    #[inline]
    fn read_optional<'a>(
        row: &impl Row<'a, DB>,
        at: usize,
        reading: &mut Reading,
    ) -> Option<Option<M::Value>> {
        // A stored row has a key. NULL there is how a left join says that there is no row.
        if D::DUTY == Duty::Key {
            M::read(row, at, reading).map(Some)
        } else {
            M::read_optional(row, at, reading)
        }
    }

    #[inline]
    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        M::visit(&params.0, visitor)
    }

    #[inline]
    fn require<'v, E: Executor<Backend = DB>>(value: &'v M::Value, prerequisites: &mut Prerequisites<'v, E>) {
        if D::DUTY != Duty::ReadOnly {
            M::require(value, prerequisites);
        }
    }
}

impl<M: Comparable, D: HasDuty> Comparable for Managed<M, D> {
    type Compared = M::Compared;
}

impl<DB: Backend, M: ComparableOn<DB>, D: HasDuty> ComparableOn<DB> for Managed<M, D> {
    #[inline]
    fn surround<'b>(
        alias: Option<&str>,
        out: &mut AstPass<'_, 'b, DB>,
        condition: impl FnOnce(Option<&str>, &mut AstPass<'_, 'b, DB>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        M::surround(alias, out, condition)
    }
}

impl<M: Joined, D: HasDuty> Joined for Managed<M, D> {
    type Table = M::Table;
    type Alias = M::Alias;
}

#[diagnostic::do_not_recommend]
impl<M: InPlace> InPlace for Managed<M, Defaulted> {}
#[diagnostic::do_not_recommend]
impl<M: Nullifiable> Nullifiable for Managed<M, Defaulted> {}
#[diagnostic::do_not_recommend]
impl<M: Nullifiable> Nullifiable for Managed<M, AsKey> {}
