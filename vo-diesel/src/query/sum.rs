//! The exact total of a money field.
//!
//! The database gives one text, `unit:lowest currency:highest currency:decimals:terms`, so that the load can refuse
//! what is no total. The terms are one exact sum or, where the database has none, all the amounts.

use std::borrow::Cow;
use std::marker::PhantomData;

use diesel::deserialize;
use diesel::expression::expression_types::NotSelectable;
use diesel::expression::{ValidGrouping, is_aggregate};
use diesel::query_builder::{AstPass, QueryFragment};
use diesel::row::Row;
use diesel::sql_types::{HasSqlType, SingleValue, SqlType, Text, is_nullable};
use diesel::{AppearsOnTable, Expression, QueryResult, SelectableExpression, result};
use vo_core::types::{Currency, Money};
use vo_core::{Error, Violation};

use super::money_sql::MoneySql;
use super::select::{Columns, FieldSql};
use crate::backend::{Backend, Syntax, for_each_backend};
use crate::error::ValueError;
use crate::mapping::{TypedSql, kind, sql_marker};
use crate::run::with_value;
use crate::strategy::money::IsMoney;
use crate::strategy::money::digits::{self, MAX_DECIMALS};

#[diagnostic::on_unimplemented(
    message = "this field of type `{V}` has no exact sum",
    note = "`sum()` is for money that is stored with `money(…)` or `composite(value, currency)`"
)]
pub trait Summable<V> {}

#[diagnostic::do_not_recommend]
impl<V, ST> Summable<V> for kind::Cash<ST> {}
#[diagnostic::do_not_recommend]
impl<V: IsMoney, A, B> Summable<V> for kind::Parts<(kind::Scalar<A>, kind::Scalar<B>)> {}

sql_marker! {
    #[must_use = "an expression does nothing until a query runs it"]
    Sum[S][]
}

type SortedSum<S, const DESCENDING: bool> = TypedSql<Sum<S>, NotSelectable, SortKey<S, DESCENDING>>;

impl<S> Sum<S> {
    /// For `order`. Totals in different currencies sort by their numbers.
    pub fn asc(self) -> SortedSum<S, false> {
        SortKey::new().into()
    }

    /// The reverse of `asc`.
    pub fn desc(self) -> SortedSum<S, true> {
        SortKey::new().into()
    }
}

impl<S: 'static> Expression for Sum<S> {
    type SqlType = Total<S>;
}

impl<S: FieldSql<Anchor: AppearsOnTable<QS>>, QS> AppearsOnTable<QS> for Sum<S> {}

// Also after a left join, as the total is an `Option` anyway.
impl<S: FieldSql<Anchor: AppearsOnTable<QS>>, QS> SelectableExpression<QS> for Sum<S> {}

impl<S, GB> ValidGrouping<GB> for Sum<S> {
    type IsAggregate = is_aggregate::Yes;
}

fn money<S: FieldSql, DB: Backend>() -> QueryResult<MoneySql> {
    MoneySql::of(&Columns::of::<S, DB>(), DB::SYNTAX)
        .ok_or_else(|| result::Error::QueryBuilderError("only money has an exact sum".into()))
}

impl<S: FieldSql, DB: Backend> QueryFragment<DB> for Sum<S> {
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        out.push_sql(&total(&money::<S, DB>()?, DB::SYNTAX));
        Ok(())
    }
}

sql_marker!(SortKey[S][DESCENDING: bool]);

impl<S: FieldSql, DB: Backend, const DESCENDING: bool> QueryFragment<DB> for SortKey<S, DESCENDING> {
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        // Rounded, so that equal totals of floats are a tie.
        let (number, direction) = (money::<S, DB>()?.number(), if DESCENDING { "DESC" } else { "ASC" });
        out.push_sql(&format!("round(sum({number}), {MAX_DECIMALS}) {direction}"));
        Ok(())
    }
}

