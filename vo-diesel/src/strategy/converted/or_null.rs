//! A stored form that is an `Option`, for a table in which NULL stands for a value.

use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::row::Row;

use crate::backend::Backend;
use crate::mapping::{Layout, Mapping, MappingOn, ParamSupply, Place, Reading, Visitor};

pub struct OrNull<M>(PhantomData<M>);

impl<M: Mapping> Mapping for OrNull<M> {
    type Value = Option<M::Value>;
    type Sql = M::Sql;
    type Columns = M::Columns;
    type Kind = M::Kind;
    type Params<'h> = M::Params<'h>;

    const WIDTH: usize = M::WIDTH;
    const NULLABLE: bool = M::NULLABLE;
    const CAN_BE_ALL_NULL: bool = true;
    const HAS_OPTIONAL_PARTS: bool = true;

    fn describe(place: &Place, layout: &mut Layout) {
        let mut place = place.clone();
        place.optional.push(place.path.clone());
        M::describe(&place, layout);
    }

    fn params<'v, 'h>(
        value: Option<&'v Self::Value>,
        supply: &mut impl ParamSupply<'v, 'h>,
    ) -> Self::Params<'h> {
        M::params(value.and_then(Option::as_ref), supply)
    }
}

impl<DB: Backend, M: MappingOn<DB>> MappingOn<DB> for OrNull<M> {
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<Self::Value> {
        M::read_optional(row, at, reading)
    }

    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        M::visit(params, visitor)
    }
}
