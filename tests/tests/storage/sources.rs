//! Records from views, `sql_query` and aliases.

use vo_core::types::{Email, Location, Money};
use vo_diesel::prelude::*;

use super::model::{Locations, place};
use super::money::money;
use super::{Fixture, assert_fails_with, by_backend, faults, findings, fixture, run, serial};
use crate::schema::location;

diesel::table! {
    staff (id) { id -> Integer, email -> Text, pay -> Numeric, office_id -> Nullable<Integer>, boss_id -> Nullable<Integer> }
}
diesel::table! { desk (id) { id -> Integer, staff_id -> Integer, site_id -> Integer } }
diesel::view! { payroll { email -> Text, pay -> Nullable<Numeric>, office_id -> Nullable<Integer> } }
diesel::joinable!(desk -> staff (staff_id));
diesel::allow_tables_to_appear_in_same_query!(staff, desk, payroll, location);

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = staff, identifiable)]
struct Staff {
    id: Option<i32>,
    email: Email,
    #[record(money(EUR))]
    pay: Money,
    #[record(separate = Locations)]
    office: Option<Location>,
    boss_id: Option<i32>,
}

#[derive(Record, Associations, Debug, PartialEq)]
#[record(table = desk, identifiable)]
#[diesel(table_name = desk, belongs_to(Staff))]
struct Desk {
    id: i32,
    staff_id: i32,
    #[record(separate = Locations)]
    site: Location,
}

#[derive(Record, Debug, PartialEq)]
#[record(table = payroll)]
struct Payslip {
    email: Email,
    #[record(money(EUR))]
    pay: Money,
    #[record(separate = Locations)]
    office: Option<Location>,
}

#[derive(Record, Debug, PartialEq)]
#[record(table = payroll)]
struct Payee {
    #[record(key)]
    email: Email,
}

/// Its own derive stands.
#[derive(Record, QueryableByName, Debug, PartialEq)]
#[record(table = desk)]
#[diesel(table_name = desk)]
struct Seating {
    id: i32,
    #[diesel(column_name = site_id)]
    staff_id: i32,
}

fn office() -> (Fixture, [Staff; 2]) {
    let mut fixture = fixture();
    run(
        &mut fixture.conn,
        &format!(
            "CREATE TABLE staff ({}, email VARCHAR(40) NOT NULL, pay NUMERIC(8, 2) NOT NULL, office_id INTEGER, boss_id INTEGER);
            CREATE TABLE desk (id INTEGER PRIMARY KEY, staff_id INTEGER NOT NULL, site_id INTEGER NOT NULL);
            CREATE VIEW payroll AS SELECT email, pay * 12 AS pay, office_id FROM staff",
            serial()
        ),
    );
    let boss = Staff {
        id: None,
        email: "ada@example.com".parse().unwrap(),
        pay: money("10.50 EUR"),
        office: Some(place("Oslo")),
        boss_id: None,
    };
    let clerk = Staff {
        email: "bob@example.com".parse().unwrap(),
        pay: money("2 EUR"),
        office: None,
        boss_id: Some(1),
        ..boss.clone()
    };
    let mut all = [boss, clerk];
    all.iter_mut().for_each(|record| record.save(&mut fixture.conn).unwrap());
    (fixture, all)
}

#[test]
fn a_view_loads_filters_and_is_audited() {
    let (Fixture { conn, .. }, [boss, _]) = &mut office();
    let slip = Payslip { email: boss.email.clone(), pay: money("126 EUR"), office: boss.office.clone() };
    assert_eq!(Payslip::query().filter(Payslip::office().eq(&boss.office)).load(conn).unwrap(), [slip]);
    assert_eq!(payroll::view.select(Payslip::pay().sum()).get_result(conn), Ok(Some(money("150 EUR"))));
    assert_eq!(Payee::find(conn, boss.email.clone()).unwrap().email, boss.email);
    assert_fails_with(Payslip::find(conn, ()), "has no key");

    run(conn, "UPDATE staff SET email = 'Bob@example.com' WHERE id = 2");
    let report = Payslip::repair(conn).unwrap();
    assert_eq!(
        (report.rows(), findings(&report)),
        (2, vec![": payroll.email: is not in canonical form".to_owned()])
    );
    assert_eq!(Payee::audit(conn).unwrap().findings()[0].key(), "Bob@example.com");
}

