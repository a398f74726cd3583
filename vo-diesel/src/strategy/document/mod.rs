//! The JSON strategy: a value's serde form in one column.

mod canonical;
mod limits;

use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::query_builder::AstPass;
use diesel::row::Row;
use diesel::serialize::{self, Output};
use diesel::sql_types::{HasSqlType, Json, Jsonb, Text};
use serde::Serialize;
use serde::de::DeserializeOwned;
use vo_core::__private::sql::{ColumnType, foreign};
use vo_core::__private::wire::FalseNulls;
use vo_core::{Error, Violation};

use crate::backend::Backend;
use crate::error::typed;
use crate::mapping::{
    Bare, ColumnLayout, Comparable, ComparableOn, Content, InPlace, Layout, Mapping, MappingOn, Nullifiable,
    Param, ParamSupply, Place, Reading, Source, Surroundings, TableColumn, Visitor, kind,
};
use crate::run::with_value;

#[diagnostic::on_unimplemented(
    message = "a column of type `{Self}` cannot hold JSON",
    label = "needs a `Json`, `Jsonb` or `Text` column"
)]
pub trait JsonColumn: 'static {}
impl JsonColumn for Json {}
impl JsonColumn for Jsonb {}
impl JsonColumn for Text {}

/// A `T` as a document in the column `C`.
pub struct Document<C, T>(PhantomData<(C, T)>);

impl<C: TableColumn, T: Serialize + DeserializeOwned + Send + Sync + 'static> Mapping for Document<C, T> {
    type Value = T;
    type Sql = C::SqlType;
    type Columns = C;
    type Kind = kind::Json;
    type Params<'h> = Param<C, Serialized>;

    const WIDTH: usize = 1;
    const NULLABLE: bool = C::SqlType::NULLABLE;

    fn describe(place: &Place, layout: &mut Layout) {
        layout.columns.push(ColumnLayout::new::<C>(place, Content::Document));
    }

    #[inline]
    fn params<'v, 'h>(value: Option<&'v T>, _: &mut impl ParamSupply<'v, 'h>) -> Self::Params<'h> {
        Param::new(value.map(Serialized::new))
    }
}

impl<DB, C, T> MappingOn<DB> for Document<C, T>
where
    DB: Backend + HasSqlType<C::SqlType>,
    C: TableColumn,
    T: Serialize + DeserializeOwned + Send + Sync + 'static,
{
    #[inline]
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<T> {
        let value = Self::read_optional(row, at, reading);
        reading.require(at, value)
    }

    #[inline]
    fn read_optional<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<Option<T>> {
        let parse = |text: &str| {
            limits::check_stored(text)?;
            let value = vo_core::json::from_str(text)?;
            if let Some(staleness) = reading.is_audit().then(|| canonical::staleness(text, &value)).flatten()
            {
                reading.note_stale(at..at + 1, staleness);
            }
            Ok(value)
        };
        let value = with_value(row, at, |raw| {
            DB::read_json::<Bare<C>, _>(raw, parse).unwrap_or_else(|cause| Err(typed(cause)))
        });
        value.transpose().map_or_else(|error| reading.fail(at..at + 1, error), Some)
    }

    #[inline]
    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        visitor(params)
    }
}

/// A document's text. A failure waits here until the statement runs, as building one cannot fail.
#[derive(Clone)]
pub struct Serialized {
    text: Result<String, Error>,
    /// Set if the whole document is one float.
    number: Option<f64>,
}

impl Serialized {
    #[inline]
    fn new<T: Serialize + DeserializeOwned>(value: &T) -> Self {
        let text = serde_json::to_string(value)
            .map_err(|cause| lost_to_null(value).unwrap_or_else(|| foreign(&cause)).into());
        let text = text
            .and_then(|text| limits::check(&text).and_then(|()| check_nulls(value, &text)).map(|()| text));
        let is_float = |text: &&String| !text.starts_with(['{', '[', '"']) && text.contains(['.', 'e']);
        Self { number: text.as_ref().ok().filter(is_float).and_then(|text| text.parse().ok()), text }
    }
}

/// Refuses a value of which JSON has made some part `null` that would not come back.
#[inline]
fn check_nulls<T: Serialize + DeserializeOwned>(value: &T, text: &str) -> Result<(), Error> {
    if !text.contains("null") {
        return Ok(());
    }
    // A `Deserialize` of the user's own may know better.
    let comes_back =
        || serde_json::from_str(text).is_ok_and(|back: T| FalseNulls::of(&back) == FalseNulls::of(value));
    lost_to_null(value).filter(|_| !comes_back()).map_or(Ok(()), |violation| Err(violation.into()))
}

fn lost_to_null(value: &impl Serialize) -> Option<Violation> {
    let found = FalseNulls::of(value);
    if found.not_finite > 0 {
        return Some(Violation::new("finite", "must hold only finite numbers, as JSON has no others"));
    }
    (found.hollow > 0).then(|| {
        Violation::new("ambiguous", "holds a `Some` around a null, which JSON cannot tell from `None`")
    })
}

impl Surroundings for Serialized {
    type Id = Self;
}

impl<ST: 'static, DB: Backend> Source<ST, DB> for Serialized {
    const IS_JSON: bool = true;

    #[inline]
    fn write<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        DB::write_json::<ST>(self.text.as_ref().map_err(Clone::clone)?, out)
    }

    fn size(&self) -> Option<usize> {
        Some(self.text.as_ref().map_or(0, String::len))
    }

    #[inline]
    fn surround<'b>(
        source: Option<&'b Self>,
        out: &mut AstPass<'_, 'b, DB>,
        placeholder: impl FnOnce(&mut AstPass<'_, 'b, DB>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        DB::push_json::<ST>(source.map_or(&None, |source| &source.number), out, placeholder)
    }
}

impl<C, T> Comparable for Document<C, T>
where
    Self: Mapping,
{
    type Compared = Self;
}

impl<DB: Backend, C, T> ComparableOn<DB> for Document<C, T> where Self: MappingOn<DB> {}

impl<C, T> InPlace for Document<C, T> where Self: Mapping {}
impl<C, T> Nullifiable for Document<C, T> where Self: Mapping {}
