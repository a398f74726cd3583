//! A value that is stored in another form: `via` and `numbered`.
#![allow(missing_docs)]

mod convert;
mod numbered;
mod or_null;

use std::any::TypeId;
use std::marker::PhantomData;

pub use convert::{AsText, Convert};
use diesel::QueryResult;
use diesel::row::Row;
pub use numbered::{Numbered, Numbering, TagNumbers};
pub use or_null::OrNull;
use vo_core::__private::describe::Nested;
use vo_core::Error;

use super::separate::{Ordered, SortKey};
use crate::backend::Backend;
use crate::mapping::{
    Assign, Bind, Comparable, ComparableOn, Encoding, InPlace, Layout, Mapping, MappingOn, Nullifiable,
    Owning, ParamSupply, Place, Purpose, Reading, Staleness, Visitor, kind,
};

/// A [`Convert`] for one type, which can say what it does to a layout.
pub trait Conversion: 'static {
    type Value: Send + Sync + 'static;
    type Stored;

    fn store(value: &Self::Value) -> Result<Self::Stored, Error>;
    fn load(stored: Self::Stored) -> Result<Self::Value, Error>;
    /// Makes the value's place that of its stored form.
    fn describe(place: &mut Place, layout: &mut Layout);
}

/// The rules of a stored form, which only generated code can look up.
pub trait DescribesStored: 'static {
    fn description() -> Nested;
}

/// `V`, by way of the user's conversion `K`.
pub struct Via<K, V, D>(PhantomData<(K, V, D)>);

impl<K: Convert<V> + 'static, V: Send + Sync + 'static, D: DescribesStored> Conversion for Via<K, V, D> {
    type Value = V;
    type Stored = K::Stored;

    #[inline]
    fn store(value: &V) -> Result<K::Stored, Error> {
        K::store(value)
    }

    #[inline]
    fn load(stored: K::Stored) -> Result<V, Error> {
        K::load(stored)
    }

    fn describe(place: &mut Place, layout: &mut Layout) {
        layout.note_rules(place);
        (place.rules, place.description) = (Vec::new(), D::description());
        place.encodings.push(Encoding::Type(TypeId::of::<K>()));
    }
}

/// The value whose form under `K` is stored by `M`.
pub struct Converted<K, M>(PhantomData<(K, M)>);

impl<K: Conversion, M: Mapping<Value = K::Stored>> Mapping for Converted<K, M> {
    type Value = K::Value;
    type Sql = M::Sql;
    type Columns = M::Columns;
    type Kind = kind::Converted;
    type Params<'h> = M::Params<'static>;

    const WIDTH: usize = M::WIDTH;
    const NULLABLE: bool = M::NULLABLE;
    const CAN_BE_ALL_NULL: bool = M::CAN_BE_ALL_NULL;
    const HAS_OPTIONAL_PARTS: bool = M::HAS_OPTIONAL_PARTS;

    fn describe(place: &Place, layout: &mut Layout) {
        let mut place = place.clone();
        K::describe(&mut place, layout);
        M::describe(&place, layout);
    }

    #[inline]
    fn params<'v, 'h>(
        value: Option<&'v K::Value>,
        supply: &mut impl ParamSupply<'v, 'h>,
    ) -> Self::Params<'h> {
        let supply = &mut Owning::new(supply.purpose());
        match value.map(K::store).transpose() {
            Ok(stored) => M::params(stored.as_ref(), supply),
            Err(error) => M::params(None, supply).refused(&error),
        }
    }
}

impl<DB: Backend, K: Conversion, M: MappingOn<DB, Value = K::Stored>> MappingOn<DB> for Converted<K, M> {
    #[inline]
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<K::Value> {
        let stored = M::read(row, at, reading)?;
        let found = reading.is_audit().then(|| encoded::<M, DB>(&stored));
        let value = K::load(stored).map_or_else(|error| reading.fail(at..at + M::WIDTH, error), Some)?;
        if found
            .is_some_and(|found| !K::store(&value).is_ok_and(|written| encoded::<M, DB>(&written) == found))
        {
            reading.note_stale(at..at + M::WIDTH, Staleness::Rewritable);
        }
        Some(value)
    }

    #[inline]
    fn is_absent<'a>(row: &impl Row<'a, DB>, at: usize) -> bool {
        M::is_absent(row, at)
    }

    #[inline]
    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        M::visit(params, visitor)
    }
}

#[derive(PartialEq)]
enum Encoded {
    Bytes(Option<Vec<u8>>),
    /// The order of its keys does not count.
    Document(serde_json::Value),
}

/// What would be sent for a stored form, whose type need not have `PartialEq`.
fn encoded<M: MappingOn<DB>, DB: Backend>(stored: &M::Value) -> Vec<Encoded> {
    let (params, mut columns) = (M::params(Some(stored), &mut Owning::new(Purpose::Row)), Vec::new());
    let _ = M::visit(&params, &mut |bind: &dyn Bind<DB>| {
        let bytes = bind.encoded();
        // PostgreSQL's `jsonb` starts with the number of its format.
        let text =
            bind.as_json().and(bytes.as_deref()).map(|bytes| bytes.strip_prefix(&[1]).unwrap_or(bytes));
        let document = text.and_then(|text| serde_json::from_slice(text).ok());
        columns.push(document.map_or(Encoded::Bytes(bytes), Encoded::Document));
        Ok(())
    });
    columns
}

impl<K: Conversion, M: Mapping<Value = K::Stored>> Comparable for Converted<K, M> {
    type Compared = Self;
}

impl<DB: Backend, K: Conversion, M: MappingOn<DB, Value = K::Stored>> ComparableOn<DB> for Converted<K, M> {}

impl<K: Conversion, M: Mapping<Value = K::Stored>> InPlace for Converted<K, M> {}
impl<K: Conversion, M: Mapping<Value = K::Stored>> Nullifiable for Converted<K, M> {}

#[diagnostic::do_not_recommend]
impl<K: Conversion, M: Ordered<Value = K::Stored>> Ordered for Converted<K, M> {
    fn order(value: &K::Value, key: &mut SortKey) {
        K::store(value).iter().for_each(|stored| M::order(stored, key));
    }
}
