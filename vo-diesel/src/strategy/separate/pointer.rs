//! The parameter of a column that points at a value table.

use diesel::QueryResult;
use diesel::query_builder::AstPass;
use diesel::query_source::QueryRelationField;
use diesel::serialize::{self, IsNull, Output};
use vo_core::__private::sql::{Codec, IntegerCodec};

use super::table::{Sought, ValueTableMap, ValueTableMapOn};
use crate::backend::Backend;
use crate::mapping::{Mapping, Source, Surroundings, compare, push_column, push_table};

pub enum Pointer<VT: ValueTableMap> {
    Id(i64),
    /// In a filter: the ids of the rows that hold this value.
    To(Box<<Sought<VT> as Mapping>::Params<'static>>),
}

impl<VT: ValueTableMap> Clone for Pointer<VT> {
    fn clone(&self) -> Self {
        match self {
            Self::Id(id) => Self::Id(*id),
            Self::To(value) => Self::To(value.clone()),
        }
    }
}

impl<VT: ValueTableMap> Surroundings for Pointer<VT> {
    type Id = ();
}

impl<VT: ValueTableMapOn<DB>, ST, DB: Backend> Source<ST, DB> for Pointer<VT>
where
    IntegerCodec: Codec<i64, ST, DB>,
{
    const MATCHES: &'static str = " IN ";

    #[inline]
    fn write<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
        if let Self::Id(id) = self { IntegerCodec::write(id, out) } else { Ok(IsNull::Yes) }
    }

    #[inline]
    fn size(&self) -> Option<usize> {
        Some(size_of::<i64>())
    }

    #[inline]
    fn surround<'b>(
        source: Option<&'b Self>,
        out: &mut AstPass<'_, 'b, DB>,
        placeholder: impl FnOnce(&mut AstPass<'_, 'b, DB>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        let Some(Self::To(value)) = source else { return placeholder(out) };
        push_ids::<VT, DB>(out, |out| compare::<Sought<VT>, DB>(value, None, None, out))
    }
}

/// The ids of the rows for which `condition` holds.
#[inline]
pub fn push_ids<'b, VT: ValueTableMap, DB: Backend>(
    out: &mut AstPass<'_, 'b, DB>,
    condition: impl FnOnce(&mut AstPass<'_, 'b, DB>) -> QueryResult<()>,
) -> QueryResult<()> {
    out.push_sql("(SELECT ");
    push_column::<VT::IdColumn, DB>(None, out)?;
    out.push_sql(" FROM ");
    push_table::<<VT::IdColumn as QueryRelationField>::QueryRelation, DB>(out)?;
    out.push_sql(" WHERE ");
    condition(out)?;
    out.push_sql(")");
    Ok(())
}
