//! The `shop` command on PostgreSQL.

#[path = "support/postgres.rs"]
mod support;

use std::process::Command;
use std::thread;

use diesel::connection::SimpleConnection;
use diesel::dsl::sql;
use diesel::prelude::*;
use diesel::sql_types::{Bool, Text};
use support::Database;

/// The exit code, stdout and stderr.
fn shop(url: &str, arguments: &str) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_shop"));
    let output = command.args(["--database", url]).args(arguments.split(' ')).output().unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[track_caller]
fn ok(database: &Database, arguments: &str) -> String {
    let (code, stdout, stderr) = shop(&database.url(), arguments);
    assert_eq!((code, stderr.as_str()), (Some(0), ""));
    stdout
}

fn with_bakery() -> Database {
    let database = Database::new();
    let place = "--city Lima --longitude -77.5 --latitude -12 --open-hours 24/7";
    assert_eq!(ok(&database, &format!("add --name Bakery --currency PLN --email A@b.pl {place}")), "1\n");
    database
}

#[test]
fn shops_are_added_listed_and_sold_from() {
    let database = with_bakery();
    assert_eq!(ok(&database, "sell 1 --price 4,50"), "sold an item for 4.50 PLN; the balance is 4.50 PLN\n");
    assert_eq!(shop(&database.url(), "sell 1 --price 1EUR").0, Some(2));
    assert_eq!(ok(&database, "list"), "1\tBakery\ta@b.pl\t4.50 PLN\tLima\t24/7\n");
}

#[test]
fn concurrent_sales_lose_no_money() {
    let database = with_bakery();
    thread::scope(|scope| {
        for _ in 0..16 {
            scope.spawn(|| ok(&database, "sell 1 --price 1"));
        }
    });
    assert!(ok(&database, "list").contains("\t16.00 PLN\t"));
}

#[test]
fn a_sale_waits_for_another_programs_change_and_keeps_it() {
    let database = with_bakery();
    let other = &mut database.connect();
    other.batch_execute("BEGIN; UPDATE shop SET balance_value = 100").unwrap();
    let blocks = "EXISTS (SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid)))";
    let url = database.url();
    let sale = thread::spawn(move || shop(&url, "sell 1 --price 1"));
    while !sale.is_finished() && !diesel::select(sql::<Bool>(blocks)).get_result::<bool>(other).unwrap() {
        thread::yield_now();
    }
    other.batch_execute("COMMIT").unwrap();
    assert_eq!(sale.join().unwrap().1, "sold an item for 1.00 PLN; the balance is 2.00 PLN\n");
}

#[test]
fn an_audit_repairs_and_names_invalid_values() {
    let database = with_bakery();
    database.connect().batch_execute("UPDATE shop SET email_address = 'A@B.PL'").unwrap();
    assert!(ok(&database, "audit --repair").ends_with(", 1 repaired\n"));
    database.connect().batch_execute("UPDATE shop SET balance_currency = 'QQQ'").unwrap();
    let (code, stdout, _) = shop(&database.url(), "audit");
    assert!(code == Some(1) && stdout.starts_with("shop 1: shop.balance_currency"), "{stdout}");
}

#[test]
fn a_bad_url_gets_one_line_without_its_password() {
    let (code, _, stderr) = shop("postgres://user:sesame@/shops?port=none", "list");
    assert_eq!((code, stderr.lines().count()), (Some(2), 1), "{stderr}");
    assert!(stderr.contains("cannot open the database") && !stderr.contains("sesame"), "{stderr}");
}

fn has_table(database: &Database, name: &str) -> bool {
    let found = sql::<Bool>("to_regclass(").bind::<Text, _>(name).sql(") IS NOT NULL");
    diesel::select(found).get_result(&mut database.connect()).unwrap()
}

#[test]
fn reading_needs_no_right_to_write_and_makes_no_tables() {
    let empty = Database::new();
    assert_eq!(ok(&empty, "list --json"), "[]\n");
    assert!(ok(&empty, "audit").starts_with("checked 0 shops") && !has_table(&empty, "shop"));

    let database = with_bakery();
    let (role, url) = database.reader();
    for arguments in ["list", "audit"] {
        assert_eq!(shop(&url, arguments), (Some(0), ok(&database, arguments), String::new()));
    }
    database.connect().batch_execute(&format!("REVOKE USAGE ON SCHEMA {role} FROM {role}")).unwrap();
    let (code, _, stderr) = shop(&url, "list");
    assert!(code == Some(2) && stderr.contains("no schema that this role may use"), "{stderr}");
}

#[test]
fn another_programs_database_is_refused_and_unchanged() {
    for tables in ["CREATE TABLE invoice (id INTEGER)", "CREATE TABLE shop (id INTEGER, name TEXT)"] {
        let database = Database::new();
        database.connect().batch_execute(tables).unwrap();
        for arguments in
            ["list", "audit", "audit --repair", "sell 1 --price 1", "add --name A --currency EUR"]
        {
            let (code, _, stderr) = shop(&database.url(), arguments);
            assert!(code == Some(2) && stderr.contains("another program's database"), "{stderr}");
        }
        assert!(!has_table(&database, "location") && !has_table(&database, "__diesel_schema_migrations"));
    }
}

#[test]
fn a_database_made_from_the_printed_schema_works() {
    let database = Database::new();
    database.connect().batch_execute(&ok(&database, "schema --backend postgres")).unwrap();
    assert_eq!(ok(&database, "list"), "");
    ok(&database, "add --name Bakery --currency PLN --city Lima --longitude -77,5 --latitude -12");
    ok(&database, "sell 1 --price 1");
    assert_eq!(ok(&database, "list"), "1\tBakery\t-\t1.00 PLN\tLima\tclosed\n");
    assert!(has_table(&database, "item_order"));
}
