//! Enums, arrays and other types of PostgreSQL's own.

use chrono::{DateTime, Utc};
use diesel::pg::PgRowByRowLoadingMode;
use uuid::Uuid;
use vo_core::types::Email;
use vo_core::value_object;
use vo_diesel::prelude::*;

use crate::schema::{sample, special};
use crate::storage::model::{Locations, Plan, Quantity, ShopRecord, shop};
use crate::storage::{faults, fixture, fixture_with, mismatches, run};

#[value_object]
#[derive(Copy)]
struct AccountId(Uuid);

#[value_object(validate(len(..=2)))]
struct Counts(Vec<Quantity>);

#[value_object]
struct Seen(DateTime<Utc>);

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = special)]
struct Account {
    id: Option<AccountId>,
    #[record(native_enum)]
    plan: Plan,
    emails: Vec<Email>,
    counts: Option<Counts>,
    seen: Option<Seen>,
}

fn account() -> Account {
    Account {
        id: None,
        plan: Plan::Pro,
        emails: vec!["a@example.com".parse().unwrap(), "b@example.com".parse().unwrap()],
        counts: Some(Counts::try_new(vec![Quantity::try_new(7).unwrap()]).unwrap()),
        seen: Some(Seen::new(DateTime::UNIX_EPOCH)),
    }
}

#[test]
fn enums_arrays_and_uuids_come_back() {
    let conn = &mut fixture().conn;
    let stored = Account { id: Some(account().insert(conn).unwrap()), ..account() };
    let query = Account::query()
        .filter(Account::plan().eq(Plan::Pro))
        .filter(special::emails.contains(&stored.emails[..1]));
    assert_eq!(query.filter(special::id.eq(stored.id.unwrap())).first(conn).as_ref(), Ok(&stored));
    let plans = special::table
        .filter(Account::plan().ne(Plan::Free))
        .group_by(Account::plan())
        .select(Account::plan());
    assert_eq!(plans.load(conn), Ok(vec![Plan::Pro]));
    assert_eq!(special::table.select(special::emails).first(conn), Ok(stored.emails));
    assert_eq!(Account::query().filter(Account::plan().eq(Plan::Free)).load(conn), Ok(vec![]));
}

#[test]
fn an_enum_type_holds_the_variant_of_an_enum_with_data() {
    #[value_object]
    enum Contract {
        Free,
        Pro { since: Seen },
    }

    #[derive(Record, Debug, PartialEq)]
    #[record(table = special)]
    struct Customer {
        id: AccountId,
        #[record(column = plan, native_enum, variants(Free, Pro(since = seen)))]
        contract: Contract,
        emails: Vec<Email>,
    }

    let conn = &mut fixture().conn;
    let id = account().insert(conn).unwrap();
    let mut customer = Customer::find(conn, id).unwrap();
    assert_eq!(customer.contract, Contract::Pro { since: Seen::new(DateTime::UNIX_EPOCH) });
    customer.contract = Contract::Free;
    customer.update(conn).unwrap();
    assert_eq!(Customer::query().filter(Customer::contract().eq(Contract::Free)).first(conn), Ok(customer));
    assert_eq!(Account::find(conn, id).map(|found| (found.plan, found.seen)), Ok((Plan::Free, None)));
}

#[test]
fn each_element_of_an_array_is_validated() {
    let conn = &mut fixture().conn;
    let id = account().insert(conn).unwrap();
    run(conn, "UPDATE special SET counts = '{-1}', emails = '{NULL}'");
    assert_eq!(faults(Account::query().first(conn)), ["emails:type", "counts:range"]);
    assert_eq!(Account::audit(conn).unwrap().findings()[0].key(), id.to_string());
}

