//! The stored formats of docs/stored-formats.md, byte for byte. Never change an expectation here:
//! users' databases hold these.

use bigdecimal::BigDecimal;
use chrono::{NaiveDate, NaiveDateTime};
use diesel::dsl::sql;
use diesel::sql_types::Text;
use vo_core::types::{Currency, Distance, Email, Location, Money, OpenHours};
use vo_core::value_object;
use vo_diesel::prelude::*;

use super::model::{Note, Notes, Plan, Quantity, hours, place};
use super::{fixture, run};
use crate::schema::{document, note, sample};
use crate::{Conn, DIALECT};

fn as_text(conn: &mut Conn, table: &str, column: &str) -> String {
    let text = if matches!(DIALECT, Dialect::Sqlite | Dialect::Postgres) { "TEXT" } else { "CHAR" };
    diesel::select(sql::<Text>(&format!("(SELECT CAST({column} AS {text}) FROM {table})")))
        .get_result(conn)
        .unwrap()
}

#[test]
fn column_encodings() {
    let conn = &mut fixture().conn;
    macro_rules! pinned {
        ($($(#[$option:meta])? $column:ident: $ty:ty = $value:expr => $stored:expr;)*) => {$({
            #[derive(Record, Debug, PartialEq)]
            #[record(table = sample)]
            struct Stored {
                $(#[$option])?
                $column: $ty,
            }
            let (record, column, stored) = (Stored { $column: $value }, stringify!($column), $stored);
            run(conn, "DELETE FROM sample");
            record.insert(conn).unwrap();
            assert_eq!(as_text(conn, "sample", column), stored);
            run(conn, &format!("DELETE FROM sample; INSERT INTO sample ({column}) VALUES ('{stored}')"));
            assert_eq!(Stored::query().first(conn), Ok(record));
        })*};
    }
    let day = NaiveDate::from_ymd_opt(2026, 2, 28).unwrap();
    pinned! {
        words: Email = "Żółć@Bücher.example".parse().unwrap() => "żółć@bücher.example";
        words: Currency = Currency::KWD => "KWD";
        words: Plan = Plan::Pro => "Pro";
        words: BigDecimal = "-12.50".parse().unwrap() => "-12.50";
        medium: Quantity = Quantity::try_new(1_000_000).unwrap() => "1000000";
        wide: Distance = "1.2345 km".parse().unwrap() => "1234.5";
        flag: bool = true => if DIALECT == Dialect::Postgres { "true" } else { "1" };
        day: NaiveDate = day => "2026-02-28";
        moment: NaiveDateTime = day.and_hms_micro_opt(1, 2, 3, 456_789).unwrap() => "2026-02-28 01:02:03.456789";
    }
    pinned! {
        #[record(money(KWD))] words: Money = Money::new(-50, Currency::KWD) => "-0.050";
        #[record(money(JPY))] words: Money = Money::new(1200, Currency::JPY) => "1200";
        #[record(money(USD))] wide: Money = Money::new(198, Currency::USD) => "1.98";
        #[record(money(USD, minor_units))] medium: Money = Money::new(198, Currency::USD) => "198";
        #[record(numbered(Free = -1, Pro = 7))] medium: Plan = Plan::Pro => "7";
        #[record(via = vo_diesel::AsText)] words: uuid::Uuid = uuid::Uuid::from_u128(0xAB) => "00000000-0000-0000-0000-0000000000ab";
    }
    #[cfg(feature = "phone")]
    pinned! {
        words: vo_core::types::Phone = "+48 512 345 678".parse().unwrap() => "+48512345678";
    }
}

#[test]
fn json_documents() {
    #[value_object]
    enum Reach {
        Nobody,
        Only(Plan),
        Between { low: u8, high: Option<u8> },
    }

    #[value_object(version = 2, upgrade(Ok::<_, vo_core::Error>))]
    struct Count(u8);

    #[derive(Record, Debug, PartialEq)]
    #[record(table = document)]
    struct Stored {
        #[record(json)]
        as_text: (Email, Money, Location, Distance, OpenHours, Vec<Reach>, Count),
    }

    let reaches = vec![Reach::Nobody, Reach::Only(Plan::Free), Reach::Between { low: 1, high: None }];
    let (email, money, distance) =
        ("a@b.co".parse().unwrap(), Money::new(-1250, Currency::JPY), "2 km".parse().unwrap());
    let record = Stored {
        as_text: (email, money, place("Kraków"), distance, hours("Su 22:00-02:00"), reaches, Count::new(7)),
    };
    let stored = concat!(
        r#"["a@b.co",{"value":-1250,"currency":"JPY"},"#,
        r#"{"city":"Kraków","region":"","longitude":19.93658,"latitude":-50.06143},2000.0,"#,
        r#"{"$v":2,"spans":[[0,120],[9960,10080]]},"#,
        r#"["Nobody",{"Only":"Free"},{"Between":{"low":1,"high":null}}],{"$v":2,"$value":7}]"#,
    );
    let conn = &mut fixture().conn;
    record.insert(conn).unwrap();
    assert_eq!(
        (as_text(conn, "document", "as_text").as_str(), Stored::query().first(conn)),
        (stored, Ok(record))
    );
}

/// The expected digests come from a second implementation of the documented encoding.
#[test]
fn digests() {
    #[value_object]
    struct Everything {
        z: i8,
        big: u64,
        ratio: f64,
        flags: Vec<Option<bool>>,
        none: Option<u8>,
        hours: OpenHours,
    }

    #[derive(ValueTable)]
    #[value_table(table = note, value = Everything, json, column = body, digest = digest)]
    struct Things;

    let conn = &mut fixture().conn;
    let everything = Everything::try_new(
        -5,
        u64::MAX,
        1.0,
        vec![Some(true), None, Some(false)],
        None,
        hours("Mo 00:00-01:00"),
    );
    Notes::intern(conn, &Note::new(Some("Żółć".into()), None)).unwrap();
    Things::intern(conn, &everything.unwrap()).unwrap();
    let stored: Vec<Vec<u8>> = note::table.select(note::digest).order(note::id).load(conn).unwrap();
    let hex = |digest: &Vec<u8>| digest.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    assert_eq!(
        stored.iter().map(hex).collect::<Vec<_>>(),
        [
            "52a96ca42d82e98c0063e19a12dd58608b9e8ca3ab7b74be82b16acfbd26df47",
            "aa5802f6cae7b1fabe8224ec4cb7c1c8369ccb64c5496db4735493ad841a394e"
        ]
    );
}
