//! Equal decimals that are spelt differently, in a table with a digest.

use bigdecimal::BigDecimal;
use vo_core::value_object;
use vo_diesel::prelude::*;

use super::{fixture_with, number};
use crate::DIALECT;

#[value_object]
struct Rate {
    label: String,
    amount: BigDecimal,
    steps: Vec<BigDecimal>,
}

diesel::table! { rate (id) { id -> Integer, label -> Text, amount -> Numeric, steps -> Text, digest -> Binary } }
diesel::table! { deal (id) { id -> Integer, rate_id -> Integer } }
diesel::allow_tables_to_appear_in_same_query!(deal, rate);

#[derive(ValueTable)]
#[value_table(table = rate, value = Rate, columns(label, amount, steps as json), digest = digest)]
struct Rates;

#[derive(Record, Debug, PartialEq)]
#[record(table = deal)]
struct Deal {
    id: i32,
    #[record(separate = Rates)]
    rate: Rate,
}

fn rate(label: &str, amount: &str) -> Rate {
    Rate::new(label, amount.parse().unwrap(), vec![amount.parse().unwrap()])
}

#[test]
fn equal_values_share_a_row_and_text_that_looks_like_a_decimal_stays_apart() {
    let tables = Rates::create_table_sql(DIALECT).unwrap() + &Deal::create_table_sql(DIALECT).unwrap();
    let conn = &mut fixture_with(&tables).conn;
    super::assert_matches(Deal::check_schema(conn));
    let spellings =
        [["1.5", "1.50"], ["100", "1e2"], ["0", "-0.000"], ["-0.0000001", "-10.0e-8"], ["120", "120.0"]];
    for (id, [first, second]) in (1..).zip(spellings) {
        Deal { id, rate: rate("1.10", first) }.insert(conn).unwrap();
        let loaded = Deal::query().filter(Deal::rate().eq(rate("1.10", second))).first(conn).unwrap();
        loaded.update(conn).unwrap();
        assert_eq!(Deal::query().filter(Deal::rate().eq(&loaded.rate)).load(conn), Ok(vec![loaded]));
        Rates::intern(conn, &rate("1.10", second)).unwrap();
        assert_eq!(number(conn, "SELECT count(*) FROM rate"), i64::from(id), "{first}");
    }
    assert_eq!(Deal::audit(conn).unwrap().findings(), []);
    assert_ne!(
        Rates::intern(conn, &rate("1.1", "1.5")).unwrap(),
        Rates::intern(conn, &rate("1.10", "1.5")).unwrap()
    );
}
