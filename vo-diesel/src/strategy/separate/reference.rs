//! The owner's side: a foreign key, and a join that brings the value along.
#![allow(missing_docs)]

use std::any::TypeId;
use std::marker::PhantomData;

use diesel::query_builder::{AstPass, QueryFragment};
use diesel::query_source::{AliasSource, AliasedField, QueryRelationField};
use diesel::row::Row;
use diesel::sql_types::{Bool, HasSqlType};
use diesel::{QueryResult, dsl};
use vo_core::__private::sql::{Codec, ColumnType, IntegerCodec};
use vo_core::Violation;

use super::intern::resolve;
use super::pointer::{Pointer, push_ids};
use super::table::{Sought, Stored, ValueOf, ValueTableMap, ValueTableMapOn, describe, plan};
use crate::backend::Backend;
use crate::dialect::TableName;
use crate::mapping::{
    Bare, ColumnLayout, Comparable, ComparableOn, Content, Layout, Mapping, MappingOn, Nullifiable, Owning,
    Param, ParamSupply, Place, Prerequisites, Purpose, Reading, TableColumn, TypedSql, Visitor, all_null,
    push_column, sql_marker,
};
use crate::run::{Executor, with_value};

type TableOf<VT> = <<VT as ValueTableMap>::IdColumn as QueryRelationField>::QueryRelation;

/// A value in the table `VT`, which the column `C` points at and a query joins as `A`.
pub struct Separate<C, VT, A>(PhantomData<(C, VT, A)>);

impl<C: TableColumn, VT: ValueTableMap, A: AliasSource + 'static> Mapping for Separate<C, VT, A> {
    type Value = ValueOf<VT>;
    // The id comes last, so that these columns sort by the value.
    type Sql = (<Stored<VT> as Mapping>::Sql, C::SqlType);
    type Columns = C;
    type Kind = <Sought<VT> as Mapping>::Kind;
    type Params<'h> = Param<C, Pointer<VT>>;

    const WIDTH: usize = 1 + Stored::<VT>::WIDTH;
    const NULLABLE: bool = C::SqlType::NULLABLE;

    fn describe(place: &Place, layout: &mut Layout) {
        let reference = Content::Reference {
            table: TableName::of::<TableOf<VT>>(),
            id: VT::IdColumn::NAME,
            alias: A::NAME,
            describe: describe::<VT>,
        };
        // The value's rules are its own table's business.
        let mut joined = Layout::default();
        Stored::<VT>::describe(&Place { alias: Some(A::NAME), ..place.clone() }, &mut joined);
        layout.columns.append(&mut joined.columns);
        layout.columns.push(ColumnLayout::new::<C>(place, reference));
    }

    #[inline]
    fn params<'v, 'h>(
        value: Option<&'v ValueOf<VT>>,
        supply: &mut impl ParamSupply<'v, 'h>,
    ) -> Self::Params<'h> {
        Param::new(value.and_then(|value| match supply.purpose() {
            Purpose::Filter => {
                Some(Pointer::To(Sought::<VT>::params(Some(value), &mut Owning::new(Purpose::Filter)).into()))
            }
            Purpose::Row | Purpose::Set => supply.next_id().map(Pointer::Id),
        }))
    }
}

impl<DB, C, VT, A> MappingOn<DB> for Separate<C, VT, A>
where
    DB: Backend + HasSqlType<C::SqlType>,
    C: TableColumn,
    VT: ValueTableMapOn<DB>,
    A: AliasSource + 'static,
    IntegerCodec: Codec<i64, Bare<C>, DB>,
{
    #[inline]
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<ValueOf<VT>> {
        let value = Self::read_optional(row, at, reading);
        reading.require(at + Stored::<VT>::WIDTH, value)
    }

    #[inline]
    fn read_optional<'a>(
        row: &impl Row<'a, DB>,
        at: usize,
        reading: &mut Reading,
    ) -> Option<Option<ValueOf<VT>>> {
        // A row's unique key is never NULL, so a row that was found has a column that is not.
        if !all_null(row, at, Stored::<VT>::WIDTH) {
            return Stored::<VT>::read(row, at, reading).map(Some);
        }
        let at = at + Stored::<VT>::WIDTH;
        let Some(id) = with_value(row, at, DB::read_integer) else { return Some(None) };
        let table = TableName::of::<TableOf<VT>>().name;
        let row = id.map_or_else(|_| "a row".to_owned(), |id| format!("row {id}"));
        reading.fail(
            at..at + 1,
            Violation::new("dangling", format!("points at {row} of {table}, which is missing or empty"))
                .into(),
        )
    }

    #[inline]
    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        visitor(params)
    }

    #[inline]
    fn require<'v, E: Executor<Backend = DB>>(
        value: &'v ValueOf<VT>,
        prerequisites: &mut Prerequisites<'v, E>,
    ) {
        prerequisites.add(TypeId::of::<VT>(), || &plan::<VT, DB>().table, resolve::<VT, E>, value);
    }
}

impl<C: TableColumn, VT: ValueTableMap, A: AliasSource + 'static> Comparable for Separate<C, VT, A> {
    type Compared = Sought<VT>;
}

impl<DB: Backend, C: TableColumn, VT: ValueTableMapOn<DB>, A: AliasSource + 'static> ComparableOn<DB>
    for Separate<C, VT, A>
where
    Self: MappingOn<DB> + Comparable<Compared: MappingOn<DB>>,
{
    /// A subquery rather than the join, so that the filter also works in `UPDATE` and `DELETE`.
    #[inline]
    fn surround<'b>(
        alias: Option<&str>,
        out: &mut AstPass<'_, 'b, DB>,
        condition: impl FnOnce(Option<&str>, &mut AstPass<'_, 'b, DB>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        if C::SqlType::NULLABLE {
            push_column::<C, DB>(alias, out)?;
            out.push_sql(" IS NOT NULL AND ");
        }
        push_column::<C, DB>(alias, out)?;
        out.push_sql(" IN ");
        push_ids::<VT, DB>(out, |out| condition(None, out))
    }
}

impl<C: TableColumn, VT: ValueTableMap, A: AliasSource + 'static> Nullifiable for Separate<C, VT, A> {}

/// A mapping whose value is in a separate table.
#[diagnostic::on_unimplemented(message = "this field is not stored with `separate`")]
pub trait Joined: Mapping {
    type Table: ValueTableMap;
    type Alias: AliasSource;
}

impl<C: TableColumn, VT: ValueTableMap, A: AliasSource + 'static> Joined for Separate<C, VT, A> {
    type Table = VT;
    type Alias = A;
}

/// An expression that can be selected only where the table is joined as `A`.
type JoinAnchor<VT, A> = dsl::Nullable<AliasedField<A, <VT as ValueTableMap>::IdColumn>>;

/// The `ON` of the join. Diesel's own `eq` would insist on two integer columns of one width.
pub type Join<C, VT, A> = TypedSql<(C, JoinAnchor<VT, A>), Bool, PointsAt<C, VT, A>>;

pub fn join<C, VT: ValueTableMap, A>() -> Join<C, VT, A> {
    PointsAt::new().into()
}

sql_marker!(PointsAt[C, VT, A][]);

impl<C: TableColumn, VT: ValueTableMap, A: AliasSource, DB: Backend> QueryFragment<DB>
    for PointsAt<C, VT, A>
{
    #[inline]
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        push_column::<C, DB>(None, &mut out)?;
        out.push_sql(" = ");
        out.push_identifier(A::NAME)?;
        out.push_sql(".");
        out.push_identifier(VT::IdColumn::NAME)
    }
}
