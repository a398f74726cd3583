//! `check_schema`: each test breaks the generated tables in one way, sees that reported, and mends it.

use chrono::NaiveTime;
use diesel::connection::SimpleConnection;
use vo_core::types::Money;
use vo_core::value_object;
use vo_diesel::prelude::*;

use super::model::{Locations, Notes, Parcel, Plan, Trip, Username, name};
use super::{Fixture, assert_matches, by_backend, fixture_with, mismatches, run};
use crate::{Conn, DIALECT};

#[value_object]
pub struct Brand {
    #[value(validate(len(1..=30)))]
    label: String,
    #[value(validate(range(1800..=2100)))]
    since: u16,
}

#[value_object(validate(range(1..=100_000)))]
pub struct Units(u32);

#[value_object(validate(range(0.5..=9.5)))]
pub struct Rating(f64);

diesel::table! { brand (id) { id -> Integer, label -> Text, since -> Integer } }
diesel::table! {
    offer (id) {
        id -> Integer,
        seller -> Text,
        plan -> Text,
        units -> Integer,
        price -> Numeric,
        rating -> Nullable<Double>,
        opens -> Nullable<Time>,
        brand_id -> Integer,
    }
}
diesel::table! { bidder (id) { id -> Integer, offer_id -> Integer, place -> Integer, name -> Text } }
diesel::allow_tables_to_appear_in_same_query!(brand, offer);

#[derive(ValueTable)]
#[value_table(table = brand, value = Brand, columns(label, since))]
struct Brands;

#[derive(ValueList)]
#[value_list(table = bidder, value = Username, owner = offer_id, position = place, column = name)]
struct Bidders;

#[derive(Record, Debug, PartialEq)]
#[record(table = offer)]
struct Offer {
    id: Option<i32>,
    seller: Username,
    plan: Plan,
    units: Units,
    #[record(money(KWD))]
    price: Money,
    rating: Option<Rating>,
    opens: Option<NaiveTime>,
    #[record(separate = Brands)]
    brand: Brand,
    #[record(list = Bidders)]
    bidders: Vec<Username>,
}

/// One that even the broken tables hold.
fn offer() -> Offer {
    Offer {
        id: Some(1),
        seller: name("ada"),
        plan: Plan::Free,
        units: Units::try_new(5).unwrap(),
        price: "2.000 KWD".parse().unwrap(),
        rating: Some(Rating::try_new(1.5).unwrap()),
        opens: NaiveTime::from_hms_opt(9, 0, 0),
        brand: Brand::try_new("Acme", 1900).unwrap(),
        bidders: vec![name("bob")],
    }
}

/// The generated DDL, a line for each column, constraint and index.
struct Tables(Vec<String>);

impl Tables {
    fn new() -> Self {
        let sql = Brands::create_table_sql(DIALECT).unwrap() + &Offer::create_table_sql(DIALECT).unwrap();
        Self(
            sql.lines()
                .filter(|line| !line.starts_with("--"))
                .map(|line| line.trim_end_matches(',').to_owned())
                .collect(),
        )
    }

    /// Replaces the first line that has `name` as its own, or removes it if `line` is empty.
    #[track_caller]
    fn with(mut self, name: &str, line: &str) -> Self {
        let is_named =
            |old: &String| old.split(['"', '`']).nth(1) == Some(name) && !old.starts_with("CREATE TABLE");
        let at = self.0.iter().position(is_named).unwrap_or_else(|| panic!("{name} is not in {:#?}", self.0));
        self.0.splice(at..=at, (!line.is_empty()).then(|| format!("    {line}")));
        self
    }

    fn checking(self, name: &str, condition: &str) -> Self {
        self.with(name, &format!("CONSTRAINT {name} CHECK ({condition})"))
    }

    fn create(self) -> Fixture {
        fixture_with(&self.0.join("\n").replace("\n    ", ",\n    ").replace("(,\n", "(\n"))
    }