#[test]
fn sql_query_finds_columns_by_name_and_guesses_none() {
    let (Fixture { conn, .. }, all) = &mut office();
    let mut query = |columns: &str| {
        let from = "FROM staff LEFT JOIN location l ON l.id = office_id ORDER BY staff.id";
        diesel::sql_query(format!("SELECT {columns} {from}")).load::<Staff>(conn)
    };
    assert_eq!(query("latitude, longitude, region, city AS office_city, 1 AS city, staff.*").unwrap(), *all);
    assert_fails_with(query("staff.*"), "the query has no column `office_city`");
    assert_fails_with(query("l.*, staff.*"), "the query has several columns named `id`");
    assert_fails_with(query("staff.id"), "the query has no column `email`");
    assert_eq!(
        faults(query("staff.id, 'x' AS email, pay, office_id, boss_id, city, region, longitude, latitude")),
        ["email:at_sign"]
    );
    assert_eq!(
        diesel::sql_query("SELECT 1 AS id, 2 AS site_id").load(conn),
        Ok(vec![Seating { id: 1, staff_id: 2 }])
    );
}

#[test]
fn a_record_and_its_fields_load_through_an_alias() {
    let (Fixture { conn, .. }, [boss, clerk]) = &mut office();
    let manager = diesel::alias!(staff as manager);
    let joined = staff::table
        .left_join(manager.on(staff::boss_id.eq(manager.field(staff::id).nullable())))
        .order(staff::id);
    let pairs = joined
        .select((Staff::as_select(), Staff::aliased(manager).nullable()))
        .load::<(Staff, Option<Staff>)>(conn);
    assert_eq!(pairs.unwrap(), [(boss.clone(), None), (clerk.clone(), Some(boss.clone()))]);

    let their_pay = manager.fields(Staff::pay());
    assert_eq!(joined.select(their_pay.nullable()).load(conn), Ok(vec![None, Some(boss.pay)]));
    let is_below = Staff::pay().lt(their_pay).and(manager.fields(Staff::office()).eq(&boss.office));
    assert_eq!(joined.filter(is_below).select(Staff::email()).load(conn), Ok(vec![clerk.email.clone()]));
}

#[test]
fn two_records_with_separate_fields_share_a_query() {
    let (Fixture { conn, .. }, [boss, clerk]) = &mut office();
    let desk = Desk { id: 1, staff_id: 1, site: place("Bergen") };
    desk.insert(conn).unwrap();
    let both = staff::table
        .left_join(desk::table)
        .order(staff::id)
        .select((Staff::as_select(), Option::<Desk>::as_select()));
    assert_eq!(
        both.load::<(Staff, Option<Desk>)>(conn).unwrap(),
        [(boss.clone(), Some(desk)), (clerk.clone(), None)]
    );
    assert_eq!(staff::table.find(1).select(Staff::as_select()).first(conn).as_ref(), Ok(&*boss));
}

#[test]
fn children_belong_to_a_parent_whose_key_is_an_option() {
    let (Fixture { conn, .. }, all) = &mut office();
    let desk = Desk { id: 1, staff_id: 2, site: place("Bergen") };
    desk.insert(conn).unwrap();
    let desks = Desk::belonging_to(&all[..]).select(Desk::as_select()).load(conn).unwrap();
    assert_eq!(desks.grouped_by(&all[..]), [vec![], vec![desk]]);
    assert_eq!(Desk::belonging_to(&all[0]).count().get_result(conn), Ok(0));
}

#[test]
fn a_given_key_needs_no_returning() {
    let (Fixture { conn, .. }, [boss, _]) = &mut office();
    let rule = "CREATE TABLE newer () INHERITS (staff);
        CREATE RULE route AS ON INSERT TO staff WHERE new.id > 5 DO INSTEAD INSERT INTO newer VALUES (new.*)";
    run(conn, by_backend("SELECT 1", rule, "SELECT 1"));
    let (one, other) = (Staff { id: Some(8), ..boss.clone() }, Staff { id: Some(9), ..boss.clone() });
    assert_eq!(one.insert(conn), Ok(8));
    Staff::insert_all(conn, [&other]).unwrap();
    assert_eq!(Staff::query().filter(staff::id.gt(5)).order(staff::id).load(conn).unwrap(), [one, other]);
}
