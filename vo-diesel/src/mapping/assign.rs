//! A value's parameters together: their roles, and Diesel's assignments.

use std::sync::Arc;

use diesel::{ExpressionMethods, dsl};
use vo_core::__private::sql::ColumnType;
use vo_core::Error;
use vo_core::types::Currency;

use super::param::Caveat;
use super::{Param, Role, Surroundings, TableColumn};

/// One parameter, whatever its type.
pub struct Cell<'p> {
    pub(super) column: &'static str,
    pub(super) is_null: bool,
    pub(super) is_nullable: bool,
    pub(super) is_shareable: bool,
    pub(super) currency: Option<Currency>,
    pub(super) role: &'p mut Role,
    pub(super) caveat: &'p mut Option<Arc<Caveat>>,
}

/// A tree of parameters, which becomes Diesel's `column.eq(value)`s. Both inserts and updates take those.
pub trait Assign: Sized {
    type Assignments;
    /// The same, with each in an `Option`.
    type Optional;
    const MAY_SHARE: bool;

    fn assign(self, inserting: bool) -> Self::Assignments;
    /// Leaves out the columns that their roles keep from being written.
    fn assign_by_role(self, inserting: bool) -> Self::Optional;
    fn each<'p>(&'p mut self, visit: &mut impl FnMut(Cell<'p>));

    /// Gives `role` to each parameter that is not omitted.
    #[inline]
    fn in_role(mut self, role: Role) -> Self {
        self.each(&mut |cell| {
            if *cell.role != Role::Omitted {
                *cell.role = role;
            }
        });
        self
    }

    /// Makes any statement with these parameters fail.
    #[cold]
    fn refused(mut self, error: &Error) -> Self {
        self.each(&mut |cell| {
            (*cell.role, *cell.caveat) = (Role::Value, Some(Caveat::Refused(error.clone()).into()))
        });
        self
    }
}

impl<C: TableColumn, S: Surroundings> Assign for Param<C, S> {
    type Assignments = dsl::Eq<C, Self>;
    type Optional = Option<dsl::Eq<C, Self>>;
    const MAY_SHARE: bool = S::IS_SHAREABLE;

    #[inline]
    fn assign(mut self, inserting: bool) -> Self::Assignments {
        if let Some(Caveat::Pinned { is_in_changeset, .. }) = self.caveat.as_mut().map(Arc::make_mut) {
            *is_in_changeset = !inserting;
        }
        C::default().eq(self)
    }

    #[inline]
    fn assign_by_role(self, inserting: bool) -> Self::Optional {
        let is_written = match self.role {
            Role::Value | Role::OrNull => true,
            Role::Key => inserting && !self.holds_null(),
            Role::Version => inserting,
            Role::Omitted => false,
        };
        is_written.then(|| self.assign(inserting))
    }

    #[inline]
    fn each<'p>(&'p mut self, visit: &mut impl FnMut(Cell<'p>)) {
        visit(Cell {
            column: C::NAME,
            is_null: self.holds_null(),
            is_nullable: C::SqlType::NULLABLE,
            is_shareable: S::IS_SHAREABLE,
            currency: self.source.as_ref().and_then(S::currency),
            role: &mut self.role,
            caveat: &mut self.caveat,
        });
    }
}

impl<A: Assign, B: Assign> Assign for (A, B) {
    type Assignments = (A::Assignments, B::Assignments);
    type Optional = (A::Optional, B::Optional);
    const MAY_SHARE: bool = A::MAY_SHARE || B::MAY_SHARE;

    #[inline]
    fn assign(self, inserting: bool) -> Self::Assignments {
        (self.0.assign(inserting), self.1.assign(inserting))
    }

    #[inline]
    fn assign_by_role(self, inserting: bool) -> Self::Optional {
        (self.0.assign_by_role(inserting), self.1.assign_by_role(inserting))
    }

    #[inline]
    fn each<'p>(&'p mut self, visit: &mut impl FnMut(Cell<'p>)) {
        self.0.each(visit);
        self.1.each(visit);
    }
}

/// No parameters, for a mapping that is never written.
impl Assign for () {
    type Assignments = ();
    type Optional = ();
    const MAY_SHARE: bool = false;

    fn assign(self, _: bool) {}
    fn assign_by_role(self, _: bool) {}
    fn each<'p>(&'p mut self, _: &mut impl FnMut(Cell<'p>)) {}
}

/// Parameters that may have any role. The others are always written, as SQLite's batches need to know.
/// `SHARES` is set if several of them are for one column.
#[derive(Clone)]
pub struct Omissible<P, const SHARES: bool = false>(pub P);

impl<P: Assign, const SHARES: bool> Assign for Omissible<P, SHARES> {
    type Assignments = P::Optional;
    type Optional = P::Optional;
    const MAY_SHARE: bool = SHARES || P::MAY_SHARE;

    #[inline]
    fn assign(self, inserting: bool) -> P::Optional {
        self.0.assign_by_role(inserting)
    }

    #[inline]
    fn assign_by_role(self, inserting: bool) -> P::Optional {
        self.0.assign_by_role(inserting)
    }

    #[inline]
    fn each<'p>(&'p mut self, visit: &mut impl FnMut(Cell<'p>)) {
        self.0.each(visit);
    }
}