    /// Has exactly these mismatches with a row in it, and none after their fixes, with the row unchanged.
    #[track_caller]
    fn gets_mended(self, expected: &[&str]) {
        let conn = &mut self.create().conn;
        let is_filled = offer().insert(conn).is_ok();
        assert_eq!(mismatches(Offer::check_schema(conn)), expected);
        mend(conn);
        if !is_filled {
            offer().insert(conn).unwrap();
        }
        assert_eq!(Offer::find(conn, 1), Ok(offer()));
    }

    /// Has exactly these mismatches, and no statement mends the first.
    #[track_caller]
    fn has_no_fix(self, expected: &[&str]) {
        let conn = &mut self.create().conn;
        assert_eq!(mismatches(Offer::check_schema(conn)), expected);
        assert_eq!(Offer::check_schema(conn).unwrap().mismatches()[0].fix_sql(), None);
    }
}

/// A column that was missing has its constraints reported only once it is there.
#[track_caller]
fn mend(conn: &mut Conn) {
    for _ in 0..2 {
        for mismatch in Offer::check_schema(conn).unwrap().mismatches() {
            run(conn, mismatch.fix_sql().unwrap_or_else(|| panic!("no fix for {mismatch}")));
        }
    }
    assert_matches(Offer::check_schema(conn));
}

fn is_sqlite() -> bool {
    DIALECT == Dialect::Sqlite
}

#[test]
fn generated_tables_have_no_mismatch_also_in_a_transaction_that_may_not_write() {
    let conn = &mut Tables::new().create().conn;
    run(
        conn,
        by_backend(
            "PRAGMA query_only = 1",
            "SET default_transaction_read_only = on",
            "SET SESSION TRANSACTION READ ONLY",
        ),
    );
    assert!(offer().insert(conn).is_err());
    let report = conn.transaction(Offer::check_schema).unwrap();
    assert!(report.is_safe() && report.mismatches().is_empty(), "{report}");
    assert_matches(Brands::check_schema(conn));
    assert_matches(Bidders::check_schema(conn));
}

#[test]
fn optional_composites_documents_and_digests_match_their_generated_tables() {
    let sql = [
        Locations::create_table_sql,
        Notes::create_table_sql,
        Trip::create_table_sql,
        Parcel::create_table_sql,
    ];
    let conn = &mut fixture_with(&sql.map(|create| create(DIALECT).unwrap()).concat()).conn;
    assert_matches(Trip::check_schema(conn));
    assert_matches(Parcel::check_schema(conn));

    let name = "parcel_insurance_all_or_none";
    run(
        conn,
        &format!(
            "ALTER TABLE parcel DROP CONSTRAINT {name}; ALTER TABLE parcel ADD CONSTRAINT {name} CHECK (cover_value IS NULL)"
        ),
    );
    assert_eq!(mismatches(Parcel::check_schema(conn)), ["!tight_check parcel"]);
}

#[test]
fn missing_tables_and_columns_are_added() {
    let conn = &mut fixture_with("").conn;
    assert_eq!(mismatches(Bidders::check_schema(conn)), ["!missing_table bidder"]);
    assert_eq!(
        mismatches(Offer::check_schema(conn)),
        ["!missing_table brand", "!missing_table offer", "!missing_table bidder"]
    );
    mend(conn);
    Tables::new().with("opens", "").gets_mended(&["!missing_column offer.opens"]);
    Tables::new().with("plan", "").with("offer_plan_one_of", "").gets_mended(&["!missing_column offer.plan"]);
}

#[test]
fn null_is_taken_just_where_the_mapping_writes_it() {
    Tables::new()
        .with("opens", "opens TIME(6) NOT NULL DEFAULT '01:00:00'")
        .gets_mended(&["!not_null offer.opens"]);
    Tables::new().with("units", "units INTEGER").gets_mended(&["nullable offer.units"]);
    Tables::new()
        .with("units", "units INTEGER NOT NULL, legacy INTEGER NOT NULL")
        .gets_mended(&["!unmapped_column offer.legacy"]);
    Tables::new()
        .with("units", "units INTEGER NOT NULL, legacy INTEGER NOT NULL DEFAULT 0, other TEXT")
        .gets_mended(&[]);
    let generated = "opens TIME(6) GENERATED ALWAYS AS (NULL) STORED";
    Tables::new().with("opens", generated).has_no_fix(&["!generated offer.opens"]);
    let conn = &mut fixture_with("CREATE TABLE brand (id INT PRIMARY KEY)").conn;
    assert!(mismatches(Brands::check_schema(conn)).contains(&"!unmapped_column brand.id".to_owned()));
}

