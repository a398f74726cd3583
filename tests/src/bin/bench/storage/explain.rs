//! Asks the database and the connection how they run a query.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use diesel::connection::{InstrumentationEvent, LoadConnection};
use diesel::prelude::*;
use diesel::query_builder::{AstPass, Query, QueryFragment, QueryId};
use diesel::row::NamedRow;
use diesel::sql_types::{Text, Untyped};

use super::{BY_INDEX, Conn, Db, EXPLAIN, FULL_SCAN, PLAN_COLUMN};

struct Explain<Q>(Q);

impl<Q: QueryFragment<Db>> QueryFragment<Db> for Explain<Q> {
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, Db>) -> QueryResult<()> {
        out.push_sql(EXPLAIN);
        self.0.walk_ast(out)
    }
}

impl<Q> QueryId for Explain<Q> {
    type QueryId = ();
    const HAS_STATIC_QUERY_ID: bool = false;
}

impl<Q> Query for Explain<Q> {
    type SqlType = Untyped;
}

/// Fails if the plan reads any table from end to end.
pub fn assert_uses_index(conn: &mut Conn, query: impl QueryFragment<Db>) {
    let rows = <Conn as LoadConnection>::load(conn, Explain(query)).unwrap();
    let steps: Vec<_> =
        rows.map(|row| NamedRow::get::<Text, String>(&row.unwrap(), PLAN_COLUMN).unwrap()).collect();
    let plan = steps.join("\n");
    assert!(
        BY_INDEX.iter().any(|word| plan.to_lowercase().contains(word)) && !plan.contains(FULL_SCAN),
        "{plan}"
    );
}

/// Fails unless `work` puts exactly one statement into the cache of a new connection. One that
/// Diesel does not cache puts none there.
pub fn assert_prepares_once(mut conn: Conn, work: impl FnOnce(&mut Conn)) {
    let cached = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&cached);
    conn.set_instrumentation(move |event: InstrumentationEvent<'_>| {
        if matches!(event, InstrumentationEvent::CacheQuery { .. }) {
            counter.fetch_add(1, Ordering::Relaxed);
        }
    });
    work(&mut conn);
    assert_eq!(cached.load(Ordering::Relaxed), 1, "statements put into the cache");
}
