//! The digest key: SHA-256 of a value's serde form, in an encoding that never changes.
//!
//! JSON text would not do, as libraries change how they print floats and order keys.

use std::hash::Hasher;
use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::row::Row;
use diesel::serialize::{self, Output};
use diesel::sql_types::{Binary, HasSqlType};
use serde::Serialize;
use serde_json::Value;
use sha2::{Digest as _, Sha256};
use vo_core::__private::sql::{ColumnType, Fits, foreign};
use vo_core::{Error, Violation};

use super::key::{DigestKey, Ordered, SortKey};
use crate::Backend;
use crate::mapping::{
    ColumnLayout, Content, Hold, Layout, Mapping, MappingOn, Param, Place, Reading, Source, Staleness,
    TableColumn, Visitor,
};
use crate::run::with_value;

fn digest(value: &impl Serialize) -> Result<[u8; 32], Error> {
    let mut hasher = Sha256::new();
    encode(&serde_json::to_value(value).map_err(|cause| foreign(&cause))?, &mut hasher);
    Ok(hasher.finalize().into())
}

/// The encoding that docs/stored-formats.md describes.
fn encode(value: &Value, out: &mut Sha256) {
    match value {
        Value::Null => out.update("n"),
        Value::Bool(flag) => out.update(if *flag { "t" } else { "f" }),
        Value::Number(number) => match number.as_f64().filter(|_| number.is_f64()) {
            Some(float) => {
                out.update("d");
                out.update(float.to_be_bytes());
            }
            None => encode_text("i", &number.to_string(), out),
        },
        Value::String(text) => encode_text("s", text, out),
        Value::Array(items) => {
            encode_count("a", items.len(), out);
            items.iter().for_each(|item| encode(item, out));
        }
        Value::Object(object) => {
            // Without its nulls, so that a type can gain an optional part and keep its digests.
            let mut entries: Vec<_> = object.iter().filter(|(_, value)| !value.is_null()).collect();
            entries.sort_unstable_by_key(|(key, _)| *key);
            encode_count("o", entries.len(), out);
            for (key, value) in entries {
                encode_text("s", key, out);
                encode(value, out);
            }
        }
    }
}

fn encode_count(tag: &str, count: usize, out: &mut Sha256) {
    out.update(tag);
    out.update((count as u64).to_be_bytes());
}

fn encode_text(tag: &str, text: &str, out: &mut Sha256) {
    encode_count(tag, text.len(), out);
    out.update(text);
}

#[derive(Clone)]
pub struct DigestBytes(Result<[u8; 32], Error>);

impl<ST, DB: Backend> Source<ST, DB> for DigestBytes {
    fn write<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        DB::write_bytes(self.0.as_ref().map_err(Clone::clone)?, out)
    }

    fn weight(&self) -> usize {
        32
    }
}

#[diagnostic::do_not_recommend]
impl<M, C, T: Serialize> Fits<T, Binary> for DigestKey<M, C> {}

/// The digest of a `T` in the column `C`.
pub struct Digest<C, T>(PhantomData<(C, T)>);

impl<C: TableColumn, T: Serialize + Send + Sync + 'static> Mapping for Digest<C, T> {
    type Value = T;
    type Sql = C::SqlType;
    type Params<'h> = Param<C, DigestBytes>;

    const WIDTH: usize = 1;
    const NULLABLE: bool = C::SqlType::NULLABLE;

    fn describe(place: &Place, layout: &mut Layout) {
        layout.columns.push(ColumnLayout::new::<C>(place, Content::Digest));
    }

    fn params<'v, 'h>(value: Option<&'v T>, _: &mut impl Hold<'v, 'h>) -> Self::Params<'h> {
        Param::new(value.map(|value| DigestBytes(digest(value))))
    }
}

impl<DB: Backend + HasSqlType<C::SqlType>, C: TableColumn, T: Serialize + Send + Sync + 'static> MappingOn<DB>
    for Digest<C, T>
{
    fn read<'a>(_: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<T> {
        reading
            .fail(at..at + 1, Violation::new("type", "is a digest, from which no value can be read").into())
    }

    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        visitor(params)
    }
}

#[diagnostic::do_not_recommend]
impl<C: TableColumn, T: Serialize + Send + Sync + 'static> Ordered for Digest<C, T> {
    fn order(value: &T, key: &mut SortKey) {
        key.write(&digest(value).unwrap_or_default());
    }
}

/// The columns of `M`, then their digest.
pub struct WithDigest<M, C>(PhantomData<(M, C)>);

impl<M: Mapping<Value: Serialize>, C: TableColumn> Mapping for WithDigest<M, C> {
    type Value = M::Value;
    type Sql = (M::Sql, C::SqlType);
    type Params<'h> = (M::Params<'h>, Param<C, DigestBytes>);

    const WIDTH: usize = M::WIDTH + 1;
    const NULLABLE: bool = M::NULLABLE && C::SqlType::NULLABLE;

    fn describe(place: &Place, layout: &mut Layout) {
        M::describe(place, layout);
        Digest::<C, M::Value>::describe(place, layout);
    }

    fn params<'v, 'h>(value: Option<&'v M::Value>, holder: &mut impl Hold<'v, 'h>) -> Self::Params<'h> {
        (M::params(value, holder), Digest::params(value, holder))
    }
}

impl<DB: Backend + HasSqlType<C::SqlType>, M: MappingOn<DB, Value: Serialize>, C: TableColumn> MappingOn<DB>
    for WithDigest<M, C>
{
    #[inline]
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<M::Value> {
        let (value, at) = (M::read(row, at, reading)?, at + M::WIDTH);
        let is_current = |stored: &[u8]| digest(&value).is_ok_and(|digest| digest == stored);
        if reading.is_audit() && with_value(row, at, |raw| DB::read_bytes(raw, is_current)) != Some(true) {
            reading.note_stale(at..at + 1, Staleness::Rewritable);
        }
        Some(value)
    }

    fn visit<'b, 'h: 'b>(
        params: &'b Self::Params<'h>,
        visitor: &mut impl Visitor<'b, DB>,
    ) -> QueryResult<()> {
        M::visit(&params.0, visitor)?;
        visitor(&params.1)
    }
}
