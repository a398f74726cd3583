//! Lets generated code follow this crate's features, which the user's crate cannot test.
//!
//! `if_serde! { { … } else { … } }` keeps the first block when the feature is on and the second,
//! which may be left out, when it is off.

#[doc(hidden)]
#[macro_export]
macro_rules! __vo_feature_on {
    ({ $($on:tt)* } $(else $off:tt)?) => { $($on)* };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __vo_feature_off {
    ($on:tt $(else { $($off:tt)* })?) => { $($($off)*)? };
}

macro_rules! switch {
    ($name:ident, $condition:meta) => {
        #[cfg(not($condition))]
        pub use crate::__vo_feature_off as $name;
        #[cfg($condition)]
        pub use crate::__vo_feature_on as $name;
    };
}

switch!(if_serde, feature = "serde");
switch!(if_json, feature = "json");
switch!(if_regex, feature = "regex");
switch!(if_arbitrary, feature = "arbitrary");
switch!(if_diesel, feature = "diesel");
switch!(if_described, any(feature = "diesel", feature = "schemars"));
switch!(if_schemars, feature = "schemars");
switch!(if_graphql, feature = "async-graphql");
switch!(if_labelled, any(feature = "schemars", feature = "async-graphql"));
