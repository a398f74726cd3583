//! The names of tables and views.

use diesel::expression::SqlLiteral;
use diesel::internal::table_macro::StaticQueryFragment;
use diesel::query_builder::AsQuery;
use diesel::query_source::{NamedTable, QueryRelation};
use diesel::sql_types::Integer;
use diesel::{QuerySource, Table, dsl};

use super::Dialect;

/// What `table!` or `view!` declared.
pub trait Relation: QueryRelation + Default + 'static {
    /// Lends the name of its schema, if it has one, and its own.
    fn with_name<T>(read: impl FnOnce(Option<&str>, &str) -> T) -> T;
}

impl<R: QueryRelation + Default + 'static> Relation for R
where
    AsTable<R>: NamedTable,
{
    #[inline]
    fn with_name<T>(read: impl FnOnce(Option<&str>, &str) -> T) -> T {
        let table = AsTable(R::default());
        read(table.schema(), table.table())
    }
}

/// Diesel tells the name of a table only, so this passes for one. It is in no query.
pub struct AsTable<R>(R);

impl<R: StaticQueryFragment> StaticQueryFragment for AsTable<R> {
    type Component = R::Component;
    const STATIC_COMPONENT: &'static R::Component = R::STATIC_COMPONENT;
}

impl<R> QuerySource for AsTable<R> {
    type FromClause = ();
    type DefaultSelection = SqlLiteral<Integer>;

    fn from_clause(&self) {}

    fn default_selection(&self) -> SqlLiteral<Integer> {
        dsl::sql("1")
    }
}

impl<R: AsQuery> AsQuery for AsTable<R> {
    type SqlType = R::SqlType;
    type Query = R::Query;

    fn as_query(self) -> R::Query {
        self.0.as_query()
    }
}

impl<R: AsQuery> Table for AsTable<R> {
    type PrimaryKey = SqlLiteral<Integer>;
    type AllColumns = SqlLiteral<Integer>;

    fn primary_key(&self) -> SqlLiteral<Integer> {
        self.default_selection()
    }

    fn all_columns() -> SqlLiteral<Integer> {
        dsl::sql("1")
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct TableName {
    pub schema: Option<String>,
    pub name: String,
}

impl TableName {
    pub fn of<R: Relation>() -> Self {
        R::with_name(|schema, name| Self { schema: schema.map(str::to_owned), name: name.to_owned() })
    }

    pub fn quoted(&self, dialect: Dialect) -> String {
        let names: Vec<_> = self.schema.iter().chain([&self.name]).map(|name| dialect.quote(name)).collect();
        names.join(".")
    }
}
