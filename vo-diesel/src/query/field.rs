use std::fmt;
use std::marker::PhantomData;

use diesel::connection::LoadConnection;
use diesel::query_source::{Alias, AliasSource, AliasedField, QueryRelationField};
use diesel::{NullableExpressionMethods, QueryResult, dsl};
use vo_core::__private::sql::{Optional, Required};

use super::filter::{Absent, EQ, Filter, GE, GT, IsOneOf, LE, LT, NE, Varying};
use super::operand::{AsOperand, Comparand, Operand, Side};
use super::order::{Ranked, SortKeys, Sorted};
use super::select::{FieldSql, KindOf, Nullable, Selected};
use super::sum::{Sum, Summable};
use crate::backend::Backend;
use crate::mapping::{Assign, Comparable, InPlace, Mapping, Nullifiable, Owning, Purpose, settled};
use crate::run::{Blocking, block_on};
use crate::strategy::separate::{Joined, Key, ValueTableMapOn, intern_ids};

type Changes<M> = <<M as Mapping>::Params<'static> as Assign>::Assignments;
type Test<Right, S, const OP: u8> = <Right as Side<S, OP>>::Test;

/// A record's field as a whole value, whichever way it is stored.
///
/// [`#[derive(Record)]`](derive@crate::Record) adds a function for each field that returns one:
/// `ShopRecord::balance()`. The filters are ordinary Diesel expressions of type `Bool` that own their
/// values. They are never NULL: `ne` finds the rows whose value is absent, as `!=` does in Rust.
///
/// A field is an expression too. It can be selected, and comes back as the field's type through that type's
/// rules, and it works in `distinct` and `group_by`. For `order` it has [`asc`](Self::asc) and [`desc`](Self::desc).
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
///
/// let seats = ticket::table.order(Ticket::seat().desc()).select(Ticket::seat());
/// assert_eq!(seats.load::<Option<Seat>>(conn)?, [Some(seat), None]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Field<V, S, P>(PhantomData<fn(V, S, P)>);

