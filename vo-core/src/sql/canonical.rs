//! Tells an audit whether a normaliser changed what a column held.
//!
//! Values nest through `FromSql`, which returns nothing but the value, hence the thread-local.

use std::cell::Cell;

#[derive(Clone, Copy, PartialEq)]
enum Watch {
    Off,
    Unchanged,
    Changed,
}

thread_local! {
    static WATCH: Cell<Watch> = const { Cell::new(Watch::Off) };
    static UNPADDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `read` as if no `CHAR(n)` column filled its text up with spaces.
pub fn without_padding<T>(read: impl FnOnce() -> T) -> T {
    struct Restore(bool);

    impl Drop for Restore {
        fn drop(&mut self) {
            UNPADDED.set(self.0);
        }
    }

    let _outer = Restore(UNPADDED.replace(true));
    read()
}

pub(super) fn ignores_padding() -> bool {
    UNPADDED.get()
}

/// Runs `read`, and tells whether all that it read was stored in canonical form.
pub fn watch_canonical<T>(read: impl FnOnce() -> T) -> (T, bool) {
    let outer = WATCH.replace(Watch::Unchanged);
    let value = read();
    (value, WATCH.replace(outer) == Watch::Unchanged)
}

#[inline]
pub(super) fn is_watched() -> bool {
    WATCH.get() != Watch::Off
}

pub(super) fn report_change() {
    if is_watched() {
        WATCH.set(Watch::Changed);
    }
}
