//! Where an amount's currency comes from.
#![allow(missing_docs)]

use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::expression::TypedExpressionType;
use diesel::row::Row;
use diesel::serialize::{self, Output};
use diesel::sql_types::HasSqlType;
use vo_core::__private::describe::Describe;
use vo_core::__private::money::mismatch;
use vo_core::__private::sql::{Codec, ColumnType, LabelCodec};
use vo_core::types::Currency;

use crate::backend::Backend;
use crate::mapping::{
    Assign, Layout, Mapping, MappingOn, Omissible, Param, Place, Purpose, Reading, Role, Source,
    Surroundings, TableColumn, Visitor,
};
use crate::strategy::column::Column;

/// Adds a currency to the types `A` of an amount.
pub trait CurrencySource: 'static {
    type Sql<A: TypedExpressionType + 'static>: TypedExpressionType + 'static;
    type Columns<A>;
    type Params<A: Assign + Clone + Send + Sync>: Assign + Clone + Send + Sync;

    const FIXED: Option<Currency>;
    /// Its column, if another field of the record uses that too.
    const SHARED: Option<&'static str>;
    /// Whether it is written as NULL when the amount is absent.
    const IS_CLEARED: bool;

    fn describe(place: &Place, layout: &mut Layout);
    fn params<A: Assign + Clone + Send + Sync>(
        currency: Option<Currency>,
        amount: A,
        purpose: Purpose,
    ) -> Self::Params<A>;
}

pub trait CurrencySourceOn<DB: Backend>: CurrencySource {
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<Currency>;
    /// Visits the currency, and returns the amount.
    fn visit<'b, A: Assign + Clone + Send + Sync>(
        params: &'b Self::Params<A>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<&'b A>;
}

/// The currency in `money(USD)`, which the derives implement.
pub trait FixedCurrency: 'static {
    const CURRENCY: Currency;
}

pub struct Fixed<K>(PhantomData<K>);

impl<K: FixedCurrency> CurrencySource for Fixed<K> {
    type Sql<A: TypedExpressionType + 'static> = A;
    type Columns<A> = A;
    type Params<A: Assign + Clone + Send + Sync> = A;

    const FIXED: Option<Currency> = Some(K::CURRENCY);
    const SHARED: Option<&'static str> = None;
    const IS_CLEARED: bool = false;

    fn describe(_: &Place, _: &mut Layout) {}

    #[inline]
    fn params<A: Assign + Clone + Send + Sync>(currency: Option<Currency>, amount: A, _: Purpose) -> A {
        let Some(found) = currency.filter(|&found| found != K::CURRENCY) else { return amount };
        amount.refused(&mismatch(K::CURRENCY, found).into())
    }
}

impl<DB: Backend, K: FixedCurrency> CurrencySourceOn<DB> for Fixed<K> {
    #[inline]
    fn read<'a>(_: &impl Row<'a, DB>, _: usize, _: &mut Reading) -> Option<Currency> {
        Some(K::CURRENCY)
    }

    #[inline]
    fn visit<'b, A: Assign + Clone + Send + Sync>(
        amount: &'b A,
        _: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<&'b A> {
        Ok(amount)
    }
}

/// The column `C`, which another field of the record uses too if `IS_SHARED`.
pub struct InColumn<C, const IS_SHARED: bool>(PhantomData<C>);

type Plain<C> = Column<C, Currency, LabelCodec>;

impl<C: TableColumn, const IS_SHARED: bool> CurrencySource for InColumn<C, IS_SHARED> {
    // The currency comes first, so that these columns sort by it.
    type Sql<A: TypedExpressionType + 'static> = (C::SqlType, A);
    type Columns<A> = (C, A);
    type Params<A: Assign + Clone + Send + Sync> = (Omissible<Param<C, Code>>, A);

    const FIXED: Option<Currency> = None;
    const SHARED: Option<&'static str> = if IS_SHARED { Some(C::NAME) } else { None };
    const IS_CLEARED: bool = C::SqlType::NULLABLE && !IS_SHARED;

    fn describe(place: &Place, layout: &mut Layout) {
        Plain::<C>::describe(
            &Place { rules: Vec::new(), description: Some(Currency::describe), ..place.clone() },
            layout,
        );
        layout.columns.last_mut().into_iter().for_each(|column| column.is_currency = true);
    }

    #[inline]
    fn params<A: Assign + Clone + Send + Sync>(
        currency: Option<Currency>,
        amount: A,
        purpose: Purpose,
    ) -> Self::Params<A> {
        let is_omitted = match purpose {
            Purpose::Row => false,
            Purpose::Set => IS_SHARED,
            Purpose::Filter => currency.is_none(),
        };
        (
            Omissible(Param::new(currency.map(Code)).in_role(if is_omitted {
                Role::Omitted
            } else {
                Role::Value
            })),
            amount,
        )
    }
}

impl<DB: Backend + HasSqlType<C::SqlType>, C: TableColumn, const IS_SHARED: bool> CurrencySourceOn<DB>
    for InColumn<C, IS_SHARED>
{
    #[inline]
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<Currency> {
        Plain::<C>::read(row, at, reading)
    }

    #[inline]
    fn visit<'b, A: Assign + Clone + Send + Sync>(
        (currency, amount): &'b Self::Params<A>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<&'b A> {
        visitor(&currency.0).map(|()| amount)
    }
}

#[derive(Clone)]
pub struct Code(Currency);

impl Surroundings for Code {
    type Id = ();
    const IS_SHAREABLE: bool = true;

    fn currency(&self) -> Option<Currency> {
        Some(self.0)
    }
}

impl<ST: 'static, DB: Backend> Source<ST, DB> for Code {
    #[inline]
    fn write<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        <LabelCodec as Codec<Currency, ST, DB>>::write(&self.0, out)
    }

    fn size(&self) -> Option<usize> {
        Some(self.0.as_str().len())
    }
}