fn total(money: &MoneySql, syntax: &Syntax) -> String {
    let (amount, number, decimals) = (&money.amount, money.number(), &syntax.decimals);
    let currency = |pick: &str| format!("{pick}(CASE WHEN {amount} IS NOT NULL THEN {} END)", money.currency);
    let (needed, terms) = if let Some(terms) = decimals.terms {
        ("0".to_owned(), terms.with(amount))
    } else {
        let is_exact = decimals.text_is_exact.filter(|_| money.column.is_text());
        let inexact =
            is_exact.map(|test| format!(" WHEN NOT ({}) THEN 9", test.with(amount))).unwrap_or_default();
        let fewest: Vec<_> = (0..=MAX_DECIMALS)
            .map(|count| format!("WHEN {number} = round({number}, {count}) THEN {count}"))
            .collect();
        (
            format!("max(CASE WHEN {amount} IS NULL THEN 0{inexact} {} ELSE 9 END)", fewest.join(" ")),
            format!("sum({number})"),
        )
    };
    let unit = if money.in_minor_units { "'minor'" } else { "'major'" };
    let pieces = [unit.to_owned(), currency("min"), currency("max"), needed, terms];
    if syntax.dialect.is_mysql_like() {
        format!("concat({})", pieces.join(", ':', "))
    } else {
        format!("({})", pieces.join(" || ':' || "))
    }
}

/// The SQL type of that text.
pub struct Total<S>(PhantomData<S>);

impl<S: 'static> SqlType for Total<S> {
    type IsNull = is_nullable::NotNull;
}

impl<S: 'static> SingleValue for Total<S> {}

for_each_backend! {
    DB;

    impl<S> HasSqlType<Total<S>> for DB {
        fn metadata(lookup: &mut Self::MetadataLookup) -> Self::TypeMetadata {
            <Self as HasSqlType<Text>>::metadata(lookup)
        }
    }

    impl<S: FieldSql> deserialize::FromSqlRow<Total<S>, DB> for Option<Money> {
        fn build_from_row<'a>(row: &impl Row<'a, DB>) -> deserialize::Result<Self> {
            read::<S, DB>(row)
        }
    }

    impl<S: FieldSql> deserialize::StaticallySizedRow<Total<S>, DB> for Option<Money> {
        const FIELD_COUNT: usize = 1;
    }
}

fn read<'a, S: FieldSql, DB: Backend>(row: &impl Row<'a, DB>) -> deserialize::Result<Option<Money>> {
    if row.field_count() == 0 {
        return Err(result::UnexpectedEndOfRow.into());
    }
    let is_listed = DB::SYNTAX.decimals.terms.is_some();
    match with_value(row, 0, |raw| DB::read_text(raw, |total| add_up(total, is_listed)))
        .transpose()?
        .transpose()
    {
        Ok(total) => Ok(total),
        Err(error) => {
            let column = money::<S, DB>()?.column;
            Err(ValueError::in_column(Some(&column.table.name), Some(column.name), error).into())
        }
    }
}

/// SQLite quotes text, and prints some floats with an exponent or with more digits than they need.
fn unquoted(term: &str) -> Cow<'_, str> {
    let text = term.strip_prefix('\'').and_then(|text| text.strip_suffix('\''));
    let float = term.parse::<f64>().ok().filter(|_| term.contains('.'));
    float.map_or(text.unwrap_or(term).into(), |float| float.to_string().into())
}

fn add_up(total: &str, is_listed: bool) -> Result<Money, Error> {
    let mut pieces = total.splitn(5, ':');
    let [unit, lowest, highest, needed, terms] = std::array::from_fn(|_| pieces.next().unwrap_or_default());
    let (currency, other): (Currency, Currency) = (lowest.parse()?, highest.parse()?);
    if currency != other {
        return Err(Violation::new(
            "currency_mismatch",
            format!("must be of one currency, but adds {currency} to {other}"),
        )
        .into());
    }
    let decimals = if unit == "minor" { 0 } else { digits::decimals(currency) };
    if !needed.parse().is_ok_and(|needed: usize| needed <= decimals) {
        return Err(digits::too_precise(decimals).into());
    }
    let mut sum = 0_i128;
    for term in terms.split(';') {
        let term = if is_listed { unquoted(term) } else { term.into() };
        sum = sum.saturating_add(digits::narrow(digits::parse(&term, decimals)?)?.into());
    }
    Ok(Money::new(digits::narrow(sum)?, currency))
}
