//! The order of a field's values.

use diesel::QueryResult;
use diesel::expression::expression_types::NotSelectable;
use diesel::query_builder::{AstPass, QueryFragment};
use diesel::sql_types::{BigInt, Date, Double, Float, Integer, Numeric, SmallInt, Time, Timestamp, TinyInt};

use super::money_sql::MoneySql;
use super::select::{Columns, FieldSql};
use crate::backend::Backend;
use crate::mapping::{TypedSql, kind, sql_marker};
use crate::strategy::money::IsMoney;

/// A column type that has one order, whatever the collation.
pub trait RankedColumn {}

macro_rules! ranked_columns {
    ($($column:ty),*) => { $(impl RankedColumn for $column {})* };
}
ranked_columns!(TinyInt, SmallInt, Integer, BigInt, Float, Double, Numeric, Date, Time, Timestamp);
#[cfg(feature = "sqlite")]
ranked_columns!(diesel::sql_types::TimestamptzSqlite);
#[cfg(feature = "postgres")]
ranked_columns!(diesel::sql_types::Timestamptz);
#[cfg(any(feature = "mariadb", feature = "mysql"))]
const _: () = {
    ranked_columns!(diesel::sql_types::Datetime);
    impl<ST: RankedColumn> RankedColumn for diesel::sql_types::Unsigned<ST> {}
};

/// A kind of mapping whose order in SQL is that of a `V`.
#[diagnostic::on_unimplemented(
    message = "SQL's order of this field need not be that of `{V}`",
    note = "`lt`, `le`, `gt` and `ge` are for numbers, dates, times and money, unless stored as text, as JSON or through a conversion; compare the column itself"
)]
pub trait Ranked<V> {}

#[diagnostic::do_not_recommend]
impl<V, ST: RankedColumn> Ranked<V> for kind::Scalar<ST> {}
#[diagnostic::do_not_recommend]
impl<V, ST: RankedColumn> Ranked<V> for kind::Cash<ST> {}
#[diagnostic::do_not_recommend]
impl<V: IsMoney, A, B> Ranked<V> for kind::Parts<(kind::Scalar<A>, kind::Scalar<B>)> {}

pub type Sorted<S, const DESCENDING: bool> =
    TypedSql<<S as FieldSql>::Anchor, NotSelectable, SortKeys<S, DESCENDING>>;

sql_marker!(SortKeys[S][DESCENDING: bool]);

impl<S: FieldSql, DB: Backend, const DESCENDING: bool> QueryFragment<DB> for SortKeys<S, DESCENDING> {
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        let field = Columns::of::<S, DB>();
        let mut columns: Vec<_> = field.layout.iter().enumerate().collect();
        // A composite may list an amount before its currency.
        for parts in columns.chunk_by_mut(|(_, a), (_, b)| {
            a.place.is_part_of_money && b.place.is_part_of_money && a.place.owner() == b.place.owner()
        }) {
            parts.sort_by_key(|(_, column)| column.place.path.ends_with(".value"));
        }
        for (position, (index, column)) in columns.into_iter().enumerate() {
            let as_number = MoneySql::at(&field, index, DB::SYNTAX).filter(|_| column.is_text());
            out.push_sql(if position == 0 { "" } else { ", " });
            out.push_sql(&as_number.map_or_else(|| field.shown(column), |money| money.number()));
            out.push_sql(if DESCENDING { " DESC" } else { " ASC" });
        }
        Ok(())
    }
}
