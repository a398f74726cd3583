//! `money(…)`: amounts as other people's tables have them.

use vo_core::types::{Currency, Money};
use vo_core::value_object;
use vo_diesel::prelude::*;

use super::{Fixture, assert_fails_with, by_backend, faults, findings, fixture_with, run, stored};
use crate::DIALECT;

pub fn money(text: &str) -> Money {
    text.parse().unwrap()
}

#[value_object(validate(with = |price: &Money| price.value() > 0))]
#[derive(Copy)]
pub struct Price(Money);

diesel::table! {
    tariff (id) {
        id -> Integer,
        exact -> Numeric,
        written -> Nullable<Text>,
        wide -> Nullable<Double>,
        narrow -> Nullable<Float>,
        cents -> Nullable<Integer>,
    }
}

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = tariff)]
pub struct Tariff {
    pub id: i32,
    #[record(money(USD))]
    pub exact: Money,
    #[record(money(USD))]
    pub written: Option<Money>,
    #[record(money(USD))]
    pub wide: Option<Price>,
    #[record(money(USD))]
    pub narrow: Option<Money>,
    #[record(money(USD, minor_units))]
    pub cents: Option<Money>,
}

pub fn tariffs(exact: &str) -> Fixture {
    let narrow = by_backend("REAL", "REAL", "FLOAT");
    fixture_with(&format!(
        "CREATE TABLE tariff (id INTEGER PRIMARY KEY, exact {exact} NOT NULL, written VARCHAR(30), wide DOUBLE PRECISION, narrow {narrow}, cents INTEGER)"
    ))
}

pub fn bare(id: i32, exact: &str) -> Tariff {
    Tariff { id, exact: money(exact), written: None, wide: None, narrow: None, cents: None }
}

pub fn full(id: i32, amount: &str) -> Tariff {
    let same = Some(money(amount));
    Tariff {
        written: same,
        wide: Price::try_new(money(amount)).ok(),
        narrow: same,
        cents: same,
        ..bare(id, amount)
    }
}

diesel::table! {
    bill (id) { id -> Integer, net -> Nullable<Numeric>, tax -> Nullable<BigInt>, code -> Nullable<Text>, tip -> Nullable<Numeric>, tip_code -> Nullable<Text> }
}

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = bill)]
pub struct Bill {
    pub id: i32,
    #[record(money(currency = code))]
    pub net: Option<Money>,
    #[record(money(currency = code, minor_units))]
    pub tax: Option<Money>,
    #[record(money(currency = tip_code))]
    pub tip: Option<Money>,
}

pub fn bills() -> Fixture {
    fixture_with(
        "CREATE TABLE bill (id INTEGER PRIMARY KEY, net NUMERIC(12, 2), tax BIGINT, code CHAR(3), tip NUMERIC(12, 3), tip_code VARCHAR(5))",
    )
}

pub fn bill(id: i32, amounts: [&str; 3]) -> Bill {
    let [net, tax, tip] = amounts.map(|amount| (!amount.is_empty()).then(|| money(amount)));
    Bill { id, net, tax, tip }
}

#[test]
fn each_kind_of_column_has_its_form() {
    let conn = &mut tariffs("NUMERIC(10, 2)").conn;
    full(1, "1.98 USD").insert(conn).unwrap();
    assert_eq!(
        stored(conn, &["exact", "written", "wide", "narrow", "cents"], "tariff"),
        "1.98 1.98 1.98 1.98 198"
    );
    run(conn, "INSERT INTO tariff VALUES (2, -0.05, '-0.05', NULL, -0.05, -5), (3, 7, '7.00', 7, 7, 700)");
    let all = [full(1, "1.98 USD"), full(2, "-0.05 USD"), full(3, "7 USD")];
    assert_eq!(Tariff::query().order(tariff::id).load(conn).unwrap(), all);
    assert_eq!(findings(&Tariff::audit(conn).unwrap()), [""; 0]);

    let amount = all[0].exact;
    let by_each =
        Tariff::exact().eq(amount).and(Tariff::written().eq(amount)).and(Tariff::wide().eq(all[0].wide));
    let by_each = by_each.and(Tariff::narrow().eq_any([amount])).and(Tariff::cents().eq(amount));
    assert_eq!(Tariff::query().filter(by_each).load(conn).unwrap(), all[..1]);
}

