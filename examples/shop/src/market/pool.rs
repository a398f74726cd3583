//! A pool that waits long for a busy connection, but not for a server that is gone.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use diesel::r2d2::{self, PooledConnection};

use super::{Error, Result};
use crate::Store;
use crate::postgres::Postgres;

const SIZE: u32 = 8;
const WAIT_FOR_TURN: Duration = Duration::from_secs(30);
const WAIT_FOR_SERVER: Duration = Duration::from_secs(2);
/// Short, or requests would queue for the threads that wait.
const WAIT_WHILE_DOWN: Duration = Duration::from_millis(100);

pub struct Pool {
    connections: r2d2::Pool<Postgres>,
    is_down: AtomicBool,
}

impl Pool {
    pub fn new(postgres: Postgres) -> Self {
        // r2d2 also takes half this timeout as its longest pause between attempts to connect.
        let builder =
            r2d2::Pool::builder().max_size(SIZE).min_idle(Some(1)).connection_timeout(WAIT_FOR_SERVER);
        Self { connections: builder.build_unchecked(postgres), is_down: AtomicBool::new(false) }
    }

    pub fn with<T>(&self, work: impl FnOnce(&mut Store<'_>) -> Result<T>) -> Result<T> {
        let mut conn = self.get()?;
        let store = &mut Store::Postgres(&mut conn);
        work(store).map_err(|error| match error {
            Error::Internal(cause) if store.ping().is_err() => Error::Unavailable(cause),
            error => error,
        })
    }

    fn get(&self) -> Result<PooledConnection<Postgres>> {
        let started = Instant::now();
        loop {
            let patience = if self.is_down.load(Relaxed) { WAIT_WHILE_DOWN } else { WAIT_FOR_SERVER };
            let conn = self.connections.get_timeout(patience);
            // Dead connections have been dropped by now, so any that are left are in use.
            let is_down = conn.is_err() && self.connections.state().connections == 0;
            self.is_down.store(is_down, Relaxed);
            if conn.is_ok() || is_down || started.elapsed() >= WAIT_FOR_TURN {
                return conn.map_err(|cause| Error::Unavailable(cause.into()));
            }
        }
    }
}
