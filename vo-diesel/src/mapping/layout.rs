//! A mapping as plain data, for SQL text, error messages and DDL.

use std::any::{TypeId, type_name};
use std::marker::PhantomData;

use diesel::query_source::SizeRestrictedColumn;
use vo_core::__private::describe::{Nested, Rule};
use vo_core::__private::sql::ColumnType;
use vo_core::Param;
use vo_core::types::Currency;

use super::{Bare, TableColumn};
use crate::dialect::{Dialect, TableName};

#[derive(Default)]
pub struct Layout {
    /// The selected columns, in order.
    pub columns: Vec<ColumnLayout>,
    /// The primary key's columns, which a record need not have as fields.
    pub keys: Vec<ColumnLayout>,
    /// Rules that belong to no single column, with the path of their value.
    pub spanning_rules: Vec<(String, Rule)>,
    /// Whether the record has lists, whose writers take turns by updating its row.
    pub has_lists: bool,
}

#[derive(Clone)]
pub struct ColumnLayout {
    pub table: TableName,
    pub name: &'static str,
    /// The name of the column's Diesel type, without `Nullable`.
    pub sql_type: &'static str,
    /// What the `table!` says; the value may be required all the same.
    pub nullable: bool,
    /// Its `#[max_length]`.
    pub max_length: Option<usize>,
    pub content: Content,
    pub duty: Duty,
    /// Whether it holds the currency of the amount that comes next. Other amounts may list it again.
    pub is_currency: bool,
    pub place: Place,
}

/// Who decides what a column holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Duty {
    Value,
    Key,
    Default,
    ReadOnly,
    /// A counter, which starts again at 1 after `max`.
    Version {
        max: i64,
    },
}

