//! Generated DDL follows the `table!`, not what a value's type suggests.

use diesel::backend::Backend;
use diesel::deserialize::{self, FromSql};
use diesel::serialize::{self, Output, ToSql};
use diesel::sql_types::{Integer, Text};
use vo_core::value_object;
use vo_diesel::prelude::*;

use super::model::{Username, name};
use super::{by_backend, fixture_with, number, run};
use crate::DIALECT;

/// A unit enum that is stored as one of two constants of its own.
macro_rules! own_sql {
    ($name:ident as $sql:ident, $stored:ty, $owned:ty, $user:literal, $team:literal) => {
        #[value_object(without(Sql))]
        #[derive(diesel::AsExpression)]
        #[diesel(sql_type = $sql)]
        enum $name {
            User,
            Team,
        }

        impl<DB: Backend> ToSql<$sql, DB> for $name
        where
            $stored: ToSql<$sql, DB>,
        {
            fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, DB>) -> serialize::Result {
                <$stored as ToSql<$sql, DB>>::to_sql(if *self == Self::User { &$user } else { &$team }, out)
            }
        }

        impl<DB: Backend> FromSql<$sql, DB> for $name
        where
            $owned: FromSql<$sql, DB>,
        {
            fn from_sql(raw: DB::RawValue<'_>) -> deserialize::Result<Self> {
                Ok(if <$owned>::from_sql(raw)? == $user { Self::User } else { Self::Team })
            }
        }
    };
}
own_sql!(Numbered as Integer, i32, i32, 0, 1);
own_sql!(Coded as Text, str, String, "u", "a team");

diesel::table! {
    owner (id) {
        id -> Integer,
        numbered -> Integer,
        coded -> Text,
        #[max_length = 30]
        login -> Text,
        #[max_length = 40]
        tags -> Text,
    }
}

#[derive(Record, Debug, PartialEq)]
#[record(table = owner)]
struct Owner {
    numbered: Numbered,
    coded: Coded,
    login: Username,
    #[record(json)]
    tags: Vec<u8>,
}

#[test]
fn a_type_with_its_own_sql_gets_the_tables_column_and_no_check() {
    let sql = Owner::create_table_sql(DIALECT).unwrap();
    let conn = &mut fixture_with(&sql).conn;
    let owner = Owner { numbered: Numbered::Team, coded: Coded::Team, login: name("ada"), tags: vec![] };
    owner.insert(conn).unwrap();
    super::assert_matches(Owner::check_schema(conn));
    assert_eq!(Owner::query().first(conn), Ok(owner));
    assert_eq!(number(conn, "SELECT count(*) FROM owner WHERE numbered = 1 AND coded = 'a team'"), 1);
    assert!(sql.contains(" VARCHAR(30)") && sql.contains(" VARCHAR(40)") && !sql.contains("ENUM"), "{sql}");
    let not_json = diesel::update(owner::table).set(owner::tags.eq("[")).execute(conn);
    assert_eq!(not_json.is_err(), by_backend(true, false, true));
}

#[test]
fn a_limit_is_not_taken_from_how_a_value_prints() {
    #[value_object(without(Debug))]
    #[derive(PartialOrd)]
    struct Cents(i32);

    impl std::fmt::Debug for Cents {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            write!(f, "{}", self.get() / 100)
        }
    }

    #[value_object(validate(range(..=Cents::new(500))))]
    struct Tip(Cents);

    #[derive(Record)]
    #[record(table = owner)]
    struct Tipped {
        numbered: Tip,
    }
    let conn = &mut fixture_with(&Tipped::create_table_sql(DIALECT).unwrap()).conn;
    assert_eq!(Tipped { numbered: Tip::try_new(Cents::new(500)).unwrap() }.insert(conn), Ok(1));
}

#[test]
fn constraints_run_also_when_there_are_none() {
    #[derive(Record)]
    #[record(table = owner)]
    struct Bare {
        coded: String,
    }
    let conn = &mut fixture_with(&Bare::create_table_sql(DIALECT).unwrap()).conn;
    let sql = Bare::add_constraints_sql(DIALECT).unwrap();
    assert!(sql.ends_with(";\n"), "{sql}");
    run(conn, &sql);
}

#[test]
fn a_pruned_id_goes_to_no_other_value() {
    use super::model::{Locations, place};
    let referrer = "CREATE TABLE visit (location_id INTEGER REFERENCES location (id))";
    let conn = &mut fixture_with(&(Locations::create_table_sql(DIALECT).unwrap() + referrer)).conn;
    let first = Locations::intern(conn, &place("A")).unwrap();
    assert_eq!(Locations::prune(conn), Ok(1));
    assert!(Locations::intern(conn, &place("B")).unwrap() > first);
}
