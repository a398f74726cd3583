use std::fmt;
use std::marker::PhantomData;

use diesel::connection::LoadConnection;
use diesel::query_source::{Alias, AliasSource, AliasedField, QueryRelationField};
use diesel::sql_types::Bool;
use diesel::{NullableExpressionMethods, QueryResult, Table, dsl};
use vo_core::__private::sql::Optional;

use super::filter::{Absent, IsOneOf, Operands, Present, Varying};
use crate::backend::Backend;
use crate::mapping::{Assign, Comparable, InPlace, Mapping, Owning, TypedSql};
use crate::run::{Blocking, block_on};
use crate::strategy::separate::{Separate, ValueOf, ValueTableMap, ValueTableMapOn, intern_ids};

type Filter<T, M, O, const NOT: bool> = TypedSql<<T as Table>::PrimaryKey, Bool, IsOneOf<M, O, NOT>>;
type Changes<M> = <<M as Mapping>::Params<'static> as Assign>::Assignments;

/// A record's field as a whole value, whichever way it is stored.
///
/// [`#[derive(Record)]`](derive@crate::Record) adds a function for each field that returns one:
/// `ShopRecord::balance()`. The filters are ordinary Diesel expressions of type `Bool` that own their
/// values. They are never NULL: `ne` finds the rows whose value is absent, as `!=` does in Rust.
///
/// The type's parameters, and the types of the expressions, are not meant to be spelt out.
///
/// ```
/// # use vo_diesel::prelude::*;
/// # use diesel::connection::SimpleConnection;
/// #[vo_core::value_object]
/// pub struct Seat { row: u8, number: u8 }
///
/// diesel::table! {
///     ticket (id) { id -> Integer, seat_row -> Nullable<Integer>, seat_number -> Nullable<Integer> }
/// }
///
/// #[derive(Record)]
/// #[record(table = ticket)]
/// pub struct Ticket {
///     id: i32,
///     #[record(composite(row, number))]
///     seat: Option<Seat>,
/// }
///
/// # let conn = &mut SqliteConnection::establish(":memory:")?;
/// # conn.batch_execute(&Ticket::create_table_sql(Dialect::Sqlite)?)?;
/// Ticket::insert_all(conn, &[Ticket { id: 1, seat: None }, Ticket { id: 2, seat: None }])?;
/// let seat = Seat::new(3, 14);
/// diesel::update(ticket::table.find(1)).set(Ticket::seat().set(&seat)).execute(conn)?;
///
/// let ids = ticket::table.select(ticket::id);
/// assert_eq!(ids.filter(Ticket::seat().eq(&seat)).load::<i32>(conn)?, [1]);
/// assert_eq!(ids.filter(Ticket::seat().ne(&seat)).load::<i32>(conn)?, [2]);
/// assert_eq!(ids.filter(Ticket::seat().is_null()).load::<i32>(conn)?, [2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Field<T, M, P>(PhantomData<fn(T, M, P)>);

/// What a [`Field`] of type `V` is compared with or set to: a `V` or a `&V`, and for an optional
/// field also an `Option<V>`, an `&Option<V>` or an `Option<&V>`. The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "a field of type `{V}` does not take `{Self}`",
    label = "expected `{V}` or `&{V}`"
)]
pub trait Operand<V, P>: AsOperand<V, P> {}

#[diagnostic::on_unimplemented(
    message = "a field of type `{V}` does not take `{Self}`",
    label = "expected `{V}` or `&{V}`"
)]
pub trait AsOperand<V, P> {
    type Operands: Operands;

    fn operand(&self) -> Option<&V>;
}

macro_rules! operands {
    ($([$($presence:ident)?] $operand:ty, $for:ty, $operands:ty, |$value:ident| $get:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<V, $($presence)?> Operand<V, $for> for $operand {}

        #[diagnostic::do_not_recommend]
        impl<V, $($presence)?> AsOperand<V, $for> for $operand {
            type Operands = $operands;

            #[inline]
            fn operand(&self) -> Option<&V> {
                let $value = self;
                $get
            }
        }
    )*};
}
operands! {
    [P] V, P, Present, |value| Some(value);
    [P] &V, P, Present, |value| Some(*value);
    [] Option<V>, Optional, Varying, |value| value.as_ref();
    [] &Option<V>, Optional, Varying, |value| value.as_ref();
    [] Option<&V>, Optional, Varying, |value| *value;
}

