//! Fields as expressions: selected, grouped, ordered and compared.

use vo_core::types::{Currency, Email, Location, Money};
use vo_diesel::prelude::*;

use super::model::{Locations, place};
use super::money::{Bill, Tariff, bare, bill, bills, full, money, tariff, tariffs};
use super::{Fixture, assert_fails_with, faults, fixture, run};
use crate::DIALECT;
use crate::schema::location;

diesel::table! {
    ride (id) {
        id -> Integer,
        email -> Nullable<Text>,
        seats -> Integer,
        fare_value -> BigInt,
        fare_currency -> Text,
        paid -> Nullable<Numeric>,
        start_id -> Integer,
        goal_id -> Nullable<Integer>,
        tags -> Text,
        notes -> Text,
    }
}
diesel::allow_tables_to_appear_in_same_query!(ride, location);

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = ride)]
struct Ride {
    id: i32,
    email: Option<Email>,
    seats: u8,
    #[record(composite(value, currency))]
    fare: Money,
    #[record(money(USD))]
    paid: Option<Money>,
    #[record(separate = Locations)]
    start: Location,
    #[record(separate = Locations)]
    goal: Option<Location>,
    #[record(json)]
    tags: Vec<String>,
    #[record(json)]
    notes: Vec<String>,
}

fn rides() -> (Fixture, Vec<Ride>) {
    let mut fixture = fixture();
    let columns = "id INTEGER PRIMARY KEY, email TEXT, seats INTEGER, fare_value BIGINT, fare_currency CHAR(3), paid NUMERIC(8, 2),
        start_id INTEGER, goal_id INTEGER, tags TEXT, notes TEXT";
    run(&mut fixture.conn, &format!("CREATE TABLE ride ({columns})"));
    let rows = [
        ("10 USD", "10 USD", "Oslo", "Oslo"),
        ("9.99 USD", "20 USD", "Bergen", ""),
        ("10 EUR", "10 USD", "Oslo", "Bergen"),
        ("10 USD", "", "Alta", ""),
    ];
    let ride = |(id, (fare, paid, start, goal)): (u8, (&str, &str, &str, &str))| Ride {
        id: id.into(),
        email: (id == 1).then(|| "ada@example.com".parse().unwrap()),
        seats: id,
        fare: money(fare),
        paid: paid.parse().ok(),
        start: place(start),
        goal: (!goal.is_empty()).then(|| place(goal)),
        tags: vec![start.into()],
        notes: vec![goal.into()],
    };
    let all: Vec<_> = (1..).zip(rows).map(ride).collect();
    Ride::insert_all(&mut fixture.conn, &all).unwrap();
    (fixture, all)
}

macro_rules! assert_finds {
    ($conn:expr, $table:ident: $($filter:expr => $ids:expr),* $(,)?) => {$(
        let found = $table::table.filter($filter).order($table::id).select($table::id).load::<i32>($conn);
        assert_eq!(found.unwrap(), $ids, "{}", stringify!($filter));
    )*};
}

#[test]
fn each_strategy_is_selected_alone_and_in_a_tuple() {
    let (Fixture { conn, .. }, all) = &mut rides();
    let rows = ride::table.order(ride::id);
    assert_eq!(rows.select(Ride::fare()).first(conn), Ok(all[0].fare));
    let fields = (
        Ride::start(),
        ride::id,
        Ride::fare(),
        Ride::goal(),
        Ride::email(),
        Ride::seats(),
        Ride::tags(),
        Ride::paid(),
        Ride::as_select(),
    );
    let expected = all.iter().cloned().map(|t| {
        (t.start.clone(), t.id, t.fare, t.goal.clone(), t.email.clone(), t.seats, t.tags.clone(), t.paid, t)
    });
    assert_eq!(rows.select(fields).load(conn), Ok(expected.collect::<Vec<_>>()));
    assert_eq!(rows.select(Ride::start()).into_boxed().first(conn), Ok(place("Oslo")));
    // Diesel gives a nested tuple one column for each field. That is an error, never a misread.
    assert!(
        rows.select(((ride::id, Ride::goal()), ride::id))
            .load::<((i32, Option<Location>), i32)>(conn)
            .is_err()
    );
}

#[test]
fn a_selected_field_passes_its_rules() {
    let (Fixture { conn, .. }, _) = &mut rides();
    run(conn, "UPDATE ride SET email = 'nobody', seats = 300, fare_currency = 'ZZZ', start_id = 99");
    assert_eq!(faults(ride::table.select(Ride::email()).load::<Option<Email>>(conn)), ["email:at_sign"]);
    assert_eq!(faults(ride::table.select(Ride::seats()).load::<u8>(conn)), ["seats:range"]);
    assert_eq!(
        faults(ride::table.select((ride::id, Ride::fare())).load::<(i32, Money)>(conn)),
        ["fare_currency:one_of"]
    );
    assert_eq!(faults(ride::table.select(Ride::start()).load::<Location>(conn)), ["start_id:dangling"]);
}

