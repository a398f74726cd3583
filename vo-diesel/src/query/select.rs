//! A field as an expression: to select, and to group by.
//!
//! Its SQL type is a type that the record's derive declares, since only such a type lets the record's crate
//! load a value from another crate. That type counts as one value, however many columns it has.
#![allow(missing_docs)]

use std::marker::PhantomData;

use diesel::expression::{IsContainedInGroupBy, ValidGrouping};
use diesel::internal::operators_macro::FieldAliasMapper;
use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::query_source::{Alias, AliasSource};
use diesel::result::{UnexpectedEndOfRow, UnexpectedNullError};
use diesel::row::Row;
use diesel::sql_types::{SingleValue, SqlType, is_nullable};
use diesel::{AppearsOnTable, Expression, QueryResult, SelectableExpression, deserialize, dsl};
use vo_core::__private::sql::{Optional, Required};

use super::Field;
use crate::backend::Backend;
use crate::error::ValueError;
use crate::mapping::{
    ColumnLayout, Content, Mapping, MappingOn, Plan, Reading, TypedSql, all_null, sql_marker,
};

/// One field of one record.
pub trait FieldSql: 'static {
    type Table;
    type Mapping: Mapping;
    /// Expressions that may stand wherever the field may.
    type Anchor;
    /// The type that the derive declared.
    type Sql: SingleValue;
    /// Its place among the record's fields that have columns.
    const INDEX: usize;
    const ALIAS: Option<&'static str> = None;

    fn plan<DB: Backend>() -> &'static Plan;
}

pub type ValueOf<S> = <<S as FieldSql>::Mapping as Mapping>::Value;
pub type KindOf<S> = <<S as FieldSql>::Mapping as Mapping>::Kind;

/// A field's columns in a query.
pub struct Columns {
    pub plan: &'static Plan,
    pub layout: &'static [ColumnLayout],
    owner: String,
}

impl Columns {
    pub fn of<S: FieldSql, DB: Backend>() -> Self {
        let plan = S::plan::<DB>();
        Self {
            plan,
            layout: &plan.layout.columns[plan.fields[S::INDEX].clone()],
            owner: plan.owner(S::ALIAS),
        }
    }

    pub fn sql(&self, column: &ColumnLayout) -> String {
        self.plan.expression(column, &self.owner)
    }

    /// The same, but NULL where the column is beside an absent value, so that those are all alike.
    pub fn shown(&self, column: &ColumnLayout) -> String {
        let mut sql = self.sql(column);
        for other in self.layout {
            let is_inside = column.place.optional.contains(&other.place.path);
            let is_there = match other.content {
                Content::Presence if is_inside => "IS NOT FALSE",
                Content::Amount { .. }
                    if column.is_currency && column.place.path == other.place.path && is_inside =>
                {
                    "IS NOT NULL"
                }
                _ => continue,
            };
            sql = format!("CASE WHEN {} {is_there} THEN {sql} END", self.sql(other));
        }
        sql
    }
}

/// The field `S` of the table that has the alias `A`.
pub struct Aliased<S, A>(PhantomData<(S, A)>);

impl<S: FieldSql<Anchor: FieldAliasMapper<A>>, A: AliasSource + 'static> FieldSql for Aliased<S, A> {
    type Table = Alias<A>;
    type Mapping = S::Mapping;
    type Anchor = <S::Anchor as FieldAliasMapper<A>>::Out;
    type Sql = S::Sql;
    const INDEX: usize = S::INDEX;
    const ALIAS: Option<&'static str> = Some(A::NAME);

    fn plan<DB: Backend>() -> &'static Plan {
        S::plan::<DB>()
    }
}

impl<V, S: FieldSql, P, A: AliasSource<Target = S::Table>> FieldAliasMapper<A> for Field<V, S, P> {
    type Out = Field<V, Aliased<S, A>, P>;

    fn map(self, _: &Alias<A>) -> Self::Out {
        Field::__NEW
    }
}

/// The SQL type of a field that may be absent.
pub struct Maybe<S>(PhantomData<S>);

impl<S: 'static> SqlType for Maybe<S> {
    type IsNull = is_nullable::NotNull;
}

impl<S: 'static> SingleValue for Maybe<S> {}

/// Whether a field is required, as the SQL type that it is selected as.
pub trait SelectedAs {
    type Sql<S: SingleValue>: SingleValue;
}

impl SelectedAs for Required {
    type Sql<S: SingleValue> = S;
}

impl SelectedAs for Optional {
    type Sql<S: SingleValue> = Maybe<S>;
}

