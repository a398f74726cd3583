//! How values are stored, as the attributes say it.

use proc_macro2::{Ident, TokenStream};
use syn::{Path, Type};

use crate::types;

pub enum Strategy {
    Column(Ident),
    NativeEnum(Ident),
    Json(Ident),
    /// The keyword, for errors about the list as a whole, and the parts.
    Composite(Ident, Vec<Part>),
    Separate {
        column: Ident,
        table: Box<Type>,
    },
    Money {
        column: Ident,
        currency: Currency,
        in_minor_units: bool,
    },
    Numbered {
        column: Ident,
        numbering: Numbering,
    },
    Via {
        conversion: Box<Type>,
        stored: Box<Strategy>,
    },
    Present {
        flag: Ident,
        parts: Box<Strategy>,
    },
    /// `tag` is a plain column, a native enum or numbered.
    Variants {
        keyword: Ident,
        tag: Box<Strategy>,
        cases: Vec<Case>,
    },
}

/// A variant, with its fields.
pub struct Case {
    pub name: Ident,
    pub parts: Vec<Part>,
}

impl Case {
    pub fn usages(&self) -> Vec<Usage<'_>> {
        self.parts.iter().flat_map(|part| part.strategy.usages()).collect()
    }
}

pub enum Currency {
    Fixed(Ident),
    Column(Ident),
}

pub struct Numbering {
    pub keyword: Ident,
    pub numbers: Vec<(Ident, i64)>,
    /// Whether the list ends in `..`.
    pub is_partial: bool,
}

pub struct Part {
    pub name: Ident,
    pub strategy: Strategy,
}

pub struct Record {
    pub krate: TokenStream,
    pub table: Path,
    /// Those that have columns.
    pub fields: Vec<Field>,
    pub lists: Vec<List>,
    pub skipped: Vec<(Ident, Type)>,
    pub supplies_by_name: bool,
    pub is_identifiable: bool,
}

/// Who decides what a field's columns hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Duty {
    Value,
    Key,
    Default,
    ReadOnly,
    Version,
}

pub struct Field {
    pub name: Ident,
    /// The name of the function that gives its `Field`.
    pub accessor: Ident,
    pub ty: Type,
    pub strategy: Strategy,
    pub duty: Duty,
}

/// A field whose items are in a child table.
pub struct List {
    pub name: Ident,
    pub accessor: Ident,
    pub ty: Type,
    pub table: Type,
}

pub struct ValueList {
    pub krate: TokenStream,
    pub table: Path,
    pub value: Type,
    pub strategy: Strategy,
    pub owners: Vec<Ident>,
    /// The column, and the position of a first item.
    pub position: Option<(Ident, i64)>,
    /// The parts by which a changed item finds its row.
    pub match_by: Vec<Ident>,
}

pub struct ValueTable {
    pub krate: TokenStream,
    pub table: Path,
    pub value: Type,
    pub strategy: Strategy,
    pub digest: Option<Ident>,
}

impl Field {
    pub fn is_optional(&self) -> bool {
        types::inside(&self.ty, "Option").is_some()
    }

    /// Its type without the `Option`.
    pub fn value_ty(&self) -> &Type {
        types::inside(&self.ty, "Option").unwrap_or(&self.ty)
    }
}

/// A column of the owner's table, and what a strategy keeps there.
#[derive(Clone, Copy)]
pub struct Usage<'s> {
    pub column: &'s Ident,
    /// The currency of an amount, which others may share.
    pub is_currency: bool,
    /// A value as it is, which could be a `Currency`.
    pub is_plain: bool,
}

impl Strategy {
    /// In the order in which they are selected.
    pub fn usages(&self) -> Vec<Usage<'_>> {
        let own = |column| Usage { column, is_currency: false, is_plain: false };
        match self {
            Self::Column(column) | Self::NativeEnum(column) => vec![Usage { is_plain: true, ..own(column) }],
            Self::Money { column, currency: Currency::Column(currency), .. } => {
                vec![Usage { is_currency: true, ..own(currency) }, own(column)]
            }
            Self::Json(column)
            | Self::Separate { column, .. }
            | Self::Money { column, .. }
            | Self::Numbered { column, .. } => {
                vec![own(column)]
            }
            Self::Composite(_, parts) => parts.iter().flat_map(|part| part.strategy.usages()).collect(),
            Self::Via { stored, .. } => stored.usages(),
            // A column that several variants share is there once.
            Self::Variants { tag, cases, .. } => {
                let mut all: Vec<Usage> = Vec::new();
                for case in cases {
                    let is_new = |usage: &Usage| all.iter().all(|other| other.column != usage.column);
                    let new: Vec<_> = case.usages().into_iter().filter(is_new).collect();
                    all.extend(new.into_iter().map(|usage| Usage { is_plain: false, ..usage }));
                }
                [vec![own(tag.columns()[0])], all].concat()
            }
            Self::Present { flag, parts } => [vec![own(flag)], parts.usages()].concat(),
        }
    }

    pub fn columns(&self) -> Vec<&Ident> {
        self.usages().into_iter().map(|usage| usage.column).collect()
    }

    /// The first separate table in it, other than through composites if `is_allowed`.
    pub fn misplaced_table(&self, is_allowed: bool) -> Option<&Type> {
        match self {
            Self::Separate { table, .. } => (!is_allowed).then_some(table),
            Self::Composite(_, parts) => {
                parts.iter().find_map(|part| part.strategy.misplaced_table(is_allowed))
            }
            Self::Variants { cases, .. } => cases
                .iter()
                .flat_map(|case| &case.parts)
                .find_map(|part| part.strategy.misplaced_table(false)),
            Self::Via { stored: inner, .. } | Self::Present { parts: inner, .. } => {
                inner.misplaced_table(false)
            }
            _ => None,
        }
    }

    /// Whether it is one column that a key can be.
    pub fn is_scalar(&self) -> bool {
        match self {
            Self::Column(_) | Self::NativeEnum(_) | Self::Numbered { .. } => true,
            Self::Via { stored, .. } => stored.is_scalar(),
            _ => false,
        }
    }
}
