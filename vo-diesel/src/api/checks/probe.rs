//! Questions about types, which `holds!` answers with a constant rather than with an error.

use std::fmt::Display;
use std::marker::PhantomData;
use std::str::FromStr;

use diesel::deserialize::FromSql;
use diesel::expression::AsExpression;
use diesel::sql_types::{BigInt, Binary, Bool, Double, Numeric};
use serde::Serialize;
use serde::de::DeserializeOwned;
use vo_core::__private::Names;
use vo_core::__private::sql::{Fits, FloatCodec, IntegerCodec, IntegerColumn, OwnCodec, Structured, Tagged};
use vo_core::ValueObject;
use vo_core::types::Currency;

use super::Counter;
use crate::mapping::{Bare, TableColumn};
use crate::record::GeneratedKey;
use crate::strategy::column::ColumnValue;
use crate::strategy::converted::Convert;
use crate::strategy::document::JsonColumn;
use crate::strategy::money::{self, MajorUnits, UnitIn};

pub trait Yes {}

pub struct Probe<Question>(PhantomData<Question>);

// Name lookup prefers this constant, and moves on to the trait's if the bound fails.
impl<Question: Yes> Probe<Question> {
    pub const HOLDS: bool = true;
}

pub trait Otherwise {
    const HOLDS: bool = false;
}

impl<Question> Otherwise for Probe<Question> {}

#[doc(hidden)]
#[macro_export]
macro_rules! __vo_holds {
    ($question:ty) => {{
        #[allow(unused_imports)]
        use $crate::__private::probe::Otherwise as _;
        <$crate::__private::probe::Probe<$question>>::HOLDS
    }};
}
pub use __vo_holds as holds;

macro_rules! questions {
    ($($name:ident<$($ty:ident),*> if [$($bounds:tt)*];)*) => {$(
        pub struct $name<$($ty),*>(PhantomData<fn($($ty),*)>);

        impl<$($ty),*> Yes for $name<$($ty),*> where $($bounds)* {}
    )*};
}

questions! {
    Suits<K, T, C> if [C: TableColumn, T: ColumnValue, K: Fits<T, Bare<C>>];
    SuitsOwnCodec<T, C> if [C: TableColumn, T: OwnCodec, T::Codec: Fits<T, Bare<C>>];
    Loads<T, C, DB> if [C: TableColumn, DB: diesel::backend::Backend, T: FromSql<Bare<C>, DB>];
    Converts<K, T> if [K: Convert<T>];
    IsMoney<T> if [T: money::IsMoney];
    IsCurrency<T> if [T: super::SameValue<Currency>];
    IsUnitEnum<T> if [T: Names];
    IsValueObject<T> if [T: ValueObject];
    IsTagged<T> if [T: Tagged];
    HasParts<T> if [T: Structured];
    HasSerde<T> if [T: Serialize + DeserializeOwned];
    Serializes<T> if [T: Serialize];
    IsOption<T> if [T: super::Inside<true>];
    IsInteger<T> if [IntegerCodec: Fits<T, BigInt>];
    IsCounter<T> if [T: Counter];
    IsFloat<T> if [FloatCodec: Fits<T, Double>];
    IsString<T> if [T: super::SameValue<String>];
    IsDecimal<T> if [T: AsExpression<Numeric> + Display + FromStr + PartialEq];
    IsColumn<C> if [C: TableColumn];
    IsTable<T> if [T: diesel::Table];
    IsGenerated<K> if [K: GeneratedKey];
    HoldsIntegers<C> if [C: TableColumn, Bare<C>: IntegerColumn];
    HoldsDecimals<C> if [C: TableColumn, MajorUnits: UnitIn<Bare<C>>];
    HoldsJson<C> if [C: TableColumn, Bare<C>: JsonColumn];
    HoldsFlags<C> if [C: TableColumn, Bare<C>: super::SameValue<Bool>];
    HoldsBytes<C> if [C: TableColumn, Bare<C>: super::SameValue<Binary>];
}

/// Each backend, or `()` if its feature is off.
macro_rules! backends {
    ($($feature:literal $name:ident = $backend:ty;)*) => {$(
        #[cfg(feature = $feature)]
        pub type $name = $backend;
        #[cfg(not(feature = $feature))]
        pub type $name = ();
    )*};
}

backends! {
    "sqlite" Sqlite = diesel::sqlite::Sqlite;
    "postgres" Postgres = diesel::pg::Pg;
    "mariadb" Mariadb = diesel::mariadb::Mariadb;
    "mysql" Mysql = diesel::mysql::Mysql;
}