#[test]
fn a_key_must_be_unique_and_have_a_default_if_it_is_left_out() {
    let conn = &mut Tables::new()
        .with("id", "id INTEGER NOT NULL DEFAULT 1")
        .with("offer_brand_id_fkey", "")
        .create()
        .conn;
    assert_eq!(mismatches(Brands::check_schema(conn)), ["!missing_unique brand"]);
    let report = Brands::check_schema(conn).unwrap();
    run(conn, report.mismatches()[0].fix_sql().unwrap());
    assert_matches(Brands::check_schema(conn));

    let conn = &mut fixture_with("CREATE TABLE offer (id INT PRIMARY KEY)").conn;
    assert!(mismatches(Offer::check_schema(conn)).contains(&"!no_default offer.id".to_owned()));
}

#[test]
fn of_a_view_only_the_columns_are_asked() {
    let conn = &mut fixture_with("CREATE VIEW brand AS SELECT 1 AS id, 'a' AS label").conn;
    assert_eq!(mismatches(Brands::check_schema(conn)), ["!missing_column brand.since"]);
    assert_eq!(Brands::check_schema(conn).unwrap().mismatches()[0].fix_sql(), None);
}

#[test]
fn a_type_that_is_too_narrow_is_widened() {
    let cases = [
        ("seller", "VARCHAR(10) NOT NULL DEFAULT 'it''s (a),'", "!length offer.seller"),
        ("units", "SMALLINT NOT NULL", "!range offer.units"),
        ("price", "DECIMAL(20, 2) NOT NULL", "!precision offer.price"),
        ("price", "DECIMAL(10, 3) NOT NULL", "!range offer.price"),
        ("rating", "FLOAT(24)", "!precision offer.rating"),
        ("opens", "TIME(0)", "!precision offer.opens"),
    ];
    for (column, definition, expected) in cases {
        // SQLite holds any value whatever the size that is declared.
        Tables::new()
            .with(column, &format!("{column} {definition}"))
            .gets_mended(&[expected][usize::from(is_sqlite())..]);
    }
    Tables::new()
        .with("offer_seller_len", "")
        .with("seller", "seller INTEGER NOT NULL")
        .has_no_fix(&["!column_type offer.seller"]);
}

#[test]
fn a_value_table_needs_a_key_that_tells_all_values_apart() {
    Tables::new().with("brand_key", "").gets_mended(&["!missing_unique brand"]);
    Tables::new().with("brand_key", "UNIQUE (since, label)").gets_mended(&[]);
    Tables::new().with("brand_key", "UNIQUE (label)").has_no_fix(&["!narrow_unique brand"]);
    let loose = by_backend("TEXT COLLATE NOCASE", "CHAR(30)", "VARCHAR(30) COLLATE utf8mb4_general_ci");
    let tables = Tables::new().with("label", &format!("label {loose} NOT NULL"));
    by_backend(Tables::has_no_fix as fn(_, _), Tables::has_no_fix, Tables::gets_mended)(
        tables,
        &["!collation brand.label"],
    );
}

