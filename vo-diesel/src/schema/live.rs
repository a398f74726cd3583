//! A table as the database has it, in the same terms on every backend.

use std::ops::RangeInclusive;

use crate::dialect::{Dialect, TableName};

pub enum Found {
    Table(Box<LiveTable>),
    Nothing,
    /// The role may not see it, for this reason.
    Hidden(String),
}

pub struct LiveTable {
    pub dialect: Dialect,
    /// Its schema and name, however the mapping spells them.
    pub home: TableName,
    /// Of a view, only the names of the columns are known.
    pub is_view: bool,
    pub columns: Vec<LiveColumn>,
    /// Those that hold every row, the primary key included.
    pub indexes: Vec<Index>,
    pub foreign_keys: Vec<ForeignKey>,
    pub checks: Vec<Check>,
    /// Whether a statement can add or drop a `CHECK` or a `NOT NULL`.
    pub takes_constraints: bool,
    /// Its storage engine, if that is not the one with transactions and foreign keys.
    pub other_engine: Option<String>,
    /// Whether it keeps the history of its rows.
    pub is_versioned: bool,
    /// The tables that hold some of its rows under constraints of their own.
    pub stricter_parts: Vec<String>,
}

impl LiveTable {
    pub fn new(dialect: Dialect, home: TableName, is_view: bool) -> Self {
        Self {
            dialect,
            home,
            is_view,
            columns: Vec::new(),
            indexes: Vec::new(),
            foreign_keys: Vec::new(),
            checks: Vec::new(),
            takes_constraints: true,
            other_engine: None,
            is_versioned: false,
            stricter_parts: Vec::new(),
        }
    }

    /// Whether these are names of one column or constraint.
    pub fn is_same(&self, a: &str, b: &str) -> bool {
        if self.dialect == Dialect::Postgres { a == b } else { a.eq_ignore_ascii_case(b) }
    }

    pub fn column(&self, name: &str) -> Option<&LiveColumn> {
        self.columns.iter().find(|column| self.is_same(&column.name, name))
    }
}

#[derive(Default)]
pub struct LiveColumn {
    pub name: String,
    /// As the database spells it.
    pub type_sql: String,
    pub holds: Holds,
    pub is_required: bool,
    /// Whether an insert that leaves it out gets a value.
    pub has_default: bool,
    /// Whether the database refuses to be given a value.
    pub is_generated: bool,
    pub collation: Option<Collation>,
    pub charset: Option<Charset>,
    /// What stands before and after an expression to give it this column's type and collation.
    pub cast: (String, String),
    /// Whether its type is a domain, whose constraints a new type would drop.
    pub is_domain: bool,
    /// Whether the table is partitioned by it.
    pub is_partition_key: bool,
    /// Something that must be dropped before its type can change, such as a view.
    pub dependent: Option<String>,
    /// The quoted name of its `serial` sequence, which has a type of its own.
    pub sequence: Option<String>,
    /// On MariaDB, the comment after the type that makes it compressed.
    pub compression: String,
    /// On MariaDB, what follows the type, the collation and `NOT NULL` in its definition.
    pub attributes: String,
}

/// What a column's type can hold.
#[derive(Default, PartialEq)]
pub enum Holds {
    Integer(RangeInclusive<i128>),
    /// With its digits in all and after the point, if they are limited.
    Decimal(Option<(i64, i64)>),
    Float {
        is_single: bool,
        decimals: Option<i64>,
    },
    Text(Option<Limit>),
    Binary(Option<Limit>),
    /// With its labels.
    Enum(Vec<String>),
    /// Diesel's name for a type of time, with its decimals of a second.
    Time(&'static str, i64),
    Array,
    /// On SQLite: what it converts values to. A `STRICT` table refuses what does not convert.
    Affinity {
        to: Affinity,
        is_strict: bool,
    },
    /// A type by its name in lower case.
    Other(String),
    #[default]
    Anything,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Limit {
    Characters(usize),
    Bytes(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Affinity {
    Integer,
    Real,
    Numeric,
    Text,
    Blob,
}

#[derive(Clone)]
pub struct Charset {
    pub name: String,
    pub has_all_unicode: bool,
}

#[derive(Clone)]
pub struct Collation {
    pub name: String,
    pub ignores: Ignores,
}

impl Collation {
    /// On MariaDB, the collation of `utf8mb4` that compares as this one of `charset` does.
    pub fn in_all_unicode(&self, charset: &Charset) -> Option<String> {
        let kind = self.name.split_once('_').map_or("general_ci", |(_, kind)| kind);
        let has_twin =
            ["utf8", "utf8mb3", "ucs2"].contains(&charset.name.as_str()) && !kind.contains("mysql500");
        (has_twin || self.ignores != Ignores::More).then(|| format!("utf8mb4_{kind}"))
    }
}

/// What a collation does not tell apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Ignores {
    Nothing,
    TrailingSpaces,
    AsciiCase,
    /// Case, accents, or something that is not known.
    More,
}

pub struct Index {
    pub is_unique: bool,
    /// Whether its uniqueness may be checked later, so that `ON CONFLICT` cannot use it.
    pub is_deferrable: bool,
    pub parts: Vec<IndexPart>,
}

pub struct IndexPart {
    /// Empty for an expression.
    pub column: String,
    pub collation: Option<Collation>,
    /// Whether it has only the start of each value.
    pub is_prefix: bool,
}

pub struct ForeignKey {
    pub target: TableName,
    /// Each column, with the one that it points at.
    pub pairs: Vec<(String, String)>,
}

pub struct Check {
    /// Empty if it has none.
    pub name: String,
    pub condition: String,
    /// Whether it is a constraint of the table, rather than of a column's type or definition.
    pub can_be_dropped: bool,
}

/// The range of an integer type.
pub fn integers(bits: u32, is_unsigned: bool) -> RangeInclusive<i128> {
    if is_unsigned { 0..=(1 << bits) - 1 } else { -(1 << (bits - 1))..=(1 << (bits - 1)) - 1 }
}
