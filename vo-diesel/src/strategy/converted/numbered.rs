//! A unit enum as the numbers that a table gives its variants.

use std::marker::PhantomData;

use vo_core::__private::describe::Rule;
use vo_core::__private::sql::{Tag, Tagged};
use vo_core::{Error, Param, Violation};

use super::Conversion;
use crate::mapping::{Encoding, Layout, Place};

/// The list in `numbered(…)`, which the derives implement.
pub trait Numbering: 'static {
    type Enum: Send + Sync + 'static;
    const NUMBERS: &'static [(&'static str, i64)];

    /// `None` for a variant that a list which ends in `..` leaves out.
    fn number(variant: &Self::Enum) -> Option<i64>;
    fn variant(number: i64) -> Option<Self::Enum>;
}

pub struct Numbered<N>(PhantomData<N>);

impl<N: Numbering> Numbered<N> {
    #[cold]
    fn not_listed(show: fn(&(&str, i64)) -> String) -> Violation {
        let choices: Vec<_> = N::NUMBERS.iter().map(show).collect();
        Violation::new("one_of", format!("must be one of {}", choices.join(", ")))
    }
}

impl<N: Numbering> Conversion for Numbered<N> {
    type Value = N::Enum;
    type Stored = i64;

    #[inline]
    fn store(variant: &N::Enum) -> Result<i64, Error> {
        N::number(variant).ok_or_else(|| Self::not_listed(|(name, _)| (*name).to_owned()).into())
    }

    #[inline]
    fn load(number: i64) -> Result<N::Enum, Error> {
        let unknown =
            || Self::not_listed(|(_, number)| number.to_string()).with_input(number.to_string().as_str());
        N::variant(number).ok_or_else(|| unknown().into())
    }

    fn describe(place: &mut Place, _: &mut Layout) {
        let mut numbers = N::NUMBERS.to_vec();
        place.rules =
            vec![Rule::OneOf(numbers.iter().map(|&(_, number)| Param::Integer(number.into())).collect())];
        place.description = None;
        numbers.sort_unstable();
        place.encodings.push(Encoding::Numbers(numbers));
    }
}

/// The list in `numbered(…)` beside `variants(…)`, which has every variant.
pub trait TagNumbers: 'static {
    type Enum: Tagged;
    const BY_IDENT: &'static [(&'static str, i64)];
}

impl<N: TagNumbers> Numbering for N {
    type Enum = Tag<N::Enum>;
    const NUMBERS: &'static [(&'static str, i64)] = N::BY_IDENT;

    fn number(tag: &Self::Enum) -> Option<i64> {
        N::BY_IDENT
            .iter()
            .find(|(ident, _)| *ident == <N::Enum as Tagged>::IDENTS[tag.0])
            .map(|&(_, number)| number)
    }

    fn variant(number: i64) -> Option<Self::Enum> {
        let (ident, _) = N::BY_IDENT.iter().find(|(_, listed)| *listed == number)?;
        <N::Enum as Tagged>::IDENTS.iter().position(|other| other == ident).map(Tag::new)
    }
}
