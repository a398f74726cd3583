//! What holds on every database. Each scenario is written once and runs through both APIs.

/// Makes two tests of each function that takes a [`client::Client`].
macro_rules! through_both_apis {
    ($($scenario:ident),* $(,)?) => {$(
        mod $scenario {
            use crate::scenarios::client::{Api, with_client};

            #[test]
            fn rest() {
                with_client(Api::Rest, super::$scenario);
            }

            #[test]
            fn graphql() {
                with_client(Api::GraphQl, super::$scenario);
            }
        }
    )*};
}

mod accounts;
mod catalogue;
pub mod client;
mod orders;
pub mod server;
mod start;