#[test]
fn fields_are_distinct_grouped_and_ordered() {
    let (Fixture { conn, .. }, _) = &mut rides();
    let fares = ride::table.select(Ride::fare()).distinct().order(Ride::fare().asc()).load::<Money>(conn);
    assert_eq!(fares.unwrap(), ["10 EUR", "9.99 USD", "10 USD"].map(money));
    let starts = ride::table.select(Ride::start()).distinct().order(Ride::start()).load::<Location>(conn);
    assert_eq!(starts.unwrap(), ["Alta", "Bergen", "Oslo"].map(place));
    let counts = ride::table
        .group_by(Ride::start())
        .select((Ride::start(), diesel::dsl::count_star()))
        .order(Ride::start().desc());
    assert_eq!(counts.first(conn), Ok((place("Oslo"), 2_i64)));
    let pairs =
        ride::table.group_by((Ride::fare(), Ride::tags())).select((ride::fare_currency, Ride::tags()));
    assert_eq!(pairs.load::<(Currency, Vec<String>)>(conn).unwrap().len(), 4);
    let ids = Ride::query().order((Ride::start().desc(), Ride::seats().desc())).load(conn).unwrap();
    assert_eq!(ids.iter().map(|ride| ride.id).collect::<Vec<_>>(), [3, 1, 2, 4]);
}

#[test]
fn numbers_and_money_are_ranked_within_a_currency() {
    let (Fixture { conn, .. }, _) = &mut rides();
    let ten = money("10 USD");
    assert_finds!(conn, ride:
        Ride::seats().lt(2) => [1],
        Ride::seats().ge(3) => [3, 4],
        Ride::fare().le(ten) => [1, 2, 4],
        Ride::fare().gt(money("9.99 USD")) => [1, 4],
        Ride::paid().gt(ten) => [2],
        diesel::dsl::not(Ride::paid().gt(ten)) => [1, 3, 4],
    );
    assert_fails_with(
        Ride::query().filter(Ride::paid().lt(money("1 EUR"))).load(conn),
        "must be in USD, not EUR",
    );
}

#[test]
fn fields_are_compared_with_each_other_however_each_is_stored() {
    let (Fixture { conn, .. }, _) = &mut rides();
    assert_finds!(conn, ride:
        Ride::fare().eq(Ride::paid()) => [1],
        Ride::paid().ne(Ride::fare()) => [2, 3, 4],
        Ride::fare().lt(Ride::paid()) => [2],
        Ride::paid().ge(Ride::fare()) => [1, 2],
        Ride::start().eq(Ride::goal()) => [1],
        Ride::goal().eq(Ride::goal()) => [1, 2, 3, 4],
        Ride::tags().ne(Ride::notes()) => [2, 3, 4],
    );

    let conn = &mut bills().conn;
    let all = [
        ["1.14 EUR", "1.14 EUR", "1.14 USD"],
        ["300 JPY", "3 JPY", "300 JPY"],
        ["", "", ""],
        ["", "1.001 KWD", "1.001 KWD"],
    ];
    Bill::insert_all(conn, &(1..).zip(all).map(|(id, amounts)| bill(id, amounts)).collect::<Vec<_>>())
        .unwrap();
    assert_finds!(conn, bill:
        Bill::net().eq(Bill::tax()) => [1, 3],
        Bill::net().eq(Bill::tip()) => [2, 3],
        Bill::tax().le(Bill::tip()) => [2, 4],
    );
}

#[test]
fn money_as_text_sorts_by_its_amount() {
    let conn = &mut tariffs("NUMERIC(10, 2)").conn;
    Tariff::insert_all(conn, &[full(1, "10 USD"), full(2, "9 USD"), full(3, "-20 USD"), bare(4, "1 USD")])
        .unwrap();
    let ids = tariff::table
        .filter(Tariff::written().eq(Tariff::cents()).and(Tariff::written().is_not_null()))
        .select(tariff::id);
    assert_eq!(ids.order(Tariff::written().asc()).load::<i32>(conn).unwrap(), [3, 2, 1]);
}

#[test]
fn a_filter_uses_the_index_of_its_json_path() {
    let (Fixture { conn, .. }, _) = &mut rides();
    let path = || ride::tags.text_at("[0]");
    let index = path().create_index_sql("ride_tag", DIALECT);
    if ![Dialect::Sqlite, Dialect::Postgres].contains(&DIALECT) {
        return assert!(index.unwrap_err().to_string().contains("uses no index for a JSON path"));
    }
    run(conn, &index.unwrap());
    run(conn, super::by_backend("SELECT 1", "SET enable_seqscan = off", ""));
    let plan = super::explain::explain(conn, ride::table.filter(path().eq("Oslo")).select(ride::id));
    assert!(plan.contains("ride_tag"), "{plan}");
    assert_finds!(conn, ride: path().eq("Oslo") => [1, 3]);
}
