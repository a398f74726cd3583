//! The subscriber to the market's events, which the market knows only as a [`Publisher`].

use std::fmt;
use std::io::{self, Write};

use shop_domain::{Event, Order, Publisher};

/// Logs the notification that a real shop would send.
pub struct Log;

impl Publisher for Log {
    fn publish(&self, event: &Event) {
        let (id, order, what) = match event {
            Event::OrderPlaced { id, order } => (id, order, "placed"),
            Event::OrderCancelled { id, order } => (id, order, "cancelled"),
        };
        let Order { buyer_id, item_id, quantity, paid, .. } = order;
        log(format_args!(
            "notify user {buyer_id}: order {id} {what}, {quantity} of item {item_id} for {paid}"
        ));
    }
}

/// Unlike `eprintln!`, this does not panic when stderr is closed.
pub fn log(line: fmt::Arguments<'_>) {
    let _ = writeln!(io::stderr(), "{line}");
}