macro_rules! comparisons {
    ($($(#[$doc:meta])* $name:ident $op:ident;)*) => {$(
        $(#[$doc])*
        ///
        /// For numbers, dates, times, and money that is not stored as text. An absent value, and money in
        /// another currency, is neither less nor greater.
        #[inline]
        pub fn $name<O: Comparand<V, Required, Side: Side<S, $op>>>(self, other: O) -> Test<O::Side, S, $op>
        where
            KindOf<S>: Ranked<V>,
        {
            O::Side::test(other.comparand())
        }
    )*};
}

impl<V, S: FieldSql<Mapping = M>, M: Mapping<Value = V>, P> Field<V, S, P> {
    /// The rows whose value equals `other`: an [`Operand`], or another field of this type.
    #[inline]
    pub fn eq<O: Comparand<V, P, Side: Side<S, EQ>>>(self, other: O) -> Test<O::Side, S, EQ> {
        O::Side::test(other.comparand())
    }

    /// The rows that [`eq`](Self::eq) does not find.
    #[inline]
    pub fn ne<O: Comparand<V, P, Side: Side<S, NE>>>(self, other: O) -> Test<O::Side, S, NE> {
        O::Side::test(other.comparand())
    }

    comparisons! {
        /// The rows whose value is less than `other`, which is a value or a field.
        lt LT;
        /// The rows whose value is at most `other`, which is a value or a field.
        le LE;
        /// The rows whose value is greater than `other`, which is a value or a field.
        gt GT;
        /// The rows whose value is at least `other`, which is a value or a field.
        ge GE;
    }

    /// The rows whose value is one of `values`. Each column of each value takes one bind.
    pub fn eq_any(self, values: impl IntoIterator<Item: Operand<V, P>>) -> Filter<S, Varying, EQ>
    where
        M: Comparable,
    {
        values.into_iter().fold(IsOneOf::new(), |filter, value| filter.or(value.operand())).into()
    }

    /// The rows whose value is absent.
    pub fn is_null(self) -> Filter<S, Absent, EQ>
    where
        M: Comparable,
    {
        IsOneOf::new().or(None).into()
    }

    /// The rows whose value is present.
    pub fn is_not_null(self) -> Filter<S, Absent, NE>
    where
        M: Comparable,
    {
        IsOneOf::new().or(None).into()
    }

    /// For `order`: by each stored column in turn, and money by its currency, then its amount.
    pub fn asc(self) -> Sorted<S, false> {
        SortKeys::new().into()
    }

    /// The reverse of [`asc`](Self::asc).
    pub fn desc(self) -> Sorted<S, true> {
        SortKeys::new().into()
    }

    /// The field as an `Option`, to select after a left join.
    pub fn nullable(self) -> Nullable<S> {
        Selected::new().into()
    }

    /// The exact total of a money field, which loads as an `Option<Money>`: `None` if no row has an amount.
    ///
    /// The load fails if the rows have several currencies, an amount is not valid, or the total overflows.
    /// The total has `asc()` and `desc()`, for `order`.
    pub fn sum(self) -> Sum<S>
    where
        KindOf<S>: Summable<V>,
    {
        Sum::new()
    }

    /// A changeset that writes `value` to the columns of the field, and no other.
    ///
    /// Money whose currency column other fields share must be in the currency that the row has, or the
    /// statement fails.
    pub fn set(self, value: impl Operand<V, P>) -> Changes<M>
    where
        M: InPlace,
    {
        changes::<M>(value.operand(), None)
    }

    /// A column of the separate table, as the record's `query()` joins it, to filter or order by.
    pub fn part<F>(self, column: F) -> dsl::Nullable<AliasedField<M::Alias, F>>
    where
        M: Joined<Alias: Default>,
        F: QueryRelationField<QueryRelation = <M::Alias as AliasSource>::Target>,
    {
        Alias::<M::Alias>::default().field(column).nullable()
    }
}

impl<V, S: FieldSql<Mapping = M>, M: Mapping<Value = V>> Field<V, S, Optional> {
    /// A changeset that makes the value absent.
    pub fn set_null(self) -> Changes<M>
    where
        M: Nullifiable,
    {
        changes::<M>(None, None)
    }
}

impl<V, S: FieldSql<Mapping = M>, M: Joined<Value = V> + Nullifiable, P> Field<V, S, P> {
    /// Interns `value`, and returns a changeset that points the owner at its row.
    ///
    /// Call it in the same transaction as the update, or a `prune` may come between the two.
    ///
    /// # Errors
    ///
    /// As [`ValueTable::intern`](crate::ValueTable::intern).
    pub fn set_interned<Conn, DB>(self, conn: &mut Conn, value: impl Operand<V, P>) -> QueryResult<Changes<M>>
    where
        Conn: LoadConnection<Backend = DB>,
        DB: Backend,
        M::Table: ValueTableMapOn<DB, Key: Key<Value = V>>,
    {
        let ids = block_on(intern_ids::<M::Table, _>(&mut Blocking::new(conn), value.operand().as_slice()))?;
        Ok(changes::<M>(value.operand(), ids.first().copied()))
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
        value: impl Operand<V, P>,
    ) -> QueryResult<Changes<M>>
    where
        Conn: diesel_async::AsyncConnection<Backend = DB>,
        DB: Backend,
        M::Table: ValueTableMapOn<DB, Key: Key<Value = V>>,
    {
        let ids = intern_ids::<M::Table, _>(&mut crate::run::Asynchronous(conn), value.operand().as_slice())
            .await?;
        Ok(changes::<M>(value.operand(), ids.first().copied()))
    }
}

fn changes<M: Mapping>(value: Option<&M::Value>, id: Option<i64>) -> Changes<M> {
    settled(M::params(value, &mut Owning { purpose: Purpose::Set, id })).assign(false)
}

impl<V, S, P> Field<V, S, P> {
    #[doc(hidden)]
    pub const __NEW: Self = Self(PhantomData);
}

impl<V, S, P> Clone for Field<V, S, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V, S, P> Copy for Field<V, S, P> {}

impl<V, S, P> fmt::Debug for Field<V, S, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Field").finish_non_exhaustive()
    }
}