#[test]
fn any_amount_comes_back_equal_or_is_refused() {
    let (conn, mut random) = (&mut tariffs("NUMERIC(30, 6)").conn, fastrand::Rng::with_seed(15));
    let edges = [0, 1, -1, 100, 1_000_000, 100_000_001, i64::MAX, i64::MIN];
    let amounts = edges.into_iter().chain((0..300).map(|_| random.i64(..) >> random.u32(..64)));
    let mut refused = 0;
    for (id, minor) in (1..).zip(amounts) {
        let amount = Money::new(minor, Currency::USD);
        let with_text = Tariff { exact: amount, written: Some(amount), ..bare(id, "0 USD") };
        let with_floats =
            Tariff { wide: Price::try_new(amount).ok(), narrow: Some(amount), ..bare(-id, "0 USD") };
        for (record, most) in
            [(with_text, by_backend(10_u64.pow(15), u64::MAX, u64::MAX)), (with_floats, 999_999)]
        {
            match record.insert(conn) {
                Ok(id) => assert_eq!(Tariff::find(conn, id).unwrap(), record),
                error => {
                    assert!(
                        minor.unsigned_abs() > most && faults(error)[0].ends_with(":precision"),
                        "{minor}"
                    );
                    refused += 1;
                }
            }
        }
    }
    assert!(refused > 0);
}

#[test]
fn what_is_no_amount_names_its_column_and_other_spellings_are_repaired() {
    let conn = &mut tariffs("NUMERIC(30, 3)").conn;
    run(
        conn,
        "INSERT INTO tariff (id, exact, written, wide) VALUES (1, 1.985, '1,98', 0), (2, 1e20, '', 0.30000000000000004), (3, 1.980, ' +1.9', 1)",
    );
    assert_eq!(faults(Tariff::find(conn, 1)), ["exact:precision", "written:type", "wide:invalid"]);
    assert_eq!(faults(Tariff::find(conn, 2)), ["exact:overflow", "written:type", "wide:precision"]);
    assert_fails_with(Tariff::find(conn, 1), "tariff.exact: must have at most 2 decimals");
    assert_eq!(Tariff::find(conn, 3).unwrap().written, Some(money("1.90 USD")));
    let report = Tariff::repair(conn).unwrap();
    assert_eq!((report.repaired(), report.invalid(), report.non_canonical()), (1, 6, 0));
    assert_eq!(stored(conn, &["written"], "tariff WHERE id = 3"), "1.90");
}

#[test]
fn another_currency_is_refused_wherever_it_is_given() {
    let conn = &mut tariffs("NUMERIC(10, 2)").conn;
    let (dollars, euros) = (bare(1, "1 USD"), bare(1, "1 EUR"));
    assert_eq!(faults(euros.insert(conn)), ["exact:currency_mismatch"]);
    dollars.insert(conn).unwrap();
    assert_fails_with(euros.update(conn), "tariff.exact: must be in USD, not EUR");
    assert_eq!(
        faults(diesel::update(tariff::table).set(Tariff::cents().set(euros.exact)).execute(conn)),
        ["cents:currency_mismatch"]
    );
    assert_eq!(
        faults(Tariff::query().filter(Tariff::exact().eq(euros.exact)).load(conn)),
        ["exact:currency_mismatch"]
    );
    assert_eq!(Tariff::query().load(conn).unwrap(), [dollars]);
}