/// Tells one conversion from another.
#[derive(Clone, PartialEq)]
pub enum Encoding {
    Type(TypeId),
    /// The variants of an enum with their numbers, sorted.
    Numbers(Vec<(&'static str, i64)>),
}

#[derive(Clone)]
pub enum Content {
    /// A one-part value, with the name of the type at the bottom of its newtypes and all their rules.
    Value {
        type_name: &'static str,
        rules: Vec<Rule>,
        /// Whether the user's own `ToSql` writes it, so that the column may hold anything.
        is_opaque: bool,
    },
    Document,
    /// An amount of money. Unless its `currency` is fixed, that is in the column before.
    Amount {
        currency: Option<Currency>,
        in_minor_units: bool,
    },
    /// Whether the optional value in the columns that follow is there.
    Presence,
    /// The id of a row of a value table, which is joined under `alias`.
    Reference {
        table: TableName,
        id: &'static str,
        alias: &'static str,
        describe: fn() -> (TableName, Layout),
    },
    Digest,
}

/// The rows in which an enum is of one variant.
#[derive(Clone, PartialEq)]
pub struct When {
    /// The column of its tag.
    pub tag: &'static str,
    /// The variant's name or number.
    pub holds: Param,
    /// How many optional values are around the enum, itself included.
    pub depth: usize,
}

/// Where a value stands in a record.
#[derive(Clone, Default)]
pub struct Place {
    /// Such as `balance.currency`.
    pub path: String,
    /// The paths of the optional values that hold this one, itself included, from the outside in.
    pub optional: Vec<String>,
    /// The rules that the value's owner puts on it.
    pub rules: Vec<Rule>,
    pub description: Nested,
    /// The alias of the joined table that the value is in.
    pub alias: Option<&'static str>,
    /// The conversions that the value has passed, from the outside in.
    pub encodings: Vec<Encoding>,
    /// The variants that the value is in, from the outside in.
    pub variants: Vec<When>,
    /// Whether the value is the amount or the currency of a `Money`.
    pub is_part_of_money: bool,
}

impl Place {
    pub fn member(&self, name: &str, is_optional: bool, description: Nested) -> Self {
        let path = if self.path.is_empty() { name.to_owned() } else { format!("{}.{name}", self.path) };
        let optional = self.optional.iter().cloned().chain(is_optional.then(|| path.clone())).collect();
        let field =
            self.description.and_then(|owner| owner().fields.into_iter().find(|field| field.name == name));
        Self {
            path,
            optional,
            rules: field.map(|field| field.rules).unwrap_or_default(),
            description,
            alias: self.alias,
            encodings: self.encodings.clone(),
            variants: self.variants.clone(),
            is_part_of_money: self.is_part_of_money,
        }
    }

    /// The path of the value that this one is a part of.
    pub fn owner(&self) -> &str {
        self.path.rsplit_once('.').map_or("", |(owner, _)| owner)
    }

    /// The record's field that the value is in.
    pub fn field(&self) -> &str {
        self.path.split('.').next().unwrap_or_default()
    }
}

impl ColumnLayout {
    pub fn new<C: TableColumn>(place: &Place, content: Content) -> Self {
        let (table, sql_type) = (TableName::of::<C::QueryRelation>(), type_name::<Bare<C>>());
        Self {
            table,
            name: C::NAME,
            sql_type,
            nullable: C::SqlType::NULLABLE,
            max_length: None,
            content,
            duty: Duty::Value,
            is_currency: false,
            place: place.clone(),
        }
    }

    /// A column of the primary key, whatever field may hold it.
    pub fn key<C: TableColumn>() -> Self {
        Self::new::<C>(
            &Place::default(),
            Content::Value { type_name: "", rules: Vec::new(), is_opaque: false },
        )
    }

    /// Whether the SQL type is Diesel's, rather than one that the application declared.
    pub fn has_diesel_type(&self) -> bool {
        self.sql_type.starts_with("diesel::")
    }

    /// Whether the SQL type is Diesel's of this name, such as `Text`.
    pub fn is_of_type(&self, name: &str) -> bool {
        self.has_diesel_type() && self.sql_type.rsplit("::").next() == Some(name)
    }

    pub fn is_text(&self) -> bool {
        self.is_of_type("Text") || self.is_of_type("Bpchar")
    }

    pub fn qualified(&self, dialect: Dialect) -> String {
        let source =
            self.place.alias.map_or_else(|| self.table.quoted(dialect), |alias| dialect.quote(alias));
        format!("{source}.{}", dialect.quote(self.name))
    }
}

/// The name and the `#[max_length]` of the column `C`, by `<Declared<C>>::MAX_LENGTH`. Name lookup prefers
/// the inherent constant, and takes that of [`Unlimited`] if its bound fails.
pub struct Declared<C>(PhantomData<C>);

pub type MaxLength = Option<(&'static str, usize)>;

impl<C: SizeRestrictedColumn> Declared<C> {
    pub const MAX_LENGTH: MaxLength = Some((<C as diesel::Column>::NAME, C::MAX_LENGTH));
}

pub trait Unlimited {
    const MAX_LENGTH: MaxLength = None;
}

impl<C> Unlimited for Declared<C> {}

impl Layout {
    /// Notes the rules that span the value at `place`, and gives the place of the struct inside its newtypes.
    pub fn note_rules(&mut self, place: &Place) -> Place {
        let (mut place, mut rules) = (place.clone(), place.rules.clone());
        while let Some(mut description) = place.description.map(|describe| describe()) {
            rules.append(&mut description.rules);
            // A newtype's field has no name.
            let Some(mut inner) = description.fields.pop().filter(|field| field.name.is_empty()) else {
                break;
            };
            rules.append(&mut inner.rules);
            place.description = inner.nested;
        }
        self.spanning_rules.extend(rules.into_iter().map(|rule| (place.path.clone(), rule)));
        place
    }

    pub fn limit_lengths(&mut self, declared: &[MaxLength]) {
        for column in self.columns.iter_mut().filter(|column| column.place.alias.is_none()) {
            column.max_length =
                declared.iter().flatten().find(|(name, _)| *name == column.name).map(|(_, most)| *most);
        }
    }

    pub fn has_integer_key(&self) -> bool {
        let is_integer =
            |name: &str| ["Int", "Integer"].iter().any(|end| name.trim_end_matches('>').ends_with(end));
        matches!(self.keys.as_slice(), [key] if key.has_diesel_type() && is_integer(key.sql_type))
    }

    pub fn is_key(&self, column: &ColumnLayout) -> bool {
        column.place.alias.is_none() && self.keys.iter().any(|key| key.name == column.name)
    }

    /// The columns of the table itself, in the order of their parameters.
    pub fn own_columns(&self) -> impl Iterator<Item = &ColumnLayout> {
        self.columns.iter().filter(|column| column.place.alias.is_none())
    }

    /// The same, with a shared column only once.
    pub fn distinct_columns(&self) -> impl Iterator<Item = &ColumnLayout> {
        self.own_columns().filter(|&column| {
            let users = self.own_columns().filter(|other| other.name == column.name);
            users.min_by_key(|user| user.is_currency).is_some_and(|first| std::ptr::eq(first, column))
        })
    }
}
