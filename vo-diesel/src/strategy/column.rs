//! The column strategy: one part, one column.

use std::any::{Any, type_name};
use std::borrow::Cow;
use std::fmt::Debug;
use std::marker::PhantomData;

use diesel::row::Row;
use diesel::serialize::{self, Output};
use diesel::sql_types::HasSqlType;
use diesel::{QueryResult, deserialize};
use vo_core::__private::describe::Rule;
use vo_core::__private::sql::{Codec, ColumnType, LabelCodec, is, watch_canonical};
use vo_core::types::Currency;

use crate::backend::Backend;
use crate::error::typed;
use crate::mapping::{
    Bare, ColumnLayout, Comparable, ComparableOn, Content, InPlace, Layout, Mapping, MappingOn, Nullifiable,
    Param, ParamSupply, Place, Reading, Source, Staleness, Surroundings, TableColumn, Visitor, kind,
};
use crate::run::with_value;

/// A `T` in the column `C`, by way of the codec `K`.
pub struct Column<C, T, K>(PhantomData<(C, T, K)>);

pub trait ColumnValue: Clone + Debug + Send + Sync + 'static {}

impl<T: Clone + Debug + Send + Sync + 'static> ColumnValue for T {}

impl<C: TableColumn, T: ColumnValue, K: 'static> Mapping for Column<C, T, K> {
    type Value = T;
    type Sql = C::SqlType;
    type Columns = C;
    type Kind = kind::Scalar<Bare<C>>;
    type Params<'h> = Param<C, Coded<'h, T, K>>;

    const WIDTH: usize = 1;
    const NULLABLE: bool = C::SqlType::NULLABLE;

    fn describe(place: &Place, layout: &mut Layout) {
        layout
            .columns
            .push(ColumnLayout::new::<C>(place, content(place, type_name::<T>(), is::<K, LabelCodec>())));
    }

    #[inline]
    fn params<'v, 'h>(value: Option<&'v T>, supply: &mut impl ParamSupply<'v, 'h>) -> Self::Params<'h> {
        Param::new(value.map(|value| Coded::new(supply.hold(value))))
    }
}

/// Gathers the rules of the value at `place` and of the newtypes inside it.
fn content(place: &Place, mut type_name: &'static str, is_label: bool) -> Content {
    let (mut rules, mut nested) = (place.rules.clone(), place.description);
    let mut is_opaque = false;
    while let Some(mut description) = nested.take().map(|describe| describe()) {
        is_opaque |= description.has_own_sql && !is_label;
        // These compare value objects, whose limits are known only as they print.
        for rule in &mut rules {
            match rule {
                Rule::Range { .. } => *rule = Rule::Custom("range"),
                Rule::OneOf(_) => *rule = Rule::Custom("one_of"),
                _ => {}
            }
        }
        rules.append(&mut description.rules);
        if let Some(mut inner) = description.fields.pop() {
            rules.append(&mut inner.rules);
            (type_name, nested) = (inner.type_name, inner.nested);
        }
    }
    Content::Value { type_name, rules, is_opaque }
}

impl<DB, C, T, K> MappingOn<DB> for Column<C, T, K>
where
    DB: Backend + HasSqlType<C::SqlType>,
    C: TableColumn,
    T: ColumnValue,
    K: Codec<T, Bare<C>, DB> + 'static,
{
    #[inline]
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<T> {
        let value = read_cell::<T, Bare<C>, K, DB>(row, at, reading);
        reading.require(at, value)
    }

    #[inline]
    fn read_optional<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<Option<T>> {
        read_cell::<T, Bare<C>, K, DB>(row, at, reading)
    }

    #[inline]
    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        visitor(params)
    }
}

#[inline(always)]
fn read_cell<'a, T, ST, K: Codec<T, ST, DB>, DB: Backend>(
    row: &impl Row<'a, DB>,
    at: usize,
    reading: &mut Reading,
) -> Option<Option<T>> {
    let value = if reading.is_audit() {
        audit_cell::<T, ST, K, DB>(row, at, reading)
    } else {
        with_value(row, at, K::read)
    };
    match value {
        None => Some(None),
        Some(Ok(value)) => Some(Some(value)),
        Some(Err(cause)) => reading.fail(at..at + 1, typed(cause)),
    }
}

/// Out of line, so that a load carries none of it.
#[inline(never)]
fn audit_cell<'a, T, ST, K: Codec<T, ST, DB>, DB: Backend>(
    row: &impl Row<'a, DB>,
    at: usize,
    reading: &mut Reading,
) -> Option<deserialize::Result<T>> {
    let (value, is_canonical) = watch_canonical(|| with_value(row, at, K::read));
    if !is_canonical && matches!(value, Some(Ok(_))) {
        reading.note_stale(at..at + 1, Staleness::Rewritable);
    }
    value
}

/// A value, and the codec that writes it.
pub struct Coded<'h, T: Clone, K>(Cow<'h, T>, PhantomData<fn() -> K>);

impl<'h, T: Clone, K> Coded<'h, T, K> {
    #[inline]
    pub fn new(value: Cow<'h, T>) -> Self {
        Self(value, PhantomData)
    }
}

impl<T: Clone, K> Clone for Coded<'_, T, K> {
    fn clone(&self) -> Self {
        Self::new(self.0.clone())
    }
}

impl<T: ColumnValue, K: Codec<T, ST, DB>, ST, DB: Backend> Source<ST, DB> for Coded<'_, T, K> {
    #[inline]
    fn write<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        K::write(&self.0, out)
    }

    #[inline]
    fn size(&self) -> Option<usize> {
        K::size(&self.0)
    }
}

impl<T: Clone + 'static, K> Surroundings for Coded<'_, T, K> {
    type Id = ();

    #[inline]
    fn currency(&self) -> Option<Currency> {
        (&*self.0 as &dyn Any).downcast_ref().copied()
    }
}

impl<C, T, K> Comparable for Column<C, T, K>
where
    Self: Mapping,
{
    type Compared = Self;
}

impl<DB: Backend, C, T, K> ComparableOn<DB> for Column<C, T, K> where Self: MappingOn<DB> {}

impl<C, T, K> InPlace for Column<C, T, K> where Self: Mapping {}
impl<C, T, K> Nullifiable for Column<C, T, K> where Self: Mapping {}