#[test]
fn an_amount_that_its_column_would_round_is_refused() {
    // SQLite keeps any float, whatever the declaration says.
    let columns = by_backend(
        vec![],
        vec!["NUMERIC(10, 1)", "NUMERIC(10)", "INTEGER", "tenths"],
        vec!["DECIMAL(10, 1)", "DECIMAL(10)", "DOUBLE(10, 1)", "DOUBLE(10, 0)"],
    );
    assert_eq!(
        bare(1, "1.98 USD").insert(&mut tariffs(by_backend("NUMERIC(10, 1)", "NUMERIC", "DOUBLE")).conn),
        Ok(1)
    );
    for column in columns {
        let conn = &mut tariffs("NUMERIC(10, 2)").conn;
        let (domain, alter) = (
            "CREATE DOMAIN tenths AS NUMERIC(9, 1); ALTER TABLE tariff ALTER exact TYPE",
            "ALTER TABLE tariff MODIFY exact",
        );
        run(conn, &format!("{} {column}", by_backend("", domain, alter)));
        let (whole, finer) = (bare(1, "2.00 USD"), bare(1, "1.98 USD"));
        assert_eq!(faults(finer.insert(conn)), ["exact:precision"], "{column}");
        assert_eq!(faults(Tariff::insert_all(conn, [&bare(2, "3 USD"), &finer])), ["exact:precision"]);
        whole.insert(conn).unwrap();
        assert_eq!(faults(finer.update(conn)), ["exact:precision"]);
        assert_eq!(faults(Tariff::upsert_all(conn, [&finer])), ["exact:precision"]);
        assert_eq!(faults(finer.to_row(conn)), ["exact:precision"]);
        let set = |conn: &mut crate::Conn, amount| {
            diesel::update(tariff::table).set(Tariff::exact().set(amount)).execute(conn)
        };
        assert_fails_with(set(conn, finer.exact), "would be rounded by its column");
        assert_eq!(Tariff::query().load(conn).unwrap(), [whole]);
        assert_eq!(set(conn, money("30 USD")), Ok(1));
        assert_eq!(Tariff::find(conn, 1).unwrap(), bare(1, "30 USD"));
    }
}

#[test]
fn a_float_with_fixed_decimals_loads_what_was_written() {
    let conn = &mut tariffs(by_backend("DOUBLE", "NUMERIC(10, 2)", "DOUBLE(10, 2)")).conn;
    let all: Vec<_> = (-300..300)
        .map(|cents| Tariff { exact: Money::new(cents.into(), Currency::USD), ..bare(cents, "0 USD") })
        .collect();
    Tariff::insert_all(conn, &all).unwrap();
    assert_eq!(Tariff::query().order(tariff::id).load(conn).unwrap(), all);
}

#[test]
fn fields_share_a_currency_column_and_must_agree() {
    let conn = &mut bills().conn;
    let all =
        [bill(1, ["10.50 EUR", "2 EUR", "1.250 KWD"]), bill(2, ["", "300 JPY", ""]), bill(3, ["", "", ""])];
    Bill::insert_all(conn, &all).unwrap();
    assert_eq!(stored(conn, &["tax", "code", "tip_code"], "bill ORDER BY id"), "200 EUR KWD|300 JPY -|- - -");
    assert_eq!(Bill::query().order(bill::id).load(conn).unwrap(), all);

    let mixed = bill(1, ["1 EUR", "1 USD", ""]);
    assert_fails_with(mixed.update(conn), "bill.code: is shared, and cannot be both EUR and USD");
    assert_eq!(faults(Bill { id: 4, ..mixed.clone() }.insert(conn)), ["code:currency_mismatch"]);
    let row = mixed.to_row(conn).unwrap();
    assert_eq!(faults(diesel::update(bill::table).set(row).execute(conn)), ["code:currency_mismatch"]);

    let ids = bill::table.select(bill::id).order(bill::id);
    assert_eq!(ids.filter(Bill::net().is_null()).load::<i32>(conn).unwrap(), [2, 3]);
    assert_eq!(ids.filter(Bill::tax().ne(money("3 USD"))).load::<i32>(conn).unwrap(), [1, 2, 3]);
    assert_eq!(ids.filter(Bill::tax().eq(money("300 JPY"))).load::<i32>(conn).unwrap(), [2]);

    let moved = bill(1, ["1 USD", "1 USD", ""]);
    let row = moved.to_row(conn).unwrap();
    diesel::update(bill::table.find(1)).set(row).execute(conn).unwrap();
    assert_eq!(Bill::find(conn, 1).unwrap(), moved);
}

