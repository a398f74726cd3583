//! A read-only column of a type that Diesel can load but not write.
#![allow(missing_docs)]

use std::any::type_name;
use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::deserialize::FromSql;
use diesel::row::Row;
use diesel::serialize::{self, Output};
use diesel::sql_types::HasSqlType;
use vo_core::__private::sql::ColumnType;

use crate::backend::Backend;
use crate::error::typed;
use crate::mapping::{
    Bare, ColumnLayout, Content, Layout, Mapping, MappingOn, Param, ParamSupply, Place, Reading, Source,
    Surroundings, TableColumn, Visitor, kind,
};
use crate::run::with_value;

pub struct LoadOnly<C, T>(PhantomData<(C, T)>);

/// The value of a parameter that is always NULL.
#[derive(Clone)]
pub enum Never {}

impl Surroundings for Never {
    type Id = ();
}

impl<ST, DB: Backend> Source<ST, DB> for Never {
    fn write<'b>(&'b self, _: &mut Output<'b, '_, DB>) -> serialize::Result {
        match *self {}
    }

    fn size(&self) -> Option<usize> {
        match *self {}
    }
}

impl<C: TableColumn, T: Send + Sync + 'static> Mapping for LoadOnly<C, T> {
    type Value = T;
    type Sql = C::SqlType;
    type Columns = C;
    type Kind = kind::Converted;
    type Params<'h> = Param<C, Never>;

    const WIDTH: usize = 1;
    const NULLABLE: bool = C::SqlType::NULLABLE;

    fn describe(place: &Place, layout: &mut Layout) {
        let content = Content::Value { type_name: type_name::<T>(), rules: Vec::new(), is_opaque: true };
        layout.columns.push(ColumnLayout::new::<C>(place, content));
    }

    fn params<'v, 'h>(_: Option<&'v T>, _: &mut impl ParamSupply<'v, 'h>) -> Self::Params<'h> {
        Param::new(None)
    }
}

impl<DB, C, T> MappingOn<DB> for LoadOnly<C, T>
where
    DB: Backend + HasSqlType<C::SqlType>,
    C: TableColumn,
    T: FromSql<Bare<C>, DB> + Send + Sync + 'static,
{
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<T> {
        let value =
            with_value(row, at, |mut raw| DB::inspect::<Bare<C>>(&mut raw).and_then(|()| T::from_sql(raw)));
        let value = value.transpose().map_or_else(|cause| reading.fail(at..at + 1, typed(cause)), Some);
        reading.require(at, value)
    }

    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        visitor(params)
    }
}
