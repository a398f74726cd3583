use diesel::backend::Backend;
use diesel::connection::{DefaultLoadingMode, LoadConnection};
use diesel::query_builder::{AstPass, Query, QueryFragment, QueryId};
use diesel::row::Row;
use diesel::sql_types::{Text, Untyped};
use diesel::{Connection, QueryResult};

use super::by_backend;
use crate::Conn;

/// The plan of a query on SQLite or PostgreSQL.
pub fn explain(conn: &mut Conn, query: impl QueryFragment<<Conn as Connection>::Backend>) -> String {
    struct Explain<Q>(Q);

    impl<Q> QueryId for Explain<Q> {
        type QueryId = ();
        const HAS_STATIC_QUERY_ID: bool = false;
    }

    impl<Q> Query for Explain<Q> {
        type SqlType = Untyped;
    }

    impl<Q: QueryFragment<DB>, DB: Backend> QueryFragment<DB> for Explain<Q> {
        fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
            out.push_sql(by_backend("EXPLAIN QUERY PLAN ", "EXPLAIN ", ""));
            self.0.walk_ast(out)
        }
    }

    let rows = LoadConnection::<DefaultLoadingMode>::load(conn, Explain(query)).unwrap().map(Result::unwrap);
    rows.map(|row| row.get_value::<Text, String, _>(row.field_count() - 1).unwrap()).collect()
}
