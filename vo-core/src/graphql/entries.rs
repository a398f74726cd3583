//! An input object on its way to the gate.

use async_graphql::indexmap::IndexMap;
use async_graphql::{Name, Value};

use super::{Member, Reader};
use crate::error::MAX_VIOLATIONS;
use crate::gate::Report;
use crate::violation::{QUOTE_LIMIT, excerpt};
use crate::{Error, Violation};

pub struct Entries {
    unread: IndexMap<Name, Value>,
    members: &'static [Member],
    /// The violations, whose paths start with Rust's names until `finish`.
    pub report: Report,
}

impl Entries {
    pub(super) fn new(unread: IndexMap<Name, Value>, members: &'static [Member]) -> Self {
        Self { unread, members, report: Report::default() }
    }

    /// Reads the member at `index`. `None` if it was refused.
    pub fn take<T>(
        &mut self,
        index: usize,
        reader: Option<Reader<T>>,
        default: impl FnOnce() -> Option<T>,
    ) -> Option<T> {
        let (member, reader) = (self.members.get(index)?, reader?);
        let given = self.unread.swap_remove(member.name);
        let is_absent = given.as_ref().is_none_or(|value| *value == Value::Null && !(reader.is_nullable)());
        if is_absent && let Some(value) = default() {
            return Some(value);
        }
        let refused = |error| self.report.merge(error, member.rust_name, member.sensitive);
        (reader.read)(given.unwrap_or_default()).map_err(refused).ok()
    }

    pub fn gated<V>(&mut self, outcome: Result<V, Error>) -> Option<V> {
        outcome.map_err(|error| self.report.merge(error, "", false)).ok()
    }

    pub(super) fn finish<V>(self, value: Option<V>) -> Result<V, Error> {
        let Self { unread, members, report } = self;
        let found = report.finish("", ()).err().into_iter().flat_map(Error::into_violations);
        let mut found: Vec<_> = found.map(|violation| renamed(violation, members)).collect();
        found.sort_by_key(|(index, _)| *index);
        let unknown = unread.keys().take(MAX_VIOLATIONS).map(|key| {
            Violation::built_in("unknown_field", "is not a known field").at(&excerpt(key, QUOTE_LIMIT))
        });
        Error::check(found.into_iter().map(|(_, violation)| violation).chain(unknown))?;
        value.ok_or_else(|| Violation::built_in("type", "cannot be read").into())
    }
}

/// The violation with the field's GraphQL name in its path, and that field's position.
fn renamed(mut violation: Violation, members: &[Member]) -> (Option<usize>, Violation) {
    let path = violation.path_mut();
    let end = path.find(['.', '[']).unwrap_or(path.len());
    let index = members.iter().position(|member| member.rust_name == &path[..end]);
    if let Some(index) = index {
        path.replace_range(..end, members[index].name);
    }
    (index, violation)
}
