//! One-part values as plain columns of a `MultiConnection`.

use diesel::connection::SimpleConnection;
use diesel::prelude::*;
use vo_core::types::{Email, Latitude};
use vo_diesel::ValueError;

use crate::storage::fixture_with;
use crate::storage::model::{Plan, Quantity};

#[derive(diesel::MultiConnection)]
enum AnyConnection {
    Postgres(PgConnection),
    Sqlite(SqliteConnection),
}

diesel::table! { member (id) { id -> Integer, email -> Nullable<Text>, plan -> Text, seats -> Integer, latitude -> Double } }

#[derive(Queryable, Insertable, Debug, PartialEq)]
#[diesel(table_name = member, treat_none_as_default_value = false)]
struct Member {
    id: i32,
    email: Option<Email>,
    plan: Plan,
    seats: Quantity,
    latitude: Latitude,
}

#[test]
fn values_are_written_compared_and_validated_on_each_database() {
    let postgres = fixture_with("");
    for url in [postgres.database.url(), ":memory:"] {
        let conn = &mut AnyConnection::establish(url).unwrap();
        let columns =
            "id INTEGER PRIMARY KEY, email TEXT, plan TEXT, seats INTEGER, latitude DOUBLE PRECISION";
        conn.batch_execute(&format!("CREATE TABLE member ({columns})")).unwrap();
        let (seats, latitude) = (Quantity::try_new(3).unwrap(), Latitude::try_new(59.91).unwrap());
        let record =
            Member { id: 1, email: "ada@example.com".parse().ok(), plan: Plan::Pro, seats, latitude };
        diesel::insert_into(member::table).values(&record).execute(conn).unwrap();
        let found = member::table.filter(member::email.eq(&record.email).and(member::plan.eq(Plan::Pro)));
        assert_eq!(found.first(conn).as_ref(), Ok(&record));

        for (change, code) in
            [("latitude = 91", "range"), ("plan = 'Gold'", "one_of"), ("email = 'nobody'", "at_sign")]
        {
            conn.batch_execute(&format!("UPDATE member SET {change}")).unwrap();
            let error = ValueError::find(&member::table.first::<Member>(conn).unwrap_err()).unwrap();
            assert_eq!(error.violations()[0].violation().code(), code);
        }
    }
}
