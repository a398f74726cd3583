use crate::Order;

/// Something that has happened, and is stored.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Event {
    /// An order was placed.
    OrderPlaced {
        /// The order's id.
        id: i32,
        /// The order.
        order: Order,
    },
    /// An order was cancelled.
    OrderCancelled {
        /// The order's id.
        id: i32,
        /// The order.
        order: Order,
    },
}

/// Passes events on to whoever cares.
pub trait Publisher: Send + Sync {
    /// Called once for each event, after its transaction has committed.
    fn publish(&self, event: &Event);
}
