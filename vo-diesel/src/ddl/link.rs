//! What ties a table to its value tables, and the child table of a list to its owner's.

use super::foreign_key::{self, ForeignKey};
use super::index;
use super::literal::Names;
use crate::dialect::{Dialect, TableName};
use crate::mapping::{Content, Layout};
use crate::record::lists::ChildLayout;

/// Columns that point at another table.
pub struct Link {
    pub columns: Vec<&'static str>,
    /// With the columns that they point at. A list alone does not know its owner.
    pub target: Option<(TableName, Vec<&'static str>)>,
    pub is_to_owner: bool,
    pub foreign_key: Option<ForeignKey>,
    /// The statement for an index that starts with those columns.
    pub index: String,
    /// Whether the primary key serves as that index.
    pub is_indexed_by_key: bool,
}

pub struct Owner {
    target: Option<(TableName, Vec<&'static str>)>,
    columns: Vec<&'static str>,
    /// With the position of a first item.
    pub position: Option<(&'static str, i64)>,
}

fn list(names: &[&str], dialect: Dialect) -> String {
    names.iter().map(|name| dialect.quote(name)).collect::<Vec<_>>().join(", ")
}

pub fn to_value_tables(table: &TableName, layout: &Layout, dialect: Dialect) -> Vec<Link> {
    let (mut names, mut links) = (Names::new(&table.name, dialect), Vec::new());
    for column in layout.own_columns() {
        let Content::Reference { table: target, id, .. } = &column.content else { continue };
        let (key, index, quoted) =
            (names.next(column.name, "fkey"), names.next(column.name, "idx"), dialect.quote(column.name));
        links.push(Link {
            columns: vec![column.name],
            target: Some((target.clone(), vec![id])),
            is_to_owner: false,
            foreign_key: Some(foreign_key::new(table, &key, &quoted, target, &dialect.quote(id), dialect)),
            index: index::create(table, "INDEX", &index, &quoted, dialect),
            is_indexed_by_key: false,
        });
    }
    links
}

impl Owner {
    /// Also gives the child's layout, in which those columns are as long as the owner's key.
    pub fn of(child: ChildLayout, owner: Option<(&TableName, &Layout)>) -> (TableName, Layout, Self) {
        let (name, mut layout) = child.table;
        let first = layout.columns.len() - child.owners - usize::from(child.first.is_some());
        let keys = owner.into_iter().flat_map(|(_, owner)| {
            owner.keys.iter().filter_map(|key| owner.own_columns().find(|column| column.name == key.name))
        });
        for (column, key) in layout.columns[first..].iter_mut().zip(keys).filter(|(_, key)| key.is_text()) {
            (column.content, column.max_length) = (key.content.clone(), column.max_length.or(key.max_length));
        }
        let mut columns: Vec<_> = layout.columns[first..].iter().map(|column| column.name).collect();
        let position = columns.pop_if(|_| child.first.is_some()).zip(child.first);
        let target =
            owner.map(|(table, owner)| (table.clone(), owner.keys.iter().map(|key| key.name).collect()));
        (name, layout, Self { target, columns, position })
    }

    /// Whether `column` points at an owner that is not known.
    pub fn is_unknown_behind(&self, column: &str) -> bool {
        self.target.is_none() && self.columns.contains(&column)
    }

    /// Its index finds an owner's rows in order.
    pub fn link(&self, child: &TableName, layout: &Layout, dialect: Dialect) -> Link {
        let mut names = Names::new(&child.name, dialect);
        let (name, columns) = (names.next("owner", "fkey"), list(&self.columns, dialect));
        let foreign_key = self.target.as_ref().and_then(|(table, keys)| {
            match foreign_key::new(child, &name, &columns, table, &list(keys, dialect), dialect) {
                ForeignKey::Clause(clause) => Some(ForeignKey::Clause(clause + " ON DELETE CASCADE")),
                // Between databases that no clause can tie.
                ForeignKey::Statements(_) => None,
            }
        });
        let wanted: Vec<_> =
            self.columns.iter().copied().chain(self.position.map(|(name, _)| name)).collect();
        let kind = if self.position.is_some() { "UNIQUE INDEX" } else { "INDEX" };
        Link {
            columns: self.columns.clone(),
            target: self.target.clone(),
            is_to_owner: true,
            foreign_key,
            index: index::create(child, kind, &names.next("owner", "idx"), &list(&wanted, dialect), dialect),
            is_indexed_by_key: layout
                .keys
                .iter()
                .map(|key| key.name)
                .collect::<Vec<_>>()
                .starts_with(&wanted),
        }
    }
}
