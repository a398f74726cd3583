//! What ties the child table of a list to its owner's.

use super::foreign_key::{self, ForeignKey};
use super::index;
use super::literal::Names;
use crate::dialect::{Dialect, TableName};
use crate::mapping::Layout;
use crate::record::lists::ChildLayout;

pub struct Owner {
    table: TableName,
    keys: Vec<&'static str>,
    /// The child's columns that point at those.
    columns: Vec<&'static str>,
    position: Option<&'static str>,
}

fn list(names: &[&str], dialect: Dialect) -> String {
    names.iter().map(|name| dialect.quote(name)).collect::<Vec<_>>().join(", ")
}

impl Owner {
    /// Also gives the child's layout, in which those columns are as long as the owner's key.
    pub fn of(child: ChildLayout, table: &TableName, owner: &Layout) -> (TableName, Layout, Self) {
        let (name, mut layout) = child.table;
        let first = layout.columns.len() - child.owners - usize::from(child.has_position);
        let keys =
            owner.keys.iter().filter_map(|key| owner.own_columns().find(|column| column.name == key.name));
        for (column, key) in layout.columns[first..].iter_mut().zip(keys).filter(|(_, key)| key.is_text()) {
            (column.content, column.max_length) = (key.content.clone(), column.max_length.or(key.max_length));
        }
        let mut columns: Vec<_> = layout.columns[first..].iter().map(|column| column.name).collect();
        let position = columns.pop_if(|_| child.has_position);
        (
            name,
            layout,
            Self {
                table: table.clone(),
                keys: owner.keys.iter().map(|key| key.name).collect(),
                columns,
                position,
            },
        )
    }

    /// `None` between databases that no clause can tie.
    pub fn foreign_key(&self, child: &TableName, names: &mut Names, dialect: Dialect) -> Option<String> {
        let (name, columns, keys) =
            (names.next("owner", "fkey"), list(&self.columns, dialect), list(&self.keys, dialect));
        match foreign_key::new(child, &name, &columns, &self.table, &keys, dialect) {
            ForeignKey::Clause(clause) => Some(clause + " ON DELETE CASCADE"),
            ForeignKey::Statements(_) => None,
        }
    }

    /// An index that finds an owner's rows in order, unless the primary key does.
    pub fn index(&self, child: &TableName, layout: &Layout, names: &mut Names, dialect: Dialect) -> String {
        let wanted: Vec<_> = self.columns.iter().copied().chain(self.position).collect();
        if layout.keys.iter().map(|key| key.name).collect::<Vec<_>>().starts_with(&wanted) {
            return String::new();
        }
        let kind = if self.position.is_some() { "UNIQUE INDEX" } else { "INDEX" };
        index::create(child, kind, &names.next("owner", "idx"), &list(&wanted, dialect), dialect)
    }
}