#[test]
fn foreign_keys_and_their_indexes_are_added() {
    // SQLite adds a foreign key only by a rebuild, and MariaDB indexes each by itself.
    let expect = by_backend(Tables::has_no_fix as fn(_, _), Tables::gets_mended, Tables::gets_mended);
    expect(Tables::new().with("offer_brand_id_fkey", ""), &["!missing_foreign_key offer.brand_id"][..]);
    expect(Tables::new().with("bidder_owner_fkey", ""), &["missing_foreign_key bidder.offer_id"]);
    let elsewhere = "FOREIGN KEY (brand_id) REFERENCES offer (id)";
    expect(Tables::new().with("offer_brand_id_fkey", elsewhere), &["!missing_foreign_key offer.brand_id"]);
    let tables = Tables::new().with("offer_brand_id_idx", "").with("bidder_owner_idx", "");
    let expected = ["missing_index offer.brand_id", "missing_index bidder.offer_id"];
    tables.gets_mended(&expected[by_backend(0, 0, 2)..]);
}

#[test]
fn a_check_is_compared_by_what_it_lets_through() {
    let length = by_backend("length", "char_length", "char_length");
    let cases = [
        ("offer_plan_one_of", "plan IN ('Free')", "!tight_check offer.plan"),
        ("offer_plan_one_of", "plan IN ('Free', 'Pro', 'Gold')", "loose_check offer.plan"),
        ("offer_units_range", "units BETWEEN 1 AND 99999", "!tight_check offer.units"),
        ("offer_units_range", "units >= 0 AND units <= 100000", "loose_check offer.units"),
        ("offer_rating_range", "rating > 0.5 AND rating <= 9.5", "!tight_check offer.rating"),
        ("offer_price_precision", "price = round(price, 2)", "!tight_check offer.price"),
        ("bidder_name_len", &format!("{length}(name) BETWEEN 3 AND 19"), "!tight_check bidder.name"),
    ];
    for (name, condition, expected) in cases {
        Tables::new().checking(name, condition).gets_mended(&[expected]);
    }
    Tables::new().checking("offer_units_range", "NOT (units < 1 OR 100000 < units)").gets_mended(&[]);
    Tables::new().with("brand_since_range", "").gets_mended(&["missing_check brand.since"]);
    let left_over = "CONSTRAINT offer_opens_required CHECK (opens IS NOT NULL), CHECK (units > -5)";
    Tables::new()
        .with("offer_plan_one_of", left_over)
        .gets_mended(&["missing_check offer.plan", "!tight_check offer.opens"]);
}

#[test]
fn a_check_of_the_tables_own_that_refuses_a_valid_value_is_named_with_it() {
    let conn =
        &mut Tables::new().with("plan", "plan VARCHAR(9) NOT NULL CHECK (plan <> 'Pro')").create().conn;
    let report = Offer::check_schema(conn).unwrap();
    assert_eq!(
        (report.is_safe(), report.mismatches().len(), report.mismatches()[0].fix_sql()),
        (false, 1, None)
    );
    assert!(report.to_string().ends_with("refuses 'Pro', which the rules allow\n"), "{report}");
    assert!(Offer { plan: Plan::Pro, ..offer() }.insert(conn).is_err());
}

#[test]
fn what_a_role_may_not_see_is_not_called_fine() {
    let Fixture { conn, database } = &mut Tables::new().with("brand_since_range", "").create();
    let reader =
        &mut database.connect_with(&[("SELECT", "offer"), ("SELECT", "bidder"), ("SELECT", "brand")]);
    assert_eq!(mismatches(Offer::check_schema(reader)), ["missing_check brand.since"]);

    let partial = &mut database.connect_with(&[("SELECT", "offer"), ("SELECT (id)", "brand")]);
    let hidden = ["!unchecked brand", "!unchecked bidder"];
    let seen = &["missing_check brand.since"][..];
    assert_eq!(mismatches(Offer::check_schema(partial)), by_backend(seen, seen, &hidden));

    if DIALECT == Dialect::Postgres {
        let role: String = diesel::select(diesel::dsl::sql::<diesel::sql_types::Text>("current_user::text"))
            .get_result(partial)
            .unwrap();
        conn.batch_execute(&format!("REVOKE USAGE ON SCHEMA {} FROM {role}", database.name())).unwrap();
        let report = Brands::check_schema(partial).unwrap();
        assert!(!report.is_safe() && report.to_string().contains("could not check"), "{report}");
    }
}