impl<T: Table, M: Comparable, P> Field<T, M, P> {
    /// The rows whose value equals `value`.
    #[inline]
    pub fn eq<O: Operand<M::Value, P>>(self, value: O) -> Filter<T, M, O::Operands, false> {
        IsOneOf::new().or(value.operand()).into()
    }

    /// The rows whose value differs from `value`, or is absent.
    #[inline]
    pub fn ne<O: Operand<M::Value, P>>(self, value: O) -> Filter<T, M, O::Operands, true> {
        IsOneOf::new().or(value.operand()).into()
    }

    /// The rows whose value is one of `values`. Each column of each value takes one bind.
    pub fn eq_any(
        self,
        values: impl IntoIterator<Item: Operand<M::Value, P>>,
    ) -> Filter<T, M, Varying, false> {
        values.into_iter().fold(IsOneOf::new(), |filter, value| filter.or(value.operand())).into()
    }

    /// The rows whose value is absent.
    pub fn is_null(self) -> Filter<T, M, Absent, false> {
        IsOneOf::new().or(None).into()
    }

    /// The rows whose value is present.
    pub fn is_not_null(self) -> Filter<T, M, Absent, true> {
        IsOneOf::new().or(None).into()
    }
}

impl<T, M: Mapping, P> Field<T, M, P> {
    /// A changeset that writes `value` to every column of the field, and no other.
    pub fn set(self, value: impl Operand<M::Value, P>) -> Changes<M>
    where
        M: InPlace,
    {
        M::params(value.operand(), &mut Owning(None)).assign(false)
    }
}

impl<T, M: Mapping> Field<T, M, Optional> {
    /// A changeset that writes NULL to every column of the field.
    pub fn set_null(self) -> Changes<M> {
        M::params(None, &mut Owning(None)).assign(false)
    }
}

impl<T, C, VT: ValueTableMap, A: AliasSource + Default, P> Field<T, Separate<C, VT, A>, P>
where
    Separate<C, VT, A>: Mapping<Value = ValueOf<VT>>,
{
    /// A column of the separate table, as the record's `query()` joins it, to filter or order by.
    pub fn part<F>(self, column: F) -> dsl::Nullable<AliasedField<A, F>>
    where
        F: QueryRelationField<QueryRelation = A::Target>,
    {
        Alias::<A>::default().field(column).nullable()
    }

    /// Interns `value`, and returns a changeset that points the owner at its row.
    ///
    /// Call it in the same transaction as the update, or a `prune` may come between the two.
    ///
    /// # Errors
    ///
    /// As [`ValueTable::intern`](crate::ValueTable::intern).
    pub fn set_interned<Conn, DB>(
        self,
        conn: &mut Conn,
        value: impl Operand<ValueOf<VT>, P>,
    ) -> QueryResult<Changes<Separate<C, VT, A>>>
    where
        Conn: LoadConnection<Backend = DB>,
        DB: Backend,
        VT: ValueTableMapOn<DB>,
    {
        let ids = block_on(intern_ids::<VT, _>(&mut Blocking(conn), value.operand().as_slice()))?;
        Ok(Separate::<C, VT, A>::params(value.operand(), &mut Owning(ids.first().copied())).assign(false))
    }

    /// [`set_interned`](Self::set_interned) on an asynchronous connection.
    ///
    /// # Errors
    ///
    /// As [`ValueTable::intern`](crate::ValueTable::intern).
    #[cfg(feature = "async")]
    pub async fn set_interned_async<Conn, DB>(
        self,
        conn: &mut Conn,
        value: impl Operand<ValueOf<VT>, P>,
    ) -> QueryResult<Changes<Separate<C, VT, A>>>
    where
        Conn: diesel_async::AsyncConnection<Backend = DB>,
        DB: Backend,
        VT: ValueTableMapOn<DB>,
    {
        let ids =
            intern_ids::<VT, _>(&mut crate::run::Asynchronous(conn), value.operand().as_slice()).await?;
        Ok(Separate::<C, VT, A>::params(value.operand(), &mut Owning(ids.first().copied())).assign(false))
    }
}

impl<T, M, P> Field<T, M, P> {
    #[doc(hidden)]
    pub const __NEW: Self = Self(PhantomData);
}

impl<T, M, P> Clone for Field<T, M, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, M, P> Copy for Field<T, M, P> {}

impl<T, M, P> fmt::Debug for Field<T, M, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Field").finish_non_exhaustive()
    }
}
