//! The storage derives in hostile surroundings. Clippy checks this file too.

/// Declarations under strict lints, with the prelude's names taken and the crate renamed.
#[deny(warnings, missing_docs, unused_results, clippy::pedantic)]
pub mod strict {
    #[allow(dead_code)]
    mod shadows {
        pub struct Result;
        pub struct Ok;
        pub struct Some;
        pub struct None;
        pub trait Default {}
        pub trait Clone {}
        pub mod core {}
        pub mod diesel {}
    }
    #[allow(unused_imports, clippy::wildcard_imports)]
    use shadows::*;
    use vo_diesel as renamed;

    /// Named as a type that the derive declares might be.
    #[vo_core::value_object]
    pub struct Parts {
        value: i64,
        currency: String,
    }

    /// A value table.
    #[derive(renamed::ValueTable)]
    #[value_table(crate = renamed, table = crate::schema::word, value = String, column = spelling)]
    pub struct Words;

    /// A record.
    #[derive(renamed::Record)]
    #[record(crate = renamed, table = crate::schema::parcel)]
    pub struct Parcel {
        /// The key.
        pub id: Option<i32>,
        /// A field named by a keyword.
        #[record(composite(value = cents, currency), prefix = "price")]
        pub r#type: Parts,
    }
}

#[test]
fn they_work_there_too() {
    use strict::{Parcel, Parts, Words};
    use vo_diesel::prelude::*;

    let conn = &mut crate::storage::fixture().conn;
    assert_eq!(Parcel { id: None, r#type: Parts::new(1, "a") }.insert(conn), Ok(1));
    let found = Parcel::query().filter(Parcel::r#type().eq(Parts::new(1, "a"))).first(conn);
    assert_eq!((found.unwrap().id, Words::intern(conn, &"a".to_owned())), (Some(1), Ok(1)));
}
