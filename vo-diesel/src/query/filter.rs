//! Comparing whole values. The SQL is never NULL, so it agrees with Rust's `==` under `NOT` too.

use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::sql_types::Bool;

use super::select::{FieldSql, ValueOf};
use crate::backend::Backend;
use crate::mapping::{
    Assign, Comparable, ComparableOn, Mapping, MappingOn, Owning, Purpose, TypedSql, compare,
};

// An enum cannot be a type's parameter.
pub const EQ: u8 = 0;
pub const NE: u8 = 1;
pub const LT: u8 = 2;
pub const LE: u8 = 3;
pub const GT: u8 = 4;
pub const GE: u8 = 5;

/// The SQL of an operator that ranks; `None` for those of equality.
pub const fn ranking(operator: u8) -> Option<&'static str> {
    match operator {
        LT => Some(" < "),
        LE => Some(" <= "),
        GT => Some(" > "),
        GE => Some(" >= "),
        _ => None,
    }
}

pub type Filter<S, O, const OP: u8> = TypedSql<<S as FieldSql>::Anchor, Bool, IsOneOf<S, O, OP>>;
type Compared<S> = <<S as FieldSql>::Mapping as Comparable>::Compared;

/// What a filter's type tells of its operands. Where that fixes the SQL, a cached statement is
/// found without building it.
pub trait Operands: 'static {
    const FIXED: bool;
}

pub struct Present;
pub struct Absent;
pub struct Varying;

impl Operands for Present {
    const FIXED: bool = true;
}

impl Operands for Absent {
    const FIXED: bool = true;
}

impl Operands for Varying {
    const FIXED: bool = false;
}

/// A list that allocates only from its second item on.
#[derive(Clone)]
enum Few<T> {
    One(T),
    Many(Vec<T>),
}

impl<T> Few<T> {
    #[inline]
    fn and(self, item: T) -> Self {
        match self {
            Self::Many(items) if items.is_empty() => Self::One(item),
            Self::One(first) => Self::Many(vec![first, item]),
            Self::Many(mut items) => {
                items.push(item);
                Self::Many(items)
            }
        }
    }

    #[inline]
    fn as_slice(&self) -> &[T] {
        match self {
            Self::One(item) => std::slice::from_ref(item),
            Self::Many(items) => items,
        }
    }
}

/// Whether the field `S` is among the operands or, as `OP` says, is not, or ranks before or after the only one.
pub struct IsOneOf<S: FieldSql<Mapping: Comparable>, O, const OP: u8> {
    present: Few<<Compared<S> as Mapping>::Params<'static>>,
    /// What the columns of an absent value hold, if `None` is among the operands.
    absent: Option<<S::Mapping as Mapping>::Params<'static>>,
    operands: PhantomData<O>,
}

impl<S: FieldSql<Mapping: Comparable>, O, const OP: u8> IsOneOf<S, O, OP> {
    #[inline]
    pub fn new() -> Self {
        Self { present: Few::Many(Vec::new()), absent: None, operands: PhantomData }
    }

    /// One that makes its query fail.
    #[cold]
    pub fn refused(error: &vo_core::Error) -> Self {
        let params = Compared::<S>::params(None, &mut Owning::new(Purpose::Filter));
        Self { present: Few::One(params.refused(error)), ..Self::new() }
    }

    #[inline]
    pub fn or(mut self, operand: Option<&ValueOf<S>>) -> Self {
        let supply = &mut Owning::new(Purpose::Filter);
        match operand {
            Some(_) => self.present = self.present.and(Compared::<S>::params(operand, supply)),
            None => self.absent = Some(S::Mapping::params(None, supply)),
        }
        self
    }
}

impl<S: FieldSql<Mapping: Comparable>, O, const OP: u8> Clone for IsOneOf<S, O, OP> {
    fn clone(&self) -> Self {
        Self { present: self.present.clone(), absent: self.absent.clone(), operands: PhantomData }
    }
}

impl<S: FieldSql<Mapping: Comparable>, O: Operands, const OP: u8> QueryId for IsOneOf<S, O, OP> {
    type QueryId = Self;
    const HAS_STATIC_QUERY_ID: bool = O::FIXED && !Compared::<S>::HAS_OPTIONAL_PARTS;
}

impl<S: FieldSql<Mapping: ComparableOn<DB>>, O, DB: Backend, const OP: u8> QueryFragment<DB>
    for IsOneOf<S, O, OP>
{
    #[inline]
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        let present = self.present.as_slice();
        if present.len() > 1 {
            out.unsafe_to_cache_prepared();
        }
        out.push_sql(if OP == NE { "(NOT (" } else { "((" });
        if !present.is_empty() {
            S::Mapping::surround(S::ALIAS, &mut out, |alias, out| match present {
                [value] => compare::<Compared<S>, DB>(value, ranking(OP), alias, out),
                _ => any::<Compared<S>, DB>(present, alias, out),
            })?;
        }
        match (&self.absent, present.is_empty()) {
            (Some(absent), is_alone) => {
                out.push_sql(if is_alone { "" } else { " OR " });
                compare::<S::Mapping, DB>(absent, None, S::ALIAS, &mut out)?;
            }
            (None, true) => out.push_sql("1 = 0"),
            (None, false) => {}
        }
        out.push_sql("))");
        Ok(())
    }
}

/// A balanced tree of `OR`s: SQLite refuses an expression that nests 1,000 deep.
fn any<'b, M: MappingOn<DB>, DB: Backend>(
    values: &'b [M::Params<'static>],
    alias: Option<&str>,
    out: &mut AstPass<'_, 'b, DB>,
) -> QueryResult<()> {
    if let [value] = values {
        return compare::<M, DB>(value, None, alias, out);
    }
    let (left, right) = values.split_at(values.len() / 2);
    out.push_sql("(");
    any::<M, DB>(left, alias, out)?;
    out.push_sql(" OR ");
    any::<M, DB>(right, alias, out)?;
    out.push_sql(")");
    Ok(())
}
