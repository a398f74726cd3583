//! The `shop` command on PostgreSQL.

#[path = "support/postgres.rs"]
mod support;

use std::process::Command;
use std::thread;

use diesel::connection::SimpleConnection;
use diesel::dsl::sql;
use diesel::prelude::*;
use diesel::sql_types::Bool;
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