#[test]
fn setting_one_amount_never_changes_the_currency_of_another() {
    let conn = &mut bills().conn;
    bill(1, ["10 EUR", "2 EUR", "1 EUR"]).insert(conn).unwrap();
    let update = || diesel::update(bill::table);
    assert_fails_with(
        update().set(Bill::net().set(money("5 USD"))).execute(conn),
        "not in the currency that it shares",
    );
    let changes =
        (Bill::net().set(money("5 EUR")), Bill::tax().set(money("1 EUR")), Bill::tip().set(money("9 JPY")));
    update().set(changes).execute(conn).unwrap();
    assert_eq!(Bill::find(conn, 1).unwrap(), bill(1, ["5 EUR", "1 EUR", "9 JPY"]));
    update().set((Bill::net().set_null(), Bill::tip().set_null())).execute(conn).unwrap();
    assert_eq!(stored(conn, &["net", "tax", "code", "tip", "tip_code"], "bill"), "- 100 EUR - -");
}

#[test]
fn an_amount_that_is_not_written_keeps_its_currency() {
    #[derive(Record)]
    #[record(table = bill)]
    struct Partial {
        id: i32,
        #[record(money(currency = code))]
        net: Option<Money>,
        #[record(default, money(currency = code, minor_units))]
        tax: Option<Money>,
    }
    let conn = &mut bills().conn;
    Bill::insert_all(conn, &[bill(1, ["1 EUR", "3 EUR", ""]), bill(2, ["1 EUR", "", ""])]).unwrap();
    let net = |id, net: &str| Partial { id, net: net.parse().ok(), tax: None };
    let dollars = net(1, "9 USD");
    let row = dollars.to_row(conn).unwrap();
    let changeset = diesel::update(bill::table.find(1)).set(row).execute(conn);
    for outcome in
        [changeset.map(drop), dollars.update(conn), Partial::upsert_all(conn, [&dollars]).map(drop)]
    {
        assert_fails_with(outcome, "not written would change its currency");
    }
    net(1, "9 EUR").update(conn).unwrap();
    net(1, "").update(conn).unwrap();
    Partial::upsert_all(conn, &[net(2, "9 USD"), net(3, "9 JPY")]).unwrap();
    let all = [bill(1, ["", "3 EUR", ""]), bill(2, ["9 USD", "", ""]), bill(3, ["9 JPY", "", ""])];
    assert_eq!(Bill::query().order(bill::id).load(conn).unwrap(), all);
}

#[test]
fn a_float_that_the_schema_calls_exact_does_not_round() {
    let single = by_backend(None, Some("REAL"), Some("FLOAT")).map(|single| (single, "1234567.89 USD"));
    for (column, amount) in single.into_iter().chain([("DOUBLE PRECISION", "90071992547409.93 USD")]) {
        let conn = &mut tariffs(column).conn;
        assert_eq!(faults(bare(1, amount).insert(conn)), ["exact:precision"], "{column}");
        bare(1, "1234.56 USD").insert(conn).unwrap();
        assert!(diesel::update(tariff::table).set(Tariff::exact().set(money(amount))).execute(conn).is_err());
        assert_eq!(Tariff::find(conn, 1).unwrap(), bare(1, "1234.56 USD"));
    }
}

#[test]
fn absent_amounts_are_one_group_whatever_their_rows_currencies() {
    let conn = &mut bills().conn;
    let all = [bill(1, ["", "1 EUR", ""]), bill(2, ["", "1 USD", ""]), bill(3, ["", "", ""])];
    Bill::insert_all(conn, &all).unwrap();
    assert_eq!(
        bill::table.select(Bill::net()).distinct().order(Bill::net().asc()).load(conn),
        Ok(vec![None::<Money>])
    );
    let counts = bill::table.group_by(Bill::net()).select((Bill::net(), diesel::dsl::count_star()));
    assert_eq!(counts.load(conn), Ok(vec![(None::<Money>, 3_i64)]));
}

