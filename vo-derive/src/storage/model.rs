//! How values are stored, as the attributes say it.

use proc_macro2::{Ident, TokenStream};
use syn::{Path, Type};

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
}

pub struct Part {
    pub name: Ident,
    pub strategy: Strategy,
}

pub struct Record {
    pub krate: TokenStream,
    pub table: Path,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub name: Ident,
    /// The name of the function that gives its `Field`.
    pub accessor: Ident,
    pub ty: Type,
    pub strategy: Strategy,
    pub is_key: bool,
}

pub struct ValueTable {
    pub krate: TokenStream,
    pub table: Path,
    pub value: Type,
    pub strategy: Strategy,
    pub digest: Option<Ident>,
}

impl Strategy {
    /// The columns of the owner's table.
    pub fn columns(&self) -> Vec<&Ident> {
        match self {
            Self::Column(column)
            | Self::NativeEnum(column)
            | Self::Json(column)
            | Self::Separate { column, .. } => vec![column],
            Self::Composite(_, parts) => parts.iter().flat_map(|part| part.strategy.columns()).collect(),
        }
    }
}
