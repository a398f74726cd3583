//! The digest key: SHA-256 of a value's serde form, in an encoding that never changes.
//!
//! JSON text would not do, as libraries change how they print floats and order keys.

use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::query_builder::AstPass;
use diesel::row::Row;
use diesel::serialize::{self, Output, ToSql};
use diesel::sql_types::{Binary, HasSqlType};
use serde::Serialize;
use serde_json::Value;
use sha2::{Digest as _, Sha256};
use vo_core::__private::sql::{ColumnType, foreign};
use vo_core::{Error, Violation};

use super::decimals::{Reread, respelt};
use super::key::{Key, Ordered, SortKey};
use crate::backend::Backend;
use crate::mapping::{
    ColumnLayout, Content, Layout, Mapping, MappingOn, Param, ParamSupply, Place, Reading, Source, Staleness,
    Surroundings, TableColumn, Visitor, kind,
};
use crate::run::with_value;

type Sum = [u8; 32];

/// A value's digest, then that of its decimals as they are spelt, which a stored row may have.
fn digests<T: Serialize + Eq, R: Reread<T>>(value: &T) -> Result<[Sum; 2], Error> {
    let sum = |form: &Value| -> Sum {
        let mut hasher = Sha256::new();
        encode(form, &mut hasher);
        hasher.finalize().into()
    };
    let mut form = serde_json::to_value(value).map_err(|cause| foreign(&cause))?;
    let (respelt, as_spelt) = (R::reader().and_then(|reader| respelt(value, &mut form, &reader)), sum(&form));
    Ok([respelt.as_ref().map_or(as_spelt, sum), as_spelt])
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
pub struct DigestBytes<const EITHER: bool> {
    current: Result<Sum, Error>,
    as_spelt: AsSpelt,
}

#[derive(Debug, Clone)]
struct AsSpelt(Sum);

impl<DB: Backend> ToSql<Binary, DB> for AsSpelt {
    fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        DB::write_bytes(&self.0, out)
    }
}

impl<const EITHER: bool> Surroundings for DigestBytes<EITHER> {
    type Id = Self;
}

impl<ST, DB: Backend, const EITHER: bool> Source<ST, DB> for DigestBytes<EITHER> {
    const MATCHES: &'static str = if EITHER { " IN " } else { " = " };

    fn write<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        DB::write_bytes(self.current.as_ref().map_err(Clone::clone)?, out)
    }

    fn size(&self) -> Option<usize> {
        Some(size_of::<Sum>())
    }

    fn surround<'b>(
        source: Option<&'b Self>,
        out: &mut AstPass<'_, 'b, DB>,
        placeholder: impl FnOnce(&mut AstPass<'_, 'b, DB>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        let Some(source) = source.filter(|_| EITHER) else { return placeholder(out) };
        out.push_sql("(");
        placeholder(out)?;
        out.push_sql(", ");
        out.push_bind_param::<Binary, _>(&source.as_spelt)?;
        out.push_sql(")");
        Ok(())
    }
}

pub trait Digested: Serialize + Eq + Send + Sync + 'static {}

impl<T: Serialize + Eq + Send + Sync + 'static> Digested for T {}

/// The digest of a `T` in the column `C`. With `EITHER`, a filter for both of its [`digests`].
pub struct Digest<C, T, R, const EITHER: bool = false>(PhantomData<(C, T, R)>);

impl<C: TableColumn, T: Digested, R: Reread<T>, const EITHER: bool> Mapping for Digest<C, T, R, EITHER> {
    type Value = T;
    type Sql = C::SqlType;
    type Columns = C;
    type Kind = kind::Parts<()>;
    type Params<'h> = Param<C, DigestBytes<EITHER>>;

    const WIDTH: usize = 1;
    const NULLABLE: bool = C::SqlType::NULLABLE;

    fn describe(place: &Place, layout: &mut Layout) {
        layout.columns.push(ColumnLayout::new::<C>(place, Content::Digest));
    }

    fn params<'v, 'h>(value: Option<&'v T>, _: &mut impl ParamSupply<'v, 'h>) -> Self::Params<'h> {
        Param::new(value.map(digests::<T, R>).map(|sums| DigestBytes {
            as_spelt: AsSpelt(sums.as_ref().map_or(Sum::default(), |sums| sums[1])),
            current: sums.map(|sums| sums[0]),
        }))
    }
}

impl<DB, C: TableColumn, T: Digested, R: Reread<T>, const EITHER: bool> MappingOn<DB>
    for Digest<C, T, R, EITHER>
where
    DB: Backend + HasSqlType<C::SqlType>,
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
impl<C: TableColumn, T: Digested, R: Reread<T>> Ordered for Digest<C, T, R> {
    fn order(value: &T, key: &mut SortKey) {
        key.write(&digests::<T, R>(value).unwrap_or_default()[0]);
    }
}

/// The columns of `M`, then their digest.
pub struct WithDigest<M, C, R>(PhantomData<(M, C, R)>);

impl<M: Mapping<Value: Digested>, C: TableColumn, R: Reread<M::Value>> Mapping for WithDigest<M, C, R> {
    type Value = M::Value;
    type Sql = (M::Sql, C::SqlType);
    type Columns = (M::Columns, C);
    type Kind = M::Kind;
    type Params<'h> = (M::Params<'h>, Param<C, DigestBytes<false>>);

    const WIDTH: usize = M::WIDTH + 1;
    const NULLABLE: bool = M::NULLABLE && C::SqlType::NULLABLE;

    fn describe(place: &Place, layout: &mut Layout) {
        M::describe(place, layout);
        Digest::<C, M::Value, R>::describe(place, layout);
    }

    fn params<'v, 'h>(
        value: Option<&'v M::Value>,
        supply: &mut impl ParamSupply<'v, 'h>,
    ) -> Self::Params<'h> {
        (M::params(value, supply), Digest::<C, M::Value, R>::params(value, supply))
    }
}

impl<DB, M, C: TableColumn, R: Reread<M::Value>> MappingOn<DB> for WithDigest<M, C, R>
where
    DB: Backend + HasSqlType<C::SqlType>,
    M: MappingOn<DB, Value: Digested>,
{
    #[inline]
    fn read<'a>(row: &impl Row<'a, DB>, at: usize, reading: &mut Reading) -> Option<M::Value> {
        let (value, at) = (M::read(row, at, reading)?, at + M::WIDTH);
        let is_current = |stored: &[u8]| digests::<_, R>(&value).is_ok_and(|sums| sums[0] == stored);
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

/// The key of a table that has the columns of `M`, and their digest in `C`.
pub struct DigestKey<M, C, R>(PhantomData<(M, C, R)>);

impl<M: Mapping<Value: Eq + Hash>, C, R> Key for DigestKey<M, C, R>
where
    WithDigest<M, C, R>: Mapping<Value = M::Value>,
    Digest<C, M::Value, R>: Mapping<Value = M::Value>,
    Digest<C, M::Value, R, true>: Mapping<Value = M::Value>,
{
    type Value = M::Value;
    type Stored = WithDigest<M, C, R>;
    type Unique = Digest<C, M::Value, R>;
    type Sought = Digest<C, M::Value, R, true>;
}
