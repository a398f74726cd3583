//! `Money`, or a newtype around it, as tables have it: an amount in one column, and perhaps a currency in another.

mod amount;
mod currency;
pub mod digits;
mod guard;

use std::hash::Hash;
use std::marker::PhantomData;

use amount::Amount;
pub use amount::{MajorUnits, MinorUnits, Unit, UnitIn};
pub use currency::{CurrencySource, CurrencySourceOn, Fixed, FixedCurrency, InColumn};
use diesel::QueryResult;
use diesel::row::Row;
use diesel::sql_types::HasSqlType;
use guard::Guard;
use vo_core::__private::sql::{ColumnType, Structured};
use vo_core::types::{Money, MoneyParts};

use super::separate::{Ordered, SortKey};
use crate::backend::Backend;
use crate::error::typed;
use crate::mapping::{
    Bare, ColumnLayout, Comparable, ComparableOn, Content, InPlace, Layout, Mapping, MappingOn, Nullifiable,
    Param, ParamSupply, Place, Purpose, Reading, Staleness, TableColumn, Visitor, all_null, kind,
};
use crate::run::with_value;

/// `Money`, or a newtype around it.
pub trait IsMoney: Structured<Fields = MoneyParts> + Send + Sync + 'static {
    #[inline]
    fn money(&self) -> Money {
        Money::new(self.fields().value, self.fields().currency)
    }
}

impl<V: Structured<Fields = MoneyParts> + Send + Sync + 'static> IsMoney for V {}

/// A `V` whose amount is in the column `C`, in the unit `U`, and whose currency comes from `K`.
pub struct Priced<V, C, U, K>(PhantomData<(V, C, U, K)>);

const fn amount_at<K: CurrencySource>(at: usize) -> usize {
    if K::FIXED.is_some() { at } else { at + 1 }
}

impl<V: IsMoney, C: TableColumn, U: Unit, K: CurrencySource> Mapping for Priced<V, C, U, K> {
    type Value = V;
    type Sql = K::Sql<C::SqlType>;
    type Columns = K::Columns<C>;
    type Kind = kind::Cash<Bare<C>>;
    type Params<'h> = K::Params<Param<C, Amount<U>>>;

    const WIDTH: usize = amount_at::<K>(1);
    // The amount alone tells whether the value is there.
    const NULLABLE: bool = C::SqlType::NULLABLE;

    fn describe(place: &Place, layout: &mut Layout) {
        layout.note_rules(place);
        K::describe(place, layout);
        let content = Content::Amount { currency: K::FIXED, in_minor_units: U::IS_MINOR };
        layout.columns.push(ColumnLayout::new::<C>(place, content));
    }

    #[inline]
    fn params<'v, 'h>(value: Option<&'v V>, supply: &mut impl ParamSupply<'v, 'h>) -> Self::Params<'h> {
        let (money, purpose) = (value.map(V::money), supply.purpose());
        let guard = |money: Money| {
            (purpose == Purpose::Set).then(|| Guard::new::<C>(K::SHARED.zip(Some(money.currency()))))
        };
        let amount = Param::new(money.map(|money| Amount::new(money, guard(money))));
        K::params(money.map(|money| money.currency()), amount, purpose)
    }
}

impl<DB, V, C, U, K> MappingOn<DB> for Priced<V, C, U, K>
where
    DB: Backend + HasSqlType<C::SqlType>,
    V: IsMoney,
    C: TableColumn,
    U: UnitIn<Bare<C>>,
    K: CurrencySourceOn<DB>,
{
    #[inline]
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<V> {
        let (currency, amount) = (K::read(row, at, reading)?, amount_at::<K>(at));
        let stored =
            with_value(row, amount, |raw| U::read::<DB>(raw, currency, reading.is_audit())).transpose();
        let stored = stored.map_or_else(|cause| reading.fail(amount..amount + 1, typed(cause)), Some);
        let (minor, is_canonical) = reading.require(amount, stored)?;
        let value = V::from_fields(MoneyParts { value: minor, currency });
        let value = value.map_or_else(|error| reading.fail(at..amount + 1, error), Some)?;
        if !is_canonical || (V::MAY_NORMALIZE && value.money() != Money::new(minor, currency)) {
            reading.note_stale(amount..amount + 1, Staleness::Rewritable);
        }
        Some(value)
    }

    #[inline]
    fn is_absent<'a>(row: &impl Row<'a, DB>, at: usize) -> bool {
        all_null(row, amount_at::<K>(at), 1)
    }

    #[inline]
    fn read_optional<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<Option<V>> {
        if !Self::is_absent(row, at) {
            return Self::read(row, at, reading).map(Some);
        }
        if K::IS_CLEARED && reading.is_audit() && !all_null(row, at, 1) {
            reading.note_stale(at..at + 1, Staleness::Lossy("the currency of an amount that is absent"));
        }
        Some(None)
    }

    #[inline]
    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        let amount = K::visit::<Param<C, Amount<U>>>(params, visitor)?;
        visitor(amount)
    }
}

impl<V, C, U, K> Comparable for Priced<V, C, U, K>
where
    Self: Mapping,
{
    type Compared = Self;
}

impl<DB: Backend, V, C, U, K> ComparableOn<DB> for Priced<V, C, U, K> where Self: MappingOn<DB> {}

impl<V, C, U, K> InPlace for Priced<V, C, U, K> where Self: Mapping {}
impl<V, C, U, K> Nullifiable for Priced<V, C, U, K> where Self: Mapping {}

#[diagnostic::do_not_recommend]
impl<V: IsMoney, C: TableColumn, U: Unit, K: CurrencySource> Ordered for Priced<V, C, U, K> {
    fn order(value: &V, key: &mut SortKey) {
        (value.money().currency().as_str(), value.money().value()).hash(key);
    }
}
