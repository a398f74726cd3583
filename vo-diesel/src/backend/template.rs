//! SQL with named slots, such as `hex({column})`.

use diesel::QueryResult;

#[derive(Clone, Copy)]
pub struct Template(pub &'static str);

#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    /// A table's quoted name, with its schema if it has one.
    Table,
    /// A table's schema, unquoted; empty if it has none.
    Schema,
    /// A table's own name, unquoted.
    Name,
    Column,
    /// A bound value.
    Value,
    /// A path into a JSON document.
    Path,
    /// What is at that path.
    Found,
    /// The kind of JSON value that is there.
    Kind,
}

impl Slot {
    const NAMED: [(&str, Self); 8] = [
        ("{table}", Self::Table),
        ("{schema}", Self::Schema),
        ("{name}", Self::Name),
        ("{column}", Self::Column),
        ("{value}", Self::Value),
        ("{path}", Self::Path),
        ("{found}", Self::Found),
        ("{kind}", Self::Kind),
    ];
}

impl Template {
    /// Gives `emit` each run of SQL, with the slot that follows it.
    #[inline]
    pub fn fill(self, mut emit: impl FnMut(&str, Option<Slot>) -> QueryResult<()>) -> QueryResult<()> {
        let mut done = 0;
        for (start, _) in self.0.match_indices('{') {
            if let Some((name, slot)) = Slot::NAMED.iter().find(|(name, _)| self.0[start..].starts_with(name))
            {
                emit(&self.0[done..start], Some(*slot))?;
                done = start + name.len();
            }
        }
        emit(&self.0[done..], None)
    }

    /// The SQL of a template that has one kind of slot.
    pub fn with(self, filling: &str) -> String {
        self.with_pair(filling, filling)
    }

    /// The SQL of a template that has a `{column}`, and one other kind of slot.
    pub fn with_pair(self, column: &str, other: &str) -> String {
        self.with_each(|slot| if slot == Slot::Column { column } else { other })
    }

    pub fn with_each<T: AsRef<str>>(self, filling: impl Fn(Slot) -> T) -> String {
        let mut text = String::new();
        let _ = self.fill(|sql, slot| {
            text += sql;
            text += slot.map(&filling).as_ref().map_or("", T::as_ref);
            Ok(())
        });
        text
    }
}
