//! The macro in hostile surroundings. Clippy checks this file too.

/// Declarations under strict lints, with the prelude's names taken and the crate renamed.
#[deny(warnings, missing_docs, unused_results, unused_qualifications, clippy::pedantic)]
pub mod strict {
    #[allow(dead_code)]
    mod shadows {
        pub struct Result;
        pub struct Ok;
        pub struct Err;
        pub struct Some;
        pub struct None;
        pub struct Box;
        pub struct Error;
        pub trait Default {}
        pub trait Clone {}
        pub trait Into {}
        pub trait From {}
        pub trait PartialEq {}
        pub trait AsRef {}
        pub mod core {}
        pub mod std {}
        pub mod serde {}
    }
    #[allow(unused_imports, clippy::wildcard_imports)]
    use shadows::*;

    use ::serde::Serialize;
    use ::vo_core as renamed;

    /// A name.
    #[renamed::value_object(crate = renamed, normalize(trim), validate(len(1..=9), regex("^a")), default = "a")]
    #[derive(Serialize, PartialOrd, Ord)]
    pub struct Name(String);

    /// A struct whose fields are named as generated locals might be.
    #[renamed::value_object(crate = renamed)]
    pub struct Sample {
        /// Documented.
        #[value(validate(range(0.0..=1.0)))]
        value: f64,
        #[value(normalize(lowercase), validate(one_of("a")), sensitive)]
        report: Option<String>,
        parts: Vec<Name>,
        #[cfg(test)]
        other: Kind,
    }

    /// A count, with all that can be asked for.
    #[renamed::value_object(crate = renamed, arbitrary, validate(range(0..=9, code = "count")))]
    #[derive(Copy, PartialOrd, Deref, Borrow, PartialEqInner, IntoIterator)]
    pub struct Count(Option<u8>);

    /// Words.
    #[renamed::value_object(crate = renamed, arbitrary, without(Hash))]
    pub struct Words {
        #[value(normalize(each(trim)), validate(each(ascii, contains('a'))))]
        value: Vec<Option<String>>,
        bytes: Count,
    }

    /// A kind.
    #[renamed::value_object(crate = renamed)]
    pub enum Kind {
        /// A variant named as the associated types are.
        Error,
        /// Another.
        Parts,
        /// And another.
        Err,
    }

    /// A choice.
    #[renamed::value_object(crate = renamed)]
    pub enum Choice {
        /// By name.
        Named(Name),
        /// By kind.
        Sorted {
            /// The kind.
            kind: Kind,
        },
    }
}

#[test]
fn the_rules_hold_there_too() {
    use strict::{Choice, Count, Kind, Name, Sample, Words};
    assert!(Words::try_new(vec![Some("b".into())], Count::new_const(None)).is_err());
    assert!(Sample::try_new(0.5, Some("A".into()), vec![Name::default()], Kind::Error).is_ok());
    assert!(Sample::try_new(1.5, None, vec![], Kind::Parts).is_err());
    assert_ne!(Choice::Named(Name::default()), Choice::Sorted { kind: Kind::Err });
}

#[test]
fn a_macro_can_declare_one() {
    macro_rules! bounded {
        ($name:ident($ty:ty), $bounds:expr) => {
            #[vo_core::value_object(validate(range($bounds)))]
            struct $name($ty);
        };
    }
    bounded!(Share(Option<f32>), 0.0..=1.0);
    assert!(Share::try_new(Some(1.0)).is_ok() && Share::try_new(Some(f32::NAN)).is_err());
}
