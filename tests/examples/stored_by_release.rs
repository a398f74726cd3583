//! Writes databases when it is built against a release, and opens them when built against today's
//! crates. `scripts/check-releases` does both, so this file may use only what the first release has.
#![allow(missing_docs, reason = "`table!` makes public items")]

use std::error::Error;

use bigdecimal::BigDecimal;
use chrono::{NaiveDate, NaiveDateTime};
use diesel::connection::SimpleConnection;
use diesel::{MariadbConnection, MysqlConnection};
use vo_core::types::{Currency, Email, Latitude, Location, Longitude, Money, OpenHours, Phone};
use vo_core::value_object;
use vo_diesel::prelude::*;
use vo_tests::database::Server;

#[value_object]
enum Plan {
    Free,
    Pro,
}

#[value_object(version = 2, upgrade(Ok::<_, vo_core::Error>))]
struct Count(u8);

#[value_object]
enum Extra {
    Nothing,
    Counted(Count),
    Priced { price: Money, east: Longitude, note: Option<String> },
}

#[value_object]
struct Tariff {
    name: Option<String>,
    rate: BigDecimal,
    hours: OpenHours,
}

diesel::table! {
    location (id) { id -> Integer, city -> Text, region -> Text, longitude -> Double, latitude -> Double }
}
diesel::table! {
    tariff (id) { id -> BigInt, name -> Nullable<Text>, rate -> Numeric, hours -> Text, digest -> Binary }
}
diesel::table! {
    store (id) {
        id -> Integer,
        email -> Nullable<Text>,
        phone -> Text,
        plan -> Text,
        opened -> Timestamp,
        balance_value -> BigInt,
        balance_currency -> Text,
        location_id -> Nullable<Integer>,
        tariff_id -> BigInt,
        hours -> Json,
        extras -> Text,
    }
}
diesel::allow_tables_to_appear_in_same_query!(location, store, tariff);

#[derive(ValueTable)]
#[value_table(table = location, value = Location, columns(city, region, longitude, latitude))]
struct Locations;

#[derive(ValueTable)]
#[value_table(table = tariff, value = Tariff, columns(name, rate, hours as json), digest = digest)]
struct Tariffs;

#[derive(Record, Debug, Clone, PartialEq)]
#[record(table = store)]
struct Store {
    id: i32,
    email: Option<Email>,
    phone: Phone,
    plan: Plan,
    opened: NaiveDateTime,
    #[record(composite(value, currency))]
    balance: Money,
    #[record(separate = Locations)]
    location: Option<Location>,
    #[record(separate = Tariffs)]
    tariff: Tariff,
    #[record(json)]
    hours: OpenHours,
    #[record(json)]
    extras: Vec<Extra>,
}

fn stores() -> Result<Vec<Store>, Box<dyn Error>> {
    let day = NaiveDate::from_ymd_opt(2026, 2, 28).ok_or("no such day")?;
    let first = Store {
        id: 1,
        email: Some("Żółć@Bücher.example".parse()?),
        phone: "+48 512 345 678".parse()?,
        plan: Plan::Pro,
        opened: day.and_hms_micro_opt(1, 2, 3, 456_789).ok_or("no such time")?,
        balance: Money::new(i64::MIN, Currency::KWD),
        location: Some(Location::try_new(
            "Kraków",
            "",
            Longitude::try_new(19.93658)?,
            Latitude::try_new(-50.06143)?,
        )?),
        tariff: Tariff::new(Some("night 🦀".into()), "1.5".parse()?, "Su 22:00-02:00".parse()?),
        hours: "Mo-Fr 08:00-16:00".parse()?,
        extras: vec![
            Extra::Nothing,
            Extra::Counted(Count::new(7)),
            Extra::Priced {
                price: "12.50 EUR".parse()?,
                east: Longitude::try_new(1.577_777_777_777_000_1)?,
                note: None,
            },
        ],
    };
    let second = Store {
        id: 2,
        email: None,
        plan: Plan::Free,
        location: None,
        tariff: Tariff::new(None, "2.50".parse()?, "24/7".parse()?),
        extras: Vec::new(),
        ..first.clone()
    };
    Ok(vec![first, second])
}

macro_rules! on_backend {
    ($connection:ty, $dialect:expr, $url:expr) => {{
        let dialect: Dialect = $dialect;
        match $url {
            None => {
                let name = format!("vo_release_{dialect}_{}", std::process::id());
                let url = <$connection>::create(&name);
                let conn = &mut <$connection>::establish(&url)?;
                conn.batch_execute(&Locations::create_table_sql(dialect)?)?;
                conn.batch_execute(&Tariffs::create_table_sql(dialect)?)?;
                conn.batch_execute(&Store::create_table_sql(dialect)?)?;
                Store::insert_all(conn, &stores()?)?;
                println!("{dialect} {name} {url}");
            }
            Some((name, url)) => {
                let (conn, stores) = (&mut <$connection>::establish(url)?, stores()?);
                let all = || Store::query().order(store::id);
                assert_eq!(all().load(conn)?, stores);
                assert_eq!(Store::audit(conn)?.invalid(), 0);
                for repaired in [false, true] {
                    for store in &stores {
                        let same = Store::email()
                            .eq(&store.email)
                            .and(Store::balance().eq(store.balance))
                            .and(Store::location().eq(&store.location))
                            .and(Store::tariff().eq(&store.tariff))
                            .and(Store::hours().eq(&store.hours))
                            .and(Store::extras().eq(&store.extras));
                        let found = all().filter(same).load(conn)?;
                        assert_eq!(found, std::slice::from_ref(store), "repaired: {repaired}");
                    }
                    assert_eq!(Store::repair(conn)?.invalid(), 0);
                }
                Store { id: 3, ..stores[0].clone() }.insert(conn)?;
                stores[1].update(conn)?;
                Tariffs::prune(conn)?;
                assert_eq!(Locations::prune(conn)?, 0);
                assert_eq!(location::table.count().get_result::<i64>(conn)?, 1);
                assert_eq!(tariff::table.count().get_result::<i64>(conn)?, 2);
                assert_eq!(all().load(conn)?[..2], stores);
                <$connection>::remove(name);
                println!("ok: the release's database opens whole on {dialect}");
            }
        }
    }};
}

/// Writes a new database, or opens the one with this name and URL.
fn run(dialect: Dialect, written: Option<(&str, &str)>) -> Result<(), Box<dyn Error>> {
    match dialect {
        Dialect::Sqlite => on_backend!(SqliteConnection, dialect, written),
        Dialect::Postgres => on_backend!(PgConnection, dialect, written),
        Dialect::Mariadb => on_backend!(MariadbConnection, dialect, written),
        _ => on_backend!(MysqlConnection, dialect, written),
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.as_slice() {
        [dialect] => run(dialect.parse()?, None),
        [dialect, name, url] => run(dialect.parse()?, Some((name, url))),
        _ => Err("usage: stored_by_release DIALECT [NAME URL]".into()),
    }
}
