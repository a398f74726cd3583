//! Enums, unsigned integers and collations of MariaDB's own.

use vo_diesel::prelude::*;

use crate::DIALECT;
use crate::schema::{sample, special};
use crate::storage::model::{Locations, Plan, cities, place};
use crate::storage::{faults, fixture, fixture_with, run};

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = special)]
struct Account {
    id: Option<u64>,
    #[record(native_enum)]
    plan: Plan,
    tiny: i32,
    byte: i32,
    huge: u64,
}

#[test]
fn enums_and_unsigned_columns_come_back_also_from_generated_ddl() {
    let account = Account { id: None, plan: Plan::Pro, tiny: -128, byte: 255, huge: u64::MAX };
    for mut fixture in [fixture(), fixture_with(&Account::create_table_sql(DIALECT).unwrap())] {
        let conn = &mut fixture.conn;
        assert_eq!(account.insert(conn), Ok(1));
        assert_eq!(
            Account::query().filter(Account::plan().eq(Plan::Pro)).load(conn),
            Ok(vec![Account { id: Some(1), ..account.clone() }])
        );
        assert_eq!(faults(Account { tiny: 128, ..account.clone() }.insert(conn)), ["tiny:range"]);
        assert_eq!(faults(Account { byte: -1, ..account.clone() }.insert(conn)), ["byte:range"]);
    }
}

#[test]
fn a_key_with_a_default_is_never_mistaken_for_an_earlier_id() {
    let conn = &mut fixture().conn;
    run(conn, "ALTER TABLE special MODIFY id BIGINT UNSIGNED NOT NULL DEFAULT 70");
    Locations::intern(conn, &place("A")).unwrap();
    match (Account { id: None, plan: Plan::Pro, tiny: 0, byte: 0, huge: 0 }).insert(conn) {
        outcome if DIALECT == Dialect::Mysql => assert_eq!(faults(outcome), ["id:required"]),
        outcome => assert_eq!(outcome, Ok(70)),
    }
}

#[test]
fn a_boolean_column_may_hold_any_byte() {
    let conn = &mut fixture().conn;
    #[derive(Record, Debug)]
    #[record(table = sample)]
    struct Flag {
        flag: bool,
    }
    run(conn, "INSERT INTO sample (flag) VALUES (2)");
    assert_eq!(faults(Flag::query().first(conn)), ["flag:range"]);
}

#[test]
fn generated_ddl_overrides_the_default_collation() {
    let lax = "ALTER DATABASE CHARACTER SET utf8mb4 COLLATE utf8mb4_general_ci;\n";
    let conn = &mut fixture_with(&(lax.to_owned() + &Locations::create_table_sql(DIALECT).unwrap())).conn;
    Locations::intern_all(conn, &["Malmö", "Malmo"].map(place)).unwrap();
    assert_eq!(cities(conn), ["Malmo", "Malmö"]);

    run(
        conn,
        "DELETE FROM location WHERE city = 'Malmo'; ALTER TABLE location MODIFY city VARCHAR(200) NOT NULL",
    );
    assert_eq!(
        faults(Locations::intern(conn, &place("Malmo"))),
        ["city,region,longitude,latitude:collision"]
    );
}

#[test]
fn an_audit_passes_over_no_row_of_a_table_whose_key_is_an_enum() {
    #[derive(Record)]
    #[record(table = crate::schema::seat)]
    struct Seat {
        #[record(key)]
        hall: String,
        #[record(key)]
        number: i32,
    }

    let conn = &mut fixture().conn;
    run(conn, "ALTER TABLE seat MODIFY hall ENUM('Zed', 'Abe')");
    let seats: Vec<_> = (0..2500)
        .map(|number| Seat { hall: if number < 1500 { "Zed" } else { "Abe" }.into(), number })
        .collect();
    Seat::insert_all(conn, &seats).unwrap();
    assert_eq!(Seat::audit(conn).unwrap().rows(), 2500);
}
