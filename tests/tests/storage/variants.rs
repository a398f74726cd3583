//! Enums with data in columns.

use vo_core::types::{Currency, Money};
use vo_core::value_object;
use vo_diesel::prelude::*;
use vo_tests::random::{self, Rng, for_seeds};

use super::money::money;
use super::{Fixture, assert_fails_with, faults, findings, fixture_with, run, stored};
use crate::DIALECT;

#[value_object(validate(len(4)))]
pub struct Digits(String);

#[value_object(validate(len(5..=34)))]
pub struct Iban(String);

#[value_object]
pub enum Payment {
    Cash,
    #[value(alias = "card")]
    Card {
        holder: Option<String>,
        last4: Digits,
    },
    Transfer(Iban),
    #[value(rename = "gift card")]
    Voucher(Money, u8),
}

#[value_object]
pub struct Refund {
    count: u8,
    to: Payment,
}

diesel::table! {
    sale (id) {
        id -> Integer,
        payment -> Text,
        payment_holder -> Nullable<Text>,
        account -> Nullable<Text>,
        payment_worth -> Nullable<BigInt>,
        payment_uses -> Nullable<Integer>,
        code -> Nullable<Text>,
        refund_count -> Nullable<Integer>,
        refund_to -> Nullable<SmallInt>,
        refund_to_holder -> Nullable<Text>,
        refund_to_last4 -> Nullable<Text>,
        refund_to_iban -> Nullable<Text>,
        refund_to_worth -> Nullable<Text>,
        refund_to_uses -> Nullable<Integer>,
    }
}

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = sale)]
struct Sale {
    id: i32,
    #[record(variants(
        Cash,
        Card(last4 = account, holder),
        Transfer(iban = account),
        Voucher(worth as money(currency = code, minor_units), uses),
    ))]
    payment: Payment,
    #[record(composite(
        count,
        to as variants(Transfer(iban), Card(holder, last4), Cash, Voucher(worth as json, uses))
            as numbered(Cash = 0, Card = 1, Transfer = 2, Voucher = 9),
    ))]
    refund: Option<Refund>,
}

fn payments() -> [Payment; 4] {
    let card = Payment::Card { holder: Some("Ada".into()), last4: "1234".parse().unwrap() };
    [
        Payment::Cash,
        card,
        Payment::Transfer("NO9386011117947".parse().unwrap()),
        Payment::Voucher(money("2.50 EUR"), 3),
    ]
}

fn sales(tables: &str) -> (Fixture, Vec<Sale>) {
    let mut fixture = fixture_with(tables);
    let sale = |(id, payment): (i32, Payment)| Sale {
        id,
        refund: (id > 1).then(|| Refund::new(1, payment.clone())),
        payment,
    };
    let all: Vec<_> = (1..).zip(payments()).map(sale).collect();
    Sale::insert_all(&mut fixture.conn, &all).unwrap();
    (fixture, all)
}

const UNCHECKED: &str = "CREATE TABLE sale (id INTEGER PRIMARY KEY, payment VARCHAR(9) NOT NULL, payment_holder TEXT DEFAULT 'x', account TEXT,
    payment_worth BIGINT, payment_uses INTEGER, code CHAR(3), refund_count INTEGER, refund_to SMALLINT, refund_to_holder TEXT,
    refund_to_last4 TEXT, refund_to_iban TEXT, refund_to_worth TEXT, refund_to_uses INTEGER)";
const COLUMNS: [&str; 7] =
    ["payment", "payment_holder", "account", "payment_worth", "code", "payment_uses", "refund_to"];

#[test]
fn the_stored_form_is_a_tag_and_the_fields_of_one_variant() {
    let (Fixture { conn, .. }, all) = &mut sales(UNCHECKED);
    // Users' databases hold this form. Never change it.
    let golden =
        "Cash - - - - - -|Card Ada 1234 - - - 1|Transfer - NO9386011117947 - - - 2|gift card - - 250 EUR 3 9";
    assert_eq!(stored(conn, &COLUMNS, "sale ORDER BY id"), golden);
    assert_eq!(Sale::query().order(sale::id).load(conn).as_ref(), Ok(&*all));
    assert_eq!(sale::table.order(sale::id).select(Sale::payment()).load(conn), Ok(payments().to_vec()));
    assert_eq!(findings(&Sale::audit(conn).unwrap()), [""; 0]);
}

#[test]
fn a_change_of_variant_clears_the_columns_of_the_others() {
    let (Fixture { conn, .. }, all) = &mut sales(UNCHECKED);
    Sale { id: 2, ..all[2].clone() }.update(conn).unwrap();
    Sale::upsert_all(conn, &[Sale { id: 3, ..all[0].clone() }]).unwrap();
    diesel::update(sale::table.find(4))
        .set((Sale::payment().set(&all[1].payment), Sale::refund().set_null()))
        .execute(conn)
        .unwrap();
    let changed = "Transfer - NO9386011117947 - - - 2|Cash - - - - - -|Card Ada 1234 - - - -";
    assert_eq!(stored(conn, &COLUMNS, "sale WHERE id > 1 ORDER BY id"), changed);
    assert_eq!(findings(&Sale::audit(conn).unwrap()), [""; 0]);
}

