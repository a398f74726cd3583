//! The statements about the one row that a record stands for.

use diesel::QueryResult;
use diesel::result::Error;

use crate::backend::{Backend, Slot, Template};
use crate::mapping::{Bind, Binds, Plan, Role, weight};
use crate::run::Statement;

/// A record's parameters, one for each of the plan's columns.
pub struct Columns<'b, DB> {
    pub plan: &'static Plan,
    pub binds: Binds<'b, DB>,
}

impl<'b, DB: Backend> Columns<'b, DB> {
    /// `verb` is what a record with no key cannot be.
    pub fn new(plan: &'static Plan, binds: Binds<'b, DB>, verb: &str) -> QueryResult<Self> {
        if binds.iter().any(|bind| bind.role() == Role::Key && bind.is_null()) {
            return Err(Error::QueryBuilderError(
                format!("a record whose key is `None` cannot be {verb}").into(),
            ));
        }
        Ok(Self { plan, binds })
    }

    pub fn weight(&self) -> usize {
        self.binds.iter().map(|&bind| weight(bind)).sum()
    }

    pub fn has(&self, role: Role) -> bool {
        self.each(role).next().is_some()
    }

    fn each(&self, role: Role) -> impl Iterator<Item = (usize, &str, &'b dyn Bind<DB>)> {
        let binds = self.binds.iter().enumerate().filter(move |(_, bind)| bind.role() == role);
        binds.map(|(place, &bind)| (place, self.plan.columns[place].as_str(), bind))
    }

    fn with_conditions(&self, mut statement: Statement<'b, DB>, roles: &[Role]) -> Statement<'b, DB> {
        for (index, (_, column, bind)) in roles.iter().flat_map(|&role| self.each(role)).enumerate() {
            statement.sql(&[if index == 0 { " WHERE " } else { " AND " }, column, " = "]).bind(bind);
        }
        statement
    }

    pub fn update(&self) -> Statement<'b, DB> {
        let (mut statement, mut separator) =
            (Statement::new(&[DB::SYNTAX.writing.update, " ", &self.plan.table]), " SET ");
        for (_, column, bind) in self.each(Role::Value) {
            statement.sql(&[std::mem::replace(&mut separator, ", "), column, " = "]);
            match bind.precondition() {
                Some(condition) => {
                    statement.sql(&["CASE WHEN ", &condition, " THEN "]).bind(bind).sql(&[" END"])
                }
                None => statement.bind(bind),
            };
        }
        for (place, column, _) in self.each(Role::Version) {
            let next = self.plan.next_version(place).unwrap_or_default();
            statement.sql(&[std::mem::replace(&mut separator, ", "), column, " = ", &next]);
        }
        // With nothing else to write, this still makes other writers of the record's lists wait, or fail.
        if let Some((_, column, _)) = self.each(Role::Key).next().filter(|_| separator == " SET ") {
            statement.sql(&[separator, column, " = ", column]);
        }
        self.with_conditions(statement, &[Role::Key, Role::Version])
    }

    pub fn delete(&self) -> Statement<'b, DB> {
        self.with_conditions(Statement::new(&["DELETE FROM ", &self.plan.table]), &[Role::Key, Role::Version])
    }

    /// Selects 1 if the row exists. `ending` may lock it.
    pub fn existence(&self, ending: &str) -> Statement<'b, DB> {
        self.comparison(Role::Key, Template("1 = 1"), ending)
    }

    /// Selects whether the row, if it exists, `holds` each parameter that has this role.
    pub fn comparison(&self, role: Role, holds: Template, ending: &str) -> Statement<'b, DB> {
        let mut query = Statement::new(&["SELECT CASE WHEN 1 = 1"]);
        for (_, column, bind) in self.each(role) {
            query.sql(&[" AND "]);
            let _ = holds.fill(|sql, slot| {
                match slot {
                    Some(Slot::Column) => query.sql(&[sql, column]),
                    Some(_) => query.sql(&[sql]).bind(bind),
                    None => query.sql(&[sql]),
                };
                Ok(())
            });
        }
        query.sql(&[" THEN 1 ELSE 0 END FROM ", &self.plan.table]);
        let mut query = self.with_conditions(query, &[Role::Key]);
        query.sql_that_may_fail_late(&[ending]);
        query
    }
}
