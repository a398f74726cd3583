//! What generated code and `vo-diesel` call. Not public API: it changes in any release.
#![allow(missing_docs)]

#[cfg(feature = "serde")]
pub use serde;

pub use crate::__vo_description_of as description_of;
pub use crate::detect::features::*;
pub use crate::detect::offer;
pub use crate::gate::*;
#[cfg(feature = "json")]
pub use crate::json::diagnosis::survey;
pub use crate::rules::floats::Floats;
#[cfg(feature = "regex")]
pub use crate::rules::pattern::Pattern;
pub use crate::rules::text::TextRule;
pub use crate::rules::{describe, each, normalize, validate};
#[cfg(feature = "json")]
pub use crate::wire::session::Survey;

macro_rules! modules {
    ($($name:ident = $($path:ident)::+ if $condition:meta;)*) => {$(
        #[cfg($condition)]
        pub mod $name {
            pub use crate::$($path)::+::*;
        }
    )*};
}

modules! {
    arbitrary = arbitrary if feature = "arbitrary";
    graphql = graphql if feature = "async-graphql";
    label = label if any(feature = "schemars", feature = "async-graphql");
    money = types::money::units if feature = "money";
    schema = schema if feature = "schemars";
    sql = sql if feature = "diesel";
    version = json::version if feature = "json";
    wire = wire if feature = "serde";
}