#[test]
fn rows_are_found_by_variant() {
    let (Fixture { conn, .. }, _) = &mut sales(UNCHECKED);
    let ids = sale::table.select(sale::id).order(sale::id);
    assert_eq!(ids.filter(Sale::payment().is_variant("gift card")).load(conn), Ok(vec![4]));
    assert_eq!(
        ids.filter(diesel::dsl::not(Sale::payment().is_variant("Card"))).load(conn),
        Ok(vec![1, 3, 4])
    );
    assert_eq!(ids.filter(Sale::payment().eq_any(&payments()[..2])).load(conn), Ok(vec![1, 2]));
    assert_eq!(
        faults(ids.filter(Sale::payment().is_variant("Cheque")).load::<i32>(conn)),
        ["payment:one_of"]
    );
}

#[test]
fn a_bad_tag_or_field_is_an_error_and_a_leftover_is_repaired() {
    let (Fixture { conn, .. }, all) = &mut sales(UNCHECKED);
    run(conn, "UPDATE sale SET payment = 'Cheque', refund_count = 1, refund_to = 3 WHERE id = 1");
    run(conn, "UPDATE sale SET account = NULL, refund_to_iban = 'x' WHERE id = 3");
    assert_eq!(faults(Sale::find(conn, 1)), ["payment:one_of", "refund_to:one_of"]);
    assert_eq!(faults(Sale::find(conn, 3)), ["account:required", "refund_to_iban:len"]);

    run(
        conn,
        "UPDATE sale SET payment = 'card', refund_to_uses = 1 WHERE id = 2; UPDATE sale SET account = 'old' WHERE id = 4",
    );
    assert_eq!(Sale::find(conn, 2).as_ref(), Ok(&all[1]));
    let stale =
        findings(&Sale::audit(conn).unwrap()).into_iter().filter(|finding| finding.contains("canonical"));
    assert_eq!(
        stale.map(|finding| finding.replace(": is not in canonical form", "")).collect::<Vec<_>>(),
        ["2: sale.payment", "2: sale.refund_to_uses", "4: sale.account"]
    );
    assert_eq!(Sale::repair(conn).unwrap().repaired(), 3);
    assert_eq!(
        stored(conn, &["payment", "account", "refund_to_uses"], "sale WHERE id IN (2, 4) ORDER BY id"),
        "Card 1234 -|gift card - 3"
    );
}

#[test]
fn the_ddl_checks_each_variants_columns() {
    let (Fixture { conn, .. }, _) = &mut sales(&Sale::create_table_sql(DIALECT).unwrap());
    super::assert_matches(Sale::check_schema(conn));
    let changes = [
        (1, "payment = 'Cheque'", "sale_payment_one_of"),
        (1, "account = '1234'", "sale_account_variant"),
        (2, "account = NULL", "sale_account_variant"),
        (2, "account = '12345'", "sale_account_len"),
        (3, "account = '1234'", "sale_account_len"),
        (1, "refund_to_uses = 1", "sale_refund_to_uses_variant"),
        (4, "refund_count = NULL", "sale_refund_all_or_none"),
        (4, "code = NULL", "sale_code_variant"),
    ];
    for (id, change, check) in changes {
        assert_fails_with(
            diesel::sql_query(format!("UPDATE sale SET {change} WHERE id = {id}")).execute(conn),
            check,
        );
    }
}

pub fn any_payment(rng: &mut Rng) -> Payment {
    let mut text = |length| std::iter::repeat_with(|| rng.alphanumeric()).take(length).collect::<String>();
    let (last4, iban) = (text(4).parse().unwrap(), text(34).parse().unwrap());
    match rng.u8(..4) {
        0 => Payment::Cash,
        1 => Payment::Card { holder: rng.bool().then(|| random::text(rng, 9)), last4 },
        2 => Payment::Transfer(iban),
        _ => Payment::Voucher(Money::new(rng.i64(..), *rng.choice(Currency::VARIANTS).unwrap()), rng.u8(..)),
    }
}

#[test]
fn any_variant_replaces_any_other_comes_back_and_is_found() {
    let (Fixture { conn, .. }, _) = &mut sales(&Sale::create_table_sql(DIALECT).unwrap());
    for_seeds(150, |rng| {
        let record = Sale {
            id: 1,
            payment: any_payment(rng),
            refund: rng.bool().then(|| Refund::new(rng.u8(..), any_payment(rng))),
        };
        record.update(conn).unwrap();
        let found =
            Sale::query().filter(Sale::payment().eq(&record.payment).and(Sale::refund().eq(&record.refund)));
        assert_eq!(found.load(conn).unwrap(), [record]);
    });
}