#[test]
fn the_ddl_creates_the_enum_type_and_bounds_an_array() {
    let conn = &mut fixture_with(&Account::create_table_sql(Dialect::Postgres).unwrap()).conn;
    let stored = Account { id: Some(AccountId::new(Uuid::nil())), ..account() };
    let insert = diesel::insert_into(special::table).values(stored.to_row(conn).unwrap());
    assert_eq!(insert.returning(Account::as_returning()).get_result(conn).as_ref(), Ok(&stored));
    assert!(diesel::sql_query("UPDATE special SET counts = '{1, 2, 3}'").execute(conn).is_err());
    assert!(
        Account::create_table_sql(Dialect::Sqlite)
            .unwrap_err()
            .to_string()
            .starts_with("special.id: sqlite has no column type")
    );
}

#[test]
fn an_enum_type_gains_the_variant_that_it_lacks() {
    let sql = Account::create_table_sql(Dialect::Postgres).unwrap().replace("'Free', 'Pro'", "'Free'");
    let conn = &mut fixture_with(&(sql + "ALTER TABLE special ALTER id SET DEFAULT gen_random_uuid()")).conn;
    assert_eq!(mismatches(Account::check_schema(conn)), ["!missing_variant special.plan"]);
    let report = Account::check_schema(conn).unwrap();
    run(conn, report.mismatches()[0].fix_sql().unwrap());
    assert_eq!((mismatches(Account::check_schema(conn)), account().insert(conn).is_ok()), (vec![], true));
}

#[test]
fn domains_and_collations_are_seen_through() {
    let sql = "CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false);
        CREATE DOMAIN place AS varchar(5) NOT NULL; CREATE DOMAIN degrees AS float8;
        ALTER TABLE location ALTER city TYPE text COLLATE loose, ALTER region TYPE place, ALTER latitude TYPE degrees";
    let conn = &mut fixture_with(&(Locations::create_table_sql(Dialect::Postgres).unwrap() + sql)).conn;
    assert_eq!(
        mismatches(Locations::check_schema(conn)),
        ["!length location.region", "!collation location.city"]
    );
    let report = Locations::check_schema(conn).unwrap();
    assert_eq!(report.mismatches()[0].fix_sql(), None);
    run(conn, report.mismatches()[1].fix_sql().unwrap());
    assert_eq!(mismatches(Locations::check_schema(conn)), ["!length location.region"]);
}

#[test]
fn enums_and_arrays_are_copied() {
    let conn = &mut fixture().conn;
    assert_eq!(Account::copy_all(conn, &[account(), account()]), Ok(2));
    let stored = Account::query().fetch(conn).unwrap();
    assert!(stored.into_iter().map(|stored| Account { id: None, ..stored }).eq([account(), account()]));
}

#[test]
fn a_stored_nan_is_invalid() {
    let conn = &mut fixture().conn;
    #[value_object]
    struct Ratio(f64);
    run(conn, "INSERT INTO sample (wide) VALUES ('NaN')");
    assert_eq!(faults(sample::table.select(sample::wide).first::<Option<Ratio>>(conn)), ["wide:finite"]);
}

#[test]
fn records_stream_row_by_row() {
    let conn = &mut fixture().conn;
    shop(1, "A").insert(conn).unwrap();
    let rows = ShopRecord::query().load_iter::<ShopRecord, PgRowByRowLoadingMode>(conn).unwrap();
    assert_eq!(rows.collect::<QueryResult<Vec<_>>>(), Ok(vec![shop(1, "A")]));
}

#[test]
fn a_column_whose_type_has_drifted_from_the_schema_is_not_misread() {
    let conn = &mut fixture().conn;
    run(conn, "ALTER TABLE sample ALTER medium TYPE real; INSERT INTO sample (medium) VALUES (0)");
    assert_eq!(faults(sample::table.select(sample::medium).first::<Option<Quantity>>(conn)), ["medium:type"]);
}

#[test]
fn a_record_with_a_separate_field_is_returned() {
    use crate::storage::model::{ShopRecord, shop};

    let conn = &mut fixture().conn;
    let record = shop(1, "Oslo");
    let row = record.to_row(conn).unwrap();
    let insert =
        diesel::insert_into(crate::schema::shop::table).values(row).returning(ShopRecord::as_returning());
    assert_eq!(insert.get_result(conn).as_ref(), Ok(&record));
}