#[test]
fn a_currency_column_is_audited_and_repaired() {
    let conn = &mut bills().conn;
    run(
        conn,
        "INSERT INTO bill VALUES (1, 1, 5, 'eur', NULL, NULL), (2, 1.5, NULL, 'JPY', 1, NULL), (3, NULL, NULL, 'EUR', NULL, 'USD')",
    );
    assert_eq!(
        findings(&Bill::repair(conn).unwrap()),
        [
            "2: bill.net: must have at most 0 decimals",
            "2: bill.tip_code: must not be NULL",
            "3: bill.tip_code: is not in canonical form, and stays so: rewriting it would drop the currency of an amount that is absent",
        ]
    );
    assert_eq!(stored(conn, &["code"], "bill WHERE id = 1"), "EUR");
}

#[value_object]
pub struct Band {
    low: Money,
    high: Price,
}

diesel::table! { band (id) { id -> Integer, low -> Numeric, high -> Numeric, code -> Text } }
diesel::table! {
    job (id) { id -> Integer, code -> Text, pay_low -> Nullable<Numeric>, pay_high -> Nullable<BigInt>, band_id -> Integer }
}
diesel::allow_tables_to_appear_in_same_query!(band, job);

#[derive(ValueTable)]
#[value_table(table = band, value = Band, columns(low as money(currency = code), high as money(currency = code)))]
struct Bands;

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = job)]
struct Job {
    id: i32,
    #[record(composite(low as money(currency = code), high as money(currency = code, minor_units)))]
    pay: Option<Band>,
    code: Currency,
    #[record(separate = Bands)]
    band: Band,
}

#[test]
fn money_is_a_part_of_composites_and_value_tables_and_has_ddl() {
    let conn = &mut fixture_with(
        &(Bands::create_table_sql(DIALECT).unwrap() + &Job::create_table_sql(DIALECT).unwrap()),
    )
    .conn;
    super::assert_matches(Job::check_schema(conn));
    let band = |low, high| Band::new(money(low), Price::try_new(money(high)).unwrap());
    let (euros, dinars) = (band("1.50 EUR", "2 EUR"), band("0.001 KWD", "2 KWD"));
    let first = Job { id: 1, pay: Some(euros.clone()), code: Currency::EUR, band: dinars.clone() };
    let all = [
        first.clone(),
        Job { id: 2, pay: None, ..first.clone() },
        Job { id: 3, band: euros.clone(), ..first.clone() },
    ];
    Job::insert_all(conn, &all).unwrap();
    assert_eq!(Job::query().order(job::id).load(conn).unwrap(), all);
    assert_eq!(
        Job::query().filter(Job::pay().eq(&euros).and(Job::band().eq(&dinars))).load(conn).unwrap(),
        all[..1]
    );
    assert_eq!(job::table.filter(Job::pay().eq(Job::band())).select(job::id).load::<i32>(conn).unwrap(), [3]);
    assert_eq!(band::table.count().get_result(conn), Ok(2));

    assert_eq!(faults(Job { code: Currency::USD, ..first }.update(conn)), ["code:currency_mismatch"]);
    assert_eq!(faults(Bands::intern(conn, &band("1 EUR", "2 USD"))), ["code:currency_mismatch"]);
    let half = diesel::sql_query("UPDATE job SET pay_low = NULL WHERE id = 1").execute(conn);
    assert_fails_with(half, "job_pay_all_or_none");
}

#[test]
fn the_ddl_takes_every_amount_and_no_fraction_of_a_cent() {
    let conn = &mut fixture_with(&Tariff::create_table_sql(DIALECT).unwrap()).conn;
    super::assert_matches(Tariff::check_schema(conn));
    let mut random = fastrand::Rng::with_seed(15);
    let mut record = |id| {
        let amount = Money::new(random.i64(1..10_i64.pow(15)) >> random.u32(..40) | 1, Currency::USD);
        Tariff {
            exact: amount,
            written: Some(amount),
            wide: Price::try_new(amount).ok(),
            ..bare(id, "0 USD")
        }
    };
    let all: Vec<_> = (1..2000).map(&mut record).collect();
    Tariff::insert_all(conn, &all).unwrap();
    assert_eq!(Tariff::query().order(tariff::id).load(conn).unwrap(), all);
    for column in ["exact", "wide"] {
        let result = diesel::sql_query(format!("UPDATE tariff SET {column} = 1.985")).execute(conn);
        assert_fails_with(result, &format!("tariff_{column}_precision"));
    }
}
