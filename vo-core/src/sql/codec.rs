//! How a Rust type goes into a column.
//!
//! Rust cannot give integers a strict impl and every other type Diesel's, so the macros choose a
//! codec from the way a field's type is spelt.

use std::sync::Arc;

use diesel::backend::Backend;
use diesel::deserialize::{self, FromSql};
use diesel::expression::AsExpression;
use diesel::serialize::{self, Output, ToSql};
use diesel::sql_types::{BigInt, Bool, Date, Double, Float, Integer, SingleValue, SmallInt, Time, Timestamp};

use super::backend::{RawValues, is_any, refusal};
use super::canonical;

/// `T` suits a column of type `ST` on some backend.
#[diagnostic::on_unimplemented(
    message = "`{T}` cannot be stored in a column of type `{ST}`",
    label = "does not fit its column"
)]
pub trait Fits<T, ST> {}

#[diagnostic::on_unimplemented(message = "`{T}` cannot be stored in a column of type `{ST}` on `{DB}`")]
pub trait Codec<T, ST, DB: Backend> {
    fn read(raw: DB::RawValue<'_>) -> deserialize::Result<T>;
    fn write<'b>(value: &'b T, out: &mut Output<'b, '_, DB>) -> serialize::Result;

    /// The most bytes that `write` sends, where that is known without writing.
    #[inline]
    fn size(_value: &T) -> Option<usize> {
        None
    }
}

/// Whatever Diesel knows, after a look at what the column really holds.
pub struct NativeCodec;

#[diagnostic::do_not_recommend]
impl<T: AsExpression<ST>, ST: SingleValue> Fits<T, ST> for NativeCodec {}

impl<T: FromSql<ST, DB> + ToSql<ST, DB>, ST: 'static, DB: RawValues> Codec<T, ST, DB> for NativeCodec {
    #[inline]
    fn read(mut raw: DB::RawValue<'_>) -> deserialize::Result<T> {
        DB::inspect::<ST>(&mut raw)?;
        DB::read_native::<ST, T>(raw)
    }

    #[inline]
    fn write<'b>(value: &'b T, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        DB::write_native::<ST, T>(value, out)
    }

    #[inline]
    fn size(_: &T) -> Option<usize> {
        const WIDEST: usize = 16;
        is_any!(ST: Bool, SmallInt, Integer, BigInt, Float, Double, Date, Time, Timestamp).then_some(WIDEST)
    }
}

pub struct TextCodec;

#[diagnostic::do_not_recommend]
impl<ST: SingleValue> Fits<String, ST> for TextCodec where String: AsExpression<ST> {}

impl<ST: 'static, DB: RawValues> Codec<String, ST, DB> for TextCodec
where
    String: FromSql<ST, DB> + ToSql<ST, DB>,
{
    #[inline]
    fn read(raw: DB::RawValue<'_>) -> deserialize::Result<String> {
        let is_padded = DB::is_padded(&raw);
        let mut text = <NativeCodec as Codec<String, ST, DB>>::read(raw)?;
        if is_padded && canonical::ignores_padding() {
            text.truncate(text.trim_end_matches(' ').len());
        }
        Ok(text)
    }

    #[inline]
    fn write<'b>(text: &'b String, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        refuse_nul::<DB>(text)?;
        text.to_sql(out)
    }

    #[inline]
    fn size(text: &String) -> Option<usize> {
        Some(text.len())
    }
}

#[inline]
fn refuse_nul<DB: RawValues>(text: &str) -> deserialize::Result<()> {
    if DB::REFUSES_NUL && text.as_bytes().contains(&0) {
        return Err(refusal("nul", "must not contain the NUL character, which PostgreSQL cannot store"));
    }
    Ok(())
}

macro_rules! text_behind_pointers {
    ($($text:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<ST: SingleValue> Fits<$text, ST> for TextCodec where String: AsExpression<ST> {}

        #[diagnostic::do_not_recommend]
        impl<ST: 'static, DB: RawValues> Codec<$text, ST, DB> for TextCodec
        where
            Self: Codec<String, ST, DB>,
            str: ToSql<ST, DB>,
        {
            fn read(raw: DB::RawValue<'_>) -> deserialize::Result<$text> {
                <Self as Codec<String, ST, DB>>::read(raw).map(Into::into)
            }

            fn write<'b>(text: &'b $text, out: &mut Output<'b, '_, DB>) -> serialize::Result {
                refuse_nul::<DB>(text)?;
                str::to_sql(text, out)
            }

            fn size(text: &$text) -> Option<usize> {
                Some(text.len())
            }
        }
    )*};
}
text_behind_pointers!(Box<str>, Arc<str>);
