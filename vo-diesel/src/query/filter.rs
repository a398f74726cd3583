//! Comparing whole values. The SQL is never NULL, so it agrees with Rust's `==` under `NOT` too.

use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::query_builder::{AstPass, QueryFragment, QueryId};

use crate::backend::{Backend, Slot};
use crate::mapping::{Bind, Comparable, ComparableOn, Mapping, MappingOn, Owning};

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

/// Whether the value stored by `M` is among the operands, or with `NOT`, is not.
pub struct IsOneOf<M: Comparable, O, const NOT: bool> {
    present: Few<<M::Compared as Mapping>::Params<'static>>,
    /// A NULL for each column, if `None` is among the operands.
    absent: Option<M::Params<'static>>,
    operands: PhantomData<O>,
}

impl<M: Comparable, O, const NOT: bool> IsOneOf<M, O, NOT> {
    #[inline]
    pub fn new() -> Self {
        Self { present: Few::Many(Vec::new()), absent: None, operands: PhantomData }
    }

    #[inline]
    pub fn or(mut self, operand: Option<&M::Value>) -> Self {
        match operand {
            Some(_) => self.present = self.present.and(M::Compared::params(operand, &mut Owning(None))),
            None => self.absent = Some(M::params(None, &mut Owning(None))),
        }
        self
    }
}

impl<M: Comparable, O, const NOT: bool> Clone for IsOneOf<M, O, NOT> {
    fn clone(&self) -> Self {
        Self { present: self.present.clone(), absent: self.absent.clone(), operands: PhantomData }
    }
}

impl<M: Comparable, O: Operands, const NOT: bool> QueryId for IsOneOf<M, O, NOT> {
    type QueryId = Self;
    const HAS_STATIC_QUERY_ID: bool = O::FIXED && !M::Compared::HAS_OPTIONAL_PARTS;
}

impl<M: ComparableOn<DB>, O, DB: Backend, const NOT: bool> QueryFragment<DB> for IsOneOf<M, O, NOT> {
    #[inline]
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        let present = self.present.as_slice();
        if present.len() > 1 {
            out.unsafe_to_cache_prepared();
        }
        out.push_sql(if NOT { "(NOT (" } else { "((" });
        if !present.is_empty() {
            M::surround(out.reborrow(), |out| match present {
                [value] => equals::<M::Compared, DB>(value, out),
                _ => any::<M::Compared, DB>(present, out),
            })?;
        }
        match (&self.absent, present.is_empty()) {
            (Some(absent), is_alone) => {
                out.push_sql(if is_alone { "" } else { " OR " });
                equals::<M, DB>(absent, out.reborrow())?;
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
    mut out: AstPass<'_, 'b, DB>,
) -> QueryResult<()> {
    if let [value] = values {
        return equals::<M, DB>(value, out);
    }
    let (left, right) = values.split_at(values.len() / 2);
    out.push_sql("(");
    any::<M, DB>(left, out.reborrow())?;
    out.push_sql(" OR ");
    any::<M, DB>(right, out.reborrow())?;
    out.push_sql(")");
    Ok(())
}

#[inline]
fn equals<'b, M: MappingOn<DB>, DB: Backend>(
    value: &'b M::Params<'static>,
    mut out: AstPass<'_, 'b, DB>,
) -> QueryResult<()> {
    let mut separator = "";
    M::visit(value, &mut |bind: &'b dyn Bind<DB>| {
        out.push_sql(std::mem::replace(&mut separator, " AND "));
        // `IS NOT DISTINCT FROM` would be shorter, but PostgreSQL uses no index for it.
        if bind.is_null() || bind.is_nullable() {
            bind.push_column(out.reborrow())?;
            if bind.is_null() {
                out.push_sql(" IS NULL");
                return Ok(());
            }
            out.push_sql(" IS NOT NULL AND ");
        }
        let Some(column) = bind.as_json() else {
            bind.push_column(out.reborrow())?;
            out.push_sql(bind.matches());
            return bind.push(out.reborrow());
        };
        DB::SYNTAX.json.equals.fill(|sql, slot| {
            out.push_sql(sql);
            match slot {
                Some(Slot::Column) => column.fill(|sql, slot| {
                    out.push_sql(sql);
                    slot.map_or(Ok(()), |_| bind.push_column(out.reborrow()))
                }),
                Some(_) => bind.push(out.reborrow()),
                None => Ok(()),
            }
        })
    })
}