impl<V, S: FieldSql, P: SelectedAs> Expression for Field<V, S, P> {
    type SqlType = P::Sql<S::Sql>;
}

impl<V, S: FieldSql<Anchor: AppearsOnTable<QS>>, P: SelectedAs, QS> AppearsOnTable<QS> for Field<V, S, P> {}

impl<V, S: FieldSql<Anchor: SelectableExpression<QS>>, P: SelectedAs, QS> SelectableExpression<QS>
    for Field<V, S, P>
{
}

impl<V, S: FieldSql<Anchor: ValidGrouping<GB>>, P, GB> ValidGrouping<GB> for Field<V, S, P> {
    type IsAggregate = <S::Anchor as ValidGrouping<GB>>::IsAggregate;
}

impl<V, S: FieldSql<Anchor: IsContainedInGroupBy<C>>, P, C> IsContainedInGroupBy<C> for Field<V, S, P> {
    type Output = <S::Anchor as IsContainedInGroupBy<C>>::Output;
}

impl<V, S: 'static, P> QueryId for Field<V, S, P> {
    type QueryId = Selected<S>;
}

impl<V, S: FieldSql, P, DB: Backend> QueryFragment<DB> for Field<V, S, P> {
    fn walk_ast<'b>(&'b self, out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        Selected::<S>::push(out)
    }
}

pub type Nullable<S> =
    TypedSql<dsl::Nullable<<S as FieldSql>::Anchor>, Maybe<<S as FieldSql>::Sql>, Selected<S>>;

sql_marker! {
    /// The list of a field's columns.
    Selected[S][]
}

impl<S: FieldSql> Selected<S> {
    fn push<DB: Backend>(mut out: AstPass<'_, '_, DB>) -> QueryResult<()> {
        let field @ Columns { plan, layout, .. } = &Columns::of::<S, DB>();
        out.push_sql(&if out.should_skip_from() {
            plan.select_returned(layout)
        } else {
            plan.list(layout, |column| field.shown(column))
        });
        Ok(())
    }
}

impl<S: FieldSql, DB: Backend> QueryFragment<DB> for Selected<S> {
    fn walk_ast<'b>(&'b self, out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        Self::push(out)
    }
}

/// Loads a field that was selected outside its record.
pub fn read_field<'a, S: FieldSql<Mapping: MappingOn<DB>>, DB: Backend>(
    row: &impl Row<'a, DB>,
) -> deserialize::Result<ValueOf<S>> {
    // Diesel turns this error, and no other, into the `None` of a left join.
    read::<S, DB, _>(row, |reading| S::Mapping::read(row, 0, reading)).map_err(|error| {
        if row.field_count() >= S::Mapping::WIDTH && all_null(row, 0, S::Mapping::WIDTH) {
            UnexpectedNullError.into()
        } else {
            error
        }
    })
}

fn read<'a, S: FieldSql, DB: Backend, T>(
    row: &impl Row<'a, DB>,
    read: impl FnOnce(&mut Reading) -> Option<T>,
) -> deserialize::Result<T> {
    // Inside a nested tuple, Diesel counts the field as one column.
    if row.field_count() < S::Mapping::WIDTH {
        return Err(UnexpectedEndOfRow.into());
    }
    let mut reading = Reading::default();
    read(&mut reading).ok_or_else(|| {
        let columns = Columns::of::<S, DB>().layout;
        reading.name_faults(0, columns[0].place.field(), false);
        ValueError::new(reading.violations(columns, 0)).into()
    })
}

crate::backend::for_each_backend! {
    DB;

    impl<V, S: FieldSql<Mapping: MappingOn<DB, Value = V>>> deserialize::FromSqlRow<Maybe<S>, DB> for Option<V> {
        fn build_from_row<'a>(row: &impl Row<'a, DB>) -> deserialize::Result<Self> {
            read::<S, DB, _>(row, |reading| {
                if all_null(row, 0, S::Mapping::WIDTH) { Some(None) } else { S::Mapping::read_optional(row, 0, reading) }
            })
        }
    }

    impl<V, S: FieldSql<Mapping: MappingOn<DB, Value = V>>> deserialize::StaticallySizedRow<Maybe<S>, DB> for Option<V> {
        const FIELD_COUNT: usize = S::Mapping::WIDTH;
    }

    impl<S> diesel::expression::QueryMetadata<Maybe<S>> for DB
    where
        Self: diesel::expression::QueryMetadata<S>,
    {
        fn row_metadata(lookup: &mut Self::MetadataLookup, out: &mut Vec<Option<Self::TypeMetadata>>) {
            <Self as diesel::expression::QueryMetadata<S>>::row_metadata(lookup, out);
        }
    }
}
